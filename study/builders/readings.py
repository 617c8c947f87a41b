"""A pump's `tests` into readings that can be compared with its curve."""

from dataclasses import dataclass, replace

import numpy as np

from intake.document.fluid import FluidSpec
from intake.document.pumps import PumpSpec
from intake.document.readings import ReadingsSpec
from modeling.messages import InputError, Message, message, within
from modeling.physics import Array, Mask, hydraulic_power
from modeling.pumps.curve import Curve
from modeling.pumps.readings import REFERENCE_DENSITY, Readings, gauge_head, impossibilities, torque_power
from study.builders.fluid import fluid_density, viscous_correction

MOST_SLIP = 0.07  # of an induction motor on the mains, as a share of its speed


@dataclass(frozen=True, eq=False)
class Series:
    """One series of tests. `faults` holds the impossible readings, by position; `density` is that of its liquid."""

    name: str
    as_read: Readings
    on_water: Readings
    density: float
    faults: dict[int, Message]

    @property
    def possible(self) -> Mask:
        return ~np.isin(np.arange(len(self.as_read)), list(self.faults))


def rated_frequency(pump: PumpSpec) -> float:
    """As given; or 60 Hz where the rated speed is that of an induction motor at 60 Hz and of none at 50."""

    def suits(frequency: float) -> bool:
        slips = 1 - (pump.rated_speed_rpm or 0) * np.arange(1, 7) / (60 * frequency)
        return bool(((slips >= 0) & (slips <= MOST_SLIP)).any())

    return pump.rated_frequency_hz or (60.0 if suits(60) and not suits(50) else 50.0)


def build_series(pump: PumpSpec, fluid: FluidSpec, curve: Curve | None) -> list[Series]:
    """`curve` is the pump's on water; it is None while that is still to be found from these tests."""
    built = []
    for path, spec in pump.series_by_path():
        liquid = spec.fluid or fluid
        density = fluid_density(liquid)
        with within(path):
            readings = on_water = _readings(spec, pump, density, bool(curve and curve.electrical))
        expected = curve
        if curve and (viscous := viscous_correction(pump, curve, liquid)).applies:
            on_water, expected = readings.on_water(viscous, curve.best_flow), viscous.corrected(curve)
        built.append(Series(spec.name, readings, on_water, density, impossibilities(readings, expected)))
    return built


def usable_readings(series: list[Series]) -> Readings:
    return Readings.joined([each.on_water[each.possible] for each in series])


def _readings(spec: ReadingsSpec, pump: PumpSpec, density: float, electrical: bool) -> Readings:
    flows = np.array(spec.flow_m3h)
    speeds = np.ones_like(flows)
    if spec.speed_rpm:
        speeds = np.array(spec.speed_rpm) / pump.rated_speed_rpm
    elif spec.frequency_hz:
        speeds = np.array(spec.frequency_hz) / rated_frequency(pump)
    readings = Readings(speeds, flows, _heads(spec, pump, density), np.full_like(flows, np.nan))
    powers = _powers(spec, readings, pump.rated_speed_rpm or 0.0, density, electrical)
    return replace(readings, powers=powers * REFERENCE_DENSITY / density)


def _heads(spec: ReadingsSpec, pump: PumpSpec, density: float) -> Array:
    if spec.head_m:
        return np.array(spec.head_m)
    rise = np.array(spec.pressure_rise_kpa or np.subtract(spec.outlet_pressure_kpa or 0, spec.inlet_pressure_kpa or 0))
    lift = (spec.outlet_gauge_height_m or 0.0) - (spec.inlet_gauge_height_m or 0.0)
    return gauge_head(np.array(spec.flow_m3h), rise, density, pump.construction, lift)


def _powers(spec: ReadingsSpec, readings: Readings, rated_rpm: float, density: float, electrical: bool) -> Array:
    """Shaft power or, for an electrical curve, the motor's input. Each reading takes the most direct value it has."""

    def column(key: str) -> Array:
        return np.array(getattr(spec, key) or readings.powers, dtype=float)

    def first_known(*columns: Array) -> Array:
        stacked = np.stack(columns)
        return stacked[np.isfinite(stacked).argmax(axis=0), np.arange(len(readings))]

    shaft = first_known(column("shaft_power_kw"), torque_power(column("torque_nm"), readings.speeds * rated_rpm))
    metered, efficiency = column("electrical_power_kw"), column("efficiency_pct") / 100
    if 0 < np.nan_to_num(efficiency).max() <= 0.01:
        raise InputError(
            "efficiency_pct", message("Give the efficiency in percent, such as 95, and not as a fraction.")
        )
    implied = hydraulic_power(readings.flows, readings.heads, density) / np.where(efficiency > 0, efficiency, np.nan)
    if spec.motor is None:
        direct, other = (metered, shaft) if electrical else (shaft, metered)
        powers = first_known(direct, implied)
        if (np.isnan(powers) & np.isfinite(other)).any():
            text = message("One of the curve and the tests has shaft power, and the other electrical. Give the motor.")
            raise InputError("motor.efficiency_pct", text, "required")
        return powers
    motor, read = spec.motor.build(), np.isfinite(metered)
    if read.any():
        metered[read] = (
            spec.drive.build().shaft_power(motor, metered[read], readings.speeds[read])
            if spec.drive
            else motor.shaft_power(metered[read])
        )
    shaft = first_known(shaft, metered)
    return first_known(motor.input_power(shaft) if electrical else shaft, implied)
