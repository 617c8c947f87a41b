"""A model that fails against the log or the bills."""

from collections.abc import Iterator
from dataclasses import dataclass

from modeling.messages import Message, message
from study.result import AuditResult

_WHOLE_MONTH_PCT = 99.0


@dataclass(frozen=True)
class Failure:
    """`ratio` is the metered energy over the model's; None where no figure holds until the input is corrected."""

    input: str
    label: Message
    question: Message
    ratio: float | None


def failures(result: AuditResult) -> Iterator[Failure]:
    codes = {note.code for note in result.warnings if note.decisive}
    if "flow_unit" in codes:
        question = message("Find out in which unit the flow was logged, correct it, and run the audit again.")
        yield Failure("flow_unit", message("Unit of the logged flow"), question, None)
    elif "poor_agreement" in codes and (found := result.validation):
        question = message(
            "Find out why the model misses the logged power: check the meters and their units, and whether the "
            "station changed during the log."
        )
        label = message("Agreement with the meter")
        yield Failure("meter", label, question, found.metered_kwh / (found.predicted_kwh or 1.0))
    if "bills_disagree" in codes:
        months = [each for each in result.bills if each.coverage_pct >= _WHOLE_MONTH_PCT] or result.bills
        question = message(
            "Find out why the model misses the bills: check the flow, the head, the control, and what else is on "
            "that meter."
        )
        billed, predicted = sum(each.billed_kwh for each in months), sum(each.predicted_kwh for each in months)
        yield Failure("bills", message("Agreement with the bills"), question, billed / (predicted or billed))
