"""A unit whose motor is not given."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from intake.document.station import MotorSpec
from modeling.messages import InputError, Notice, message
from modeling.retrofit.offer import motor_size
from modeling.stations.motor import Motor
from modeling.stations.station import Station, Unit
from study.builders.station import StationBuilder
from study.checks.base import Answer, Doubt, with_units
from study.study import Study

# Times the usual loss for the size: a new premium motor, and an old or submersible one.
_LOSS_FACTORS = (0.7, 2.5)
_MOST_LOSS = 0.4


def doubts(study: Study) -> Iterator[Doubt]:
    bare = {unit.name for unit in study.document.station.units if unit.motor is None}
    if not (units := [unit for unit in study.station.units if unit.name in bare]):
        return
    sizes = {unit.name: motor_size(unit.pump, unit.motor, study.station.density) for unit in units}
    answers = []
    for factor in _LOSS_FACTORS:
        percents = {name: round(100 * (1 - min(factor * _usual_loss(kw), _MOST_LOSS))) for name, kw in sizes.items()}
        # An electrical curve rules out a motor so poor that the pump would be over 100 % efficient.
        with suppress(InputError):
            answers.append(_answer(study, percents, sizes))
    yield Doubt(
        "motor",
        message("Motor efficiency"),
        message("Read the efficiency and the rated power on the motor of {units}, and enter them.", units=list(sizes)),
        message("As assumed, with no motor given"),
        answers,
    )


def _usual_loss(size_kw: float) -> float:
    """As a share of the input: 20 % at 1 kW, 10 % at 10 kW and 5 % at 100 kW."""
    return float(0.2 * max(size_kw, 0.1) ** -0.3)


def _answer(study: Study, percents: dict[str, int], sizes: dict[str, float]) -> Answer:
    text = message(
        "The motor is {efficiency_pct} efficient", efficiency_pct=percents[max(sizes, key=sizes.__getitem__)]
    )
    if study.log:
        return Answer(text, today=lambda station: _at_the_metered_power(study, station, percents, sizes))
    spec = study.document.station
    units = [
        unit.model_copy(update={"motor": unit.motor or MotorSpec.parse({"efficiency_pct": percents[unit.name]})})
        for unit in spec.units
    ]
    document = study.document.model_copy(update={"station": spec.model_copy(update={"units": units})})
    builder = StationBuilder(document, study.builder.pumps)
    return Answer(text, replace(study, builder=builder, station=builder.station()))


def _at_the_metered_power(study: Study, station: Station, percents: dict[str, int], sizes: dict[str, float]) -> Station:
    """The log has settled what each unit draws, so what the motor loses, the pump does not."""
    pumps = study.builder.pumps
    electrical = {unit.name for unit in study.document.station.units if pumps[unit.pump].pump.curve.electrical}

    def varied(unit: Unit) -> Unit:
        if unit.name not in percents:
            return unit
        motor, size = Motor(percents[unit.name] / 100), sizes[unit.name]
        gain = float(motor.input_power(size) / unit.motor.input_power(size))
        if unit.name in electrical:
            return replace(unit, motor=motor, pump=unit.pump.scaled(efficiency=gain))
        return replace(unit, motor=motor, wear_factor=unit.wear_factor * gain)

    return with_units(station, varied)


def assumptions(study: Study) -> Iterator[Notice]:
    document = study.document
    units = [*document.station.units, *(unit for each in document.scenarios for unit in each.added_units)]
    shaft = [unit for unit in units if not study.builder.pumps[unit.pump].pump.curve.electrical]
    if names := list(dict.fromkeys(unit.name for unit in shaft if unit.motor is None)):
        yield Notice("motor", message("With no motor given for {units}, no motor loss is counted.", units=names))
    motors = {unit.name: unit.motor for unit in units if unit.motor}
    if names := [name for name, motor in motors.items() if not motor.rated_power_kw]:
        text = message("With no rated power given for {units}, the motor is as efficient at any load.", units=names)
        yield Notice("motor_load", text)
    if names := [name for name, motor in motors.items() if motor.rated_power_kw and not motor.by_load]:
        text = message("With no efficiency by load given for {units}, part-load losses are typical ones.", units=names)
        yield Notice("motor_load", text)
