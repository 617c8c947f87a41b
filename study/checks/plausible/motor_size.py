"""A motor far too small or too large for its pump: watts or horsepower for kW, or another unit's plate."""

from collections.abc import Iterator
from dataclasses import replace

from modeling.messages import Notice, message
from modeling.stations.station import Station, Unit
from study.checks.base import Answer, Doubt, with_units
from study.study import Study

# Rated power, as a share of what the pump takes at its best flow.
_LEAST, _USUAL, _MOST = 0.6, 1.25, 5.0


def doubts(study: Study) -> Iterator[Doubt]:
    # By the data sheets, since a log's calibration has made up for the motor.
    station, given = study.builder.station(), {unit.name: unit.motor for unit in study.document.station.units}
    needs = {
        unit.name: float(unit.pump.shaft_power(unit.pump.curve.best_flow, 1.0, station.density) * unit.fixed_speed**3)
        for unit in station.units
    }
    rated = {name: motor.rated_power_kw for name, motor in given.items() if motor and motor.rated_power_kw}
    if not (odd := [name for name, power in rated.items() if not _LEAST <= power / needs[name] <= _MOST]):
        return

    def resized(unit: Unit) -> Unit:
        return (
            replace(unit, motor=replace(unit.motor, rated_power=_USUAL * needs[unit.name]))
            if unit.name in odd
            else unit
        )

    def today(station: Station) -> Station:
        return with_units(station, resized)

    sizes = [
        message("{name} ({rated_kw} for {needed_kw})", name=name, rated_kw=rated[name], needed_kw=needs[name])
        for name in odd
    ]
    small = all(rated[name] < needs[name] for name in odd)
    large = all(rated[name] > needs[name] for name in odd)
    fault = message("far too small") if small else message("far too large") if large else message("of the wrong size")
    text = message(
        "The motor is {fault} for what the pump takes at its best flow: {units}. Check the rated power and its unit, "
        "since the motor's and the drive's losses follow from it.",
        fault=fault,
        units=sizes,
    )
    yield Doubt(
        "motor_size",
        message("Motor's rated power"),
        message("Read the rated power on the motor of {units}.", units=odd),
        message("The rated power is as entered"),
        [Answer(message("The motor suits its pump"), today=today)],
        in_range=False,
        warning=Notice("implausible_motor", text, decisive=True),
    )
