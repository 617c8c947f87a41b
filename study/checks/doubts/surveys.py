"""What a site survey leaves open: a shortfall that may not be wear, and the unread twins of a worn unit."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from modeling.calibration.misfit import Wear
from modeling.messages import Message, message
from modeling.stations.station import Unit
from study.checks.base import Answer, Doubt, with_units
from study.study import Study
from study.survey.other_causes import may_not_be_wear


def doubts(study: Study) -> Iterator[Doubt]:
    worn = [each for each in study.builder.surveys.values() if each.is_worn and each.is_measured]
    if study.log or not worn:
        return
    if doubtful := [each for each in worn if may_not_be_wear(each)]:
        names = [each.spec.name for each in doubtful]
        yield Doubt(
            "survey_reading",
            message("Readings of the survey"),
            message("Read {units} again, with the speed, and check the impeller's diameter.", units=names),
            message("It is wear"),
            [_with_factors(message("It is as its data sheet"), dict.fromkeys(names, (1.0, 1.0)))],
            # Extra power alone is common in a worn pump, so it only widens the range.
            is_open=any(each.unit.head_factor != 1 for each in doubtful),
        )
    peers = {each.spec.pump: each.unit for each in sorted(worn, key=lambda each: each.shortfall)}
    known = {name for name, each in study.builder.surveys.items() if each.is_measured}
    unread = {
        spec.name: (peers[spec.pump].head_factor, peers[spec.pump].wear_factor)
        for spec in study.document.station.units
        if spec.pump in peers and spec.name not in known and spec.wear_factor == spec.head_factor == 1
        if study.builder.pumps[spec.pump].wear == Wear()
    }
    if unread:
        yield Doubt(
            "unread_units",
            message("Units that were not read"),
            message("Read the flow, head and power of {units}: a unit with the same pump is worn.", units=list(unread)),
            message("It is as its data sheet"),
            [_with_factors(message("It is as worn as its twin"), unread)],
            is_open=False,
        )


def _with_factors(text: Message, factors: Mapping[str, tuple[float, float]]) -> Answer:
    """`factors` are the head and wear factors, by the unit's name."""

    def varied(unit: Unit) -> Unit:
        if unit.name not in factors:
            return unit
        head, wear = factors[unit.name]
        return replace(unit, head_factor=head, wear_factor=wear)

    return Answer(text, today=lambda station: with_units(station, varied))
