"""The keys for a unit's drive train and its own pipes, laid on the engine's unit."""

from dataclasses import replace
from typing import Any

from intake.document.motors import MotorSpec
from intake.document.trains import CableSpec, CouplingSpec, TrainKeys
from modeling.messages import InputError, message
from modeling.retrofit.offer import motor_size
from modeling.stations.station import Unit
from modeling.stations.train import COUPLING_FIXED_LOSS, Cable, Coupling, Train
from modeling.survey.amps import USUAL_POWER_FACTOR, three_phase_power

_POWER_FACTORS = (0.3, 1.0)


def with_train(unit: Unit, keys: TrainKeys, motor: MotorSpec | None, density: float) -> Unit:
    """The unit with those of the keys that are given. `motor` is its motor's nameplate; density [kg/m³]."""
    old = unit.train or Train()
    if not (unit.train or keys.given(*TrainKeys.model_fields)):
        return unit
    parts: dict[str, Any] = {}
    if keys.transmission_pct or keys.belt:
        parts = {"efficiency": (keys.transmission_pct or 100) / 100, "belt": None if keys.belt == "none" else keys.belt}
    unit = replace(unit, fixed_speed=keys.fixed_speed or unit.fixed_speed)
    if keys.coupling:
        parts["coupling"] = _coupling(keys.coupling, unit, density)
    if keys.cable or (old.cable and motor):
        parts["cable"] = built_cable(keys.cable, old.cable, motor)
    train = replace(old, **parts)
    unit = replace(unit, train=None if train == Train() else train)
    if keys.pipe_loss:
        unit = replace(unit, pipe_resistance=keys.pipe_loss.resistance)
    if keys.recirculation_m3h is not None:
        unit = replace(unit, recirculation=keys.recirculation_m3h)
    if (keys.recirculation_m3h or 0) >= (most := unit.pump.max_flow * unit.fixed_speed):
        text = message("This is more than the pump's maximum flow, {flow_m3h}.", flow_m3h=most)
        raise InputError("recirculation_m3h", text)
    return unit


def _coupling(spec: CouplingSpec, unit: Unit, density: float) -> Coupling | None:
    if spec.kind == "none":
        return None
    share = COUPLING_FIXED_LOSS if spec.fixed_loss_pct is None else spec.fixed_loss_pct / 100
    return Coupling(share * motor_size(unit.pump, unit.motor, density, unit.fixed_speed))


def built_cable(spec: CableSpec | None, old: Cable | None, motor: MotorSpec | None) -> Cable | None:
    """A new motor that names no voltage or power factor has those of the old one."""
    if spec and not spec.length_m:
        return None
    voltage = (motor and motor.voltage_v) or (old and old.voltage)
    if not voltage:
        raise InputError("motor.voltage_v", message("A cable's loss needs the motor's rated voltage."), "required")
    factor = (motor and motor.power_factor) or (old.power_factor if old else USUAL_POWER_FACTOR)
    if motor and motor.current_a and motor.rated_power_kw:
        factor = float(motor.build().input_power(motor.rated_power_kw)) / three_phase_power(voltage, motor.current_a, 1)
        if not _POWER_FACTORS[0] <= factor <= _POWER_FACTORS[1]:
            text = message("This current does not suit the motor's power and voltage, so the cable's loss is unknown.")
            raise InputError("motor.current_a", text)
    if spec:
        return Cable(spec.length_m, spec.area_mm2, voltage, factor)
    return old and replace(old, voltage=voltage, power_factor=factor)
