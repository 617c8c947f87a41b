"""Efficiencies that no such machine has."""

from collections.abc import Iterator

from modeling.messages import Message, Notice, message
from study.checks.base import pumps_in_use
from study.study import Study

_LEAST_MOTOR_PCT, _LEAST_DRIVE_PCT = 45.0, 80.0
_PUMP_PCT = (10.0, 95.0)


def warnings(study: Study) -> Iterator[Notice]:
    if found := list(_odd(study)):
        text = message(
            "These efficiencies are not plausible: {found}. Check them, and the units of flow, head and power.",
            found=found,
        )
        yield Notice("implausible_efficiency", text, decisive=True)


def _odd(study: Study) -> Iterator[Message]:
    for name in pumps_in_use(study):
        best = 100 * study.builder.pumps[name].data_sheet.curve.best_efficiency
        if not _PUMP_PCT[0] <= best <= _PUMP_PCT[1]:
            yield message("{efficiency_pct} at best for the pump “{name}”", efficiency_pct=best, name=name)
    parts = [(unit.name, unit.motor, unit.drive) for unit in study.document.station.units]
    for scenario in study.document.scenarios:
        parts += [(unit.name, unit.motor, unit.drive) for unit in scenario.added_units]
        parts += [(name, change.motor, change.drive) for name, change in scenario.changes.items()]
    for name, motor, drive in parts:
        if motor and (given := motor.efficiency_pct) and given < _LEAST_MOTOR_PCT:
            yield message("{efficiency_pct} for the motor of {name}", efficiency_pct=given, name=name)
        if drive and (given := drive.efficiency_pct) and given < _LEAST_DRIVE_PCT:
            yield message("{efficiency_pct} for the drive of {name}", efficiency_pct=given, name=name)
