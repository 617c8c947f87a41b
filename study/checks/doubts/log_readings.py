"""Other readings of the station's log that its data allow."""

from collections.abc import Iterator
from dataclasses import replace

from modeling.messages import message
from study.checks.base import Answer, Doubt
from study.logs.log_study import LogAlternative
from study.study import Study


def doubts(study: Study) -> Iterator[Doubt]:
    by_input: dict[str, list[LogAlternative]] = {}
    for each in study.log.alternatives() if study.log else ():
        by_input.setdefault(each.input, []).append(each)
    for name, readings in by_input.items():
        answers = [_answer(study, each) for each in readings]
        is_open = any(each.is_open_question for each in readings)
        assumed = readings[0].assumed or message("As the log was read")
        yield Doubt(name, readings[0].label, readings[0].question, assumed, answers, is_open)


def _answer(study: Study, reading: LogAlternative) -> Answer:
    log = reading.log
    billing = replace(study.billing, demand=log.as_logged.demand)
    return Answer(reading.answer, replace(study, log=log, station=log.station, billing=billing))
