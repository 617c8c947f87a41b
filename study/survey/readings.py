"""A unit's `tests` and its motor's nameplate into the engine's readings."""

from collections.abc import Iterator
from dataclasses import dataclass

from intake.document.motors import MotorSpec
from intake.document.pumps import PumpSpec
from intake.document.unit_readings import DrawdownSpec, UnitReadingsSpec
from modeling.messages import InputError, Notice, message
from modeling.pumps.readings import SAME_SPEED, torque_power
from modeling.survey.amps import USUAL_POWER_FACTOR, MotorPlate, three_phase_power
from modeling.survey.flow import drawdown_flow
from modeling.survey.gauges import Tapping
from modeling.survey.reading import Reading
from study.builders.readings import MOST_SLIP, rated_frequency

_USUAL_FACTOR_TOLERANCE = 0.08
_POWER_FACTORS = (0.5, 0.97)
# Plates are rounded, and some give the current at the service factor.
_PLATE_MISMATCH = 0.15


def build_readings(series: UnitReadingsSpec, pump: PumpSpec, fixed_speed: float = 1.0) -> Iterator[Reading]:
    """One that gives no speed is at `fixed_speed`."""
    if (series.speed_rpm or series.torque_nm) and not pump.rated_speed_rpm:
        key = series.given("speed_rpm", "torque_nm")[0]
        raise InputError(key, message("Tests in rpm or by torque need the pump's rated speed."))
    return (_reading(series, position, pump, fixed_speed) for position in range(series.count))


def _reading(series: UnitReadingsSpec, position: int, pump: PumpSpec, fixed_speed: float) -> Reading:
    def value(key: str) -> float | None:
        return series.value(key, position)

    speed, rated_rpm = fixed_speed, pump.rated_speed_rpm or 0.0
    if rpm := value("speed_rpm"):
        speed = rpm / rated_rpm
    elif hertz := value("frequency_hz"):
        speed = hertz / rated_frequency(pump)
    inlet_kpa, outlet_kpa, behind = map(value, ("inlet_pressure_kpa", "outlet_pressure_kpa", "valve_pressure_kpa"))
    valve_drop = None if behind is None or outlet_kpa is None else outlet_kpa - behind
    if (rise := value("pressure_rise_kpa")) is not None:
        inlet_kpa, outlet_kpa = 0.0, rise
    shaft, torque, efficiency = map(value, ("shaft_power_kw", "torque_nm", "efficiency_pct"))
    if shaft is None and torque is not None:
        shaft = float(torque_power(torque, speed * rated_rpm))
    nozzles = pump.construction
    return Reading(
        speed=speed,
        flow=value("flow_m3h"),
        well_flow=_well_flow(series.drawdown, position) if series.drawdown else None,
        head=value("head_m"),
        inlet_kpa=inlet_kpa,
        outlet_kpa=outlet_kpa,
        inlet=_tapping(series, "inlet", nozzles.inlet_diameter),
        outlet=_tapping(series, "outlet", nozzles.outlet_diameter),
        valve_drop_kpa=valve_drop,
        valve_kv=value("valve_kv"),
        electrical=value("electrical_power_kw"),
        shaft=shaft,
        efficiency=efficiency and efficiency / 100,
        voltage=value("voltage_v"),
        current=value("current_a"),
        power_factor=value("power_factor"),
    )


def _tapping(series: UnitReadingsSpec, side: str, nozzle: float | None) -> Tapping:
    height, diameter, loss = (getattr(series, f"{side}_{key}") for key in ("gauge_height_m", "diameter_m", "loss_k"))
    return Tapping(height or 0.0, diameter or nozzle, loss or 0.0)


def _well_flow(spec: DrawdownSpec, position: int) -> float | None:
    fall, down, up = spec.fall_m[position], spec.fall_seconds[position], spec.rise_seconds[position]
    rise = spec.rise_m[position] if spec.rise_m else None
    if not (fall and down and (up or rise == 0)):
        return None
    return float(drawdown_flow(spec.area, fall, down, fall if rise is None else rise, up or 1.0))


def shows_a_drive(series: UnitReadingsSpec, reading: Reading, position: int, fixed_speed: float = 1.0) -> bool:
    """By its `drive` block, or by a speed that a motor on the mains does not have."""
    by_rpm = series.value("speed_rpm", position) is not None
    return series.drive is not None or abs(reading.speed / fixed_speed - 1) > (MOST_SLIP if by_rpm else SAME_SPEED)


@dataclass(frozen=True)
class CompletedPlate:
    """`tolerance` is what the assumed figures add to the error of power from amps."""

    plate: MotorPlate | None = None
    tolerance: float = 0.0
    notes: tuple[Notice, ...] = ()


def completed_plate(motor: MotorSpec | None, read_voltage: float | None) -> CompletedPlate:
    """Of current and power factor, each gives the other."""
    if not (motor and (rated := motor.rated_power_kw) and (voltage := motor.voltage_v or read_voltage)):
        return CompletedPlate()
    taken, notes, tolerance = float(motor.build().input_power(rated)), [], 0.0
    if not motor.voltage_v:
        notes.append(
            Notice("motor.voltage_v", message("The motor is taken to be rated for the voltage that was read."))
        )
    current, power_factor = motor.current_a, motor.power_factor
    if current and not power_factor:
        power_factor = taken / three_phase_power(voltage, current, 1)
    if not power_factor:
        power_factor, tolerance = USUAL_POWER_FACTOR, _USUAL_FACTOR_TOLERANCE
        text = message(
            "With no rated current or power factor given for the motor, its power factor is taken as {factor}.",
            factor=power_factor,
        )
        notes.append(Notice("motor.current_a", text))
    current = current or taken / three_phase_power(voltage, 1, power_factor)
    mismatch = abs(three_phase_power(voltage, current, power_factor) / taken - 1)
    if mismatch > _PLATE_MISMATCH or not (motor.power_factor or _POWER_FACTORS[0] < power_factor < _POWER_FACTORS[1]):
        text = message(
            "The motor's nameplate does not add up: {rated_current_a} at {rated_voltage_v} does not suit "
            "{rated_power_kw}. Check for hp entered as kW, and for the current of the other connection, star or delta.",
            rated_current_a=current,
            rated_voltage_v=voltage,
            rated_power_kw=rated,
        )
        return CompletedPlate(notes=(Notice("motor.current_a", text, decisive=True),))
    return CompletedPlate(MotorPlate(rated, rated / taken, voltage, current, power_factor), tolerance, tuple(notes))
