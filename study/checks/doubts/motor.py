"""A unit whose motor is not given."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from intake.document.station import MotorSpec
from modeling.messages import InputError, Notice, message
from modeling.retrofit.offer import motor_size
from modeling.stations.motor import Motor, usual_loss
from modeling.stations.station import Station, Unit
from study.builders.station import StationBuilder
from study.checks.base import Answer, Doubt, with_units
from study.study import Study

# Times the usual loss for the size: a new premium motor, and an old or submersible one.
_LOSS_FACTORS = (0.7, 2.5)
_MOST_LOSS = 0.4


def doubts(study: Study) -> Iterator[Doubt]:
    pumps = study.builder.pumps
    told = {name for name, each in pumps.items() if each.motor_efficiency and each.pump.curve.electrical}
    bare = {unit.name for unit in study.document.station.units if unit.motor is None and unit.pump not in told}
    if not (units := [unit for unit in study.station.units if unit.name in bare]):
        return
    sizes = {unit.name: motor_size(unit.pump, unit.motor, study.station.density) for unit in units}
    answers = []
    tried = [
        {name: round(100 * (1 - min(factor * usual_loss(kw), _MOST_LOSS))) for name, kw in sizes.items()}
        for factor in _LOSS_FACTORS
    ]
    if (level := min(_levelling_motors(study), default=100)) < max(tried[-1].values()):
        tried.append(dict.fromkeys(sizes, level))
    for percents in tried:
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


def _rival_pumps(study: Study) -> set[str]:
    """Those that some scenario, or the search, may put in with no motor of their own."""
    document = study.document
    offered = document.retrofit.pumps if document.retrofit else []
    pairs: list[tuple[str | None, object]] = [(each.pump, each.motor) for each in offered]
    for scenario in document.scenarios:
        pairs += [(each.pump, each.motor) for each in scenario.changes.values()]
        pairs += [(each.pump, each.motor) for each in scenario.added_units]
    return {pump for pump, motor in pairs if pump and not motor}


def _levelling_motors(study: Study) -> set[int]:
    """The efficiencies [%] at which another pump is just this one, where only one's curve holds the motor."""
    curves = {name: each.pump.curve for name, each in study.builder.pumps.items()}
    own = {unit.pump for unit in study.document.station.units if not unit.motor}
    pairs = [
        sorted((curves[old], curves[new]), key=lambda each: each.electrical)
        for old in own
        for new in _rival_pumps(study) | own
    ]
    ratios = [
        whole.best_efficiency / bare.best_efficiency for bare, whole in pairs if whole.electrical > bare.electrical
    ]
    return {math.floor(100 * each + 0.01) for each in ratios if 1 - _MOST_LOSS <= each < 1}


def warnings(study: Study) -> Iterator[Notice]:
    document, builder = study.document, study.builder
    at_shaft = any(not builder.pumps[name].pump.curve.electrical for name in _rival_pumps(study))
    new_motor = any(
        change.motor and not change.pump and name in builder.unknown_motors
        for scenario in document.scenarios
        for name, change in scenario.changes.items()
    )
    if builder.unknown_motors and (at_shaft or new_motor):
        text = message(
            "The curve of {units} is electrical and no motor is given, so the pump's losses cannot be told from the "
            "motor's. A usual motor is assumed where one of them is replaced. Enter the motor's efficiency.",
            units=sorted(builder.unknown_motors),
        )
        yield Notice("unknown_motor", text, decisive=True)


def _answer(study: Study, percents: dict[str, int], sizes: dict[str, float]) -> Answer:
    text = message(
        "The motor is {efficiency_pct} efficient", efficiency_pct=percents[max(sizes, key=sizes.__getitem__)]
    )
    if study.log:
        return Answer(text, today=lambda station: _at_the_metered_power(study, station, percents, sizes))
    spec = study.document.station
    units = [
        unit.model_copy(update={"motor": MotorSpec.parse({"efficiency_pct": percents[unit.name]})})
        if unit.name in percents
        else unit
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
    built = [unit for each in document.scenarios for unit in study.builder.scenario_station(study.station, each).units]
    lent = {unit.name for unit in built if unit.motor != Motor()} - {unit.name for unit in document.station.units}
    bare = list(dict.fromkeys(unit.name for unit in shaft if unit.motor is None))
    if names := [name for name in bare if name not in lent]:
        yield Notice("motor", message("With no motor given for {units}, no motor loss is counted.", units=names))
    if names := [name for name in bare if name in lent]:
        yield Notice("motor", message("With no motor given for {units}, it is as good as the station's.", units=names))
    motors = {unit.name: unit.motor for unit in units if unit.motor}
    if names := [name for name, motor in motors.items() if not motor.rated_power_kw]:
        text = message("With no rated power given for {units}, the motor is as efficient at any load.", units=names)
        yield Notice("motor_load", text)
    if names := [name for name, motor in motors.items() if motor.rated_power_kw and not motor.by_load]:
        text = message("With no efficiency by load given for {units}, part-load losses are typical ones.", units=names)
        yield Notice("motor_load", text)
