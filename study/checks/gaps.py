"""What the document leaves out or cannot use, so that the figures mean less than they seem to."""

from collections.abc import Iterator

from modeling.messages import Notice, message
from modeling.physics import HOURS_PER_YEAR
from study.checks.base import pumps_in_use
from study.study import Study


def warnings(study: Study) -> Iterator[Notice]:
    document, demand = study.document, study.demand
    yield from study.warnings
    for name in pumps_in_use(study):
        yield from study.builder.pumps[name].warnings
    bare = [
        unit.name
        for unit in document.station.units
        if unit.motor is None and not study.builder.pumps[unit.pump].pump.curve.electrical
    ]
    if bare and document.log is None:
        text = message(
            "No motor is given for {units}, so the energy is that at the shaft. Add the motor's efficiency.", units=bare
        )
        yield Notice("no_motor", text, decisive=True)
    if demand.volume_m3 == 0:
        yield Notice("no_demand", message("The demand is zero throughout, so nothing runs."), decisive=True)
    if demand.total_hours < 0.95 * HOURS_PER_YEAR:
        text = message(
            "The demand covers {hours}. Yearly figures and payback take the rest of the year to be like it. "
            "If the station stands still for the rest, add those hours with no flow.",
            hours=demand.total_hours,
        )
        yield Notice("scaled_to_a_year", text, decisive=True)
    if demand.head_m is not None and (ignored := [each.name for each in document.scenarios if each.system]):
        text = message(
            "The demand gives the head of each step, so the system curve of {scenarios} has no effect. "
            "Use a head reduction there.",
            scenarios=ignored,
        )
        yield Notice("system_ignored", text, decisive=True)
