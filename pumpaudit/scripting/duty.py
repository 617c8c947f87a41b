"""A pump's duty, or the reason that it has none."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from modeling.physics import Array
from modeling.pumps.pump import LIMIT_TOLERANCE, Pump
from modeling.pumps.zones import USABLE_ZONES, zone_of
from modeling.roots import balance
from modeling.stations.system import System

_OUTSIDE_LIMITS = ("too-fast", "too-slow", "above-most-flow", "below-least-flow")


@dataclass(frozen=True, repr=False)
class Duty:
    """One unit's duty. Each field is a scalar, or an array where arrays were given.

    A figure is NaN where `zone` says that the pump cannot give it, and None where the pump's data do not hold it.
    A curve of electrical power gives `electrical_power_kw` and `wire_to_water_pct` in place of the shaft's figures.
    """

    zone: Any
    usable: Any
    extrapolated: Any
    speed: Any
    flow_m3h: Any
    head_m: Any
    speed_rpm: Any = None
    shaft_power_kw: Any = None
    efficiency_pct: Any = None
    electrical_power_kw: Any = None
    wire_to_water_pct: Any = None
    npshr_m: Any = None
    warnings: tuple[str, ...] = ()

    def _columns(self) -> dict[str, Any]:
        names = (field.name for field in fields(self) if field.name != "warnings")
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def table(self) -> list[dict[str, Any]]:
        """One row for each duty, for `pandas.DataFrame`."""
        columns = {name: np.ravel(value).tolist() for name, value in self._columns().items()}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def __repr__(self) -> str:
        shown = self._columns() | ({"warnings": self.warnings} if self.warnings else {})
        return f"Duty({', '.join(f'{name}={_short(value)}' for name, value in shown.items())})"


def _short(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, 200, precision=3, separator=", ", threshold=8, edgeitems=2)
    return f"{value:.5g}" if isinstance(value, float) else repr(value)


def flow_at_head(pump: Pump, speed: Array, head: Array) -> Array:
    """In m³/h, on the falling branch. NaN where the head is out of reach, and infinite past the curve's end."""
    curve = pump.reference
    top, bottom = pump.moved(curve.peak_flow, speed)[1], pump.moved(curve.end_flow, speed)[1]
    flow = np.where(head < bottom * (1 - 1e-9), np.inf, pump.flow(np.minimum(head, top * (1 - 1e-12)), speed))
    return np.where(head > top * (1 + 1e-9), np.nan, flow)


def flow_on_system(pump: Pump, speed: Array, system: System, in_parallel: int, in_series: int) -> Array:
    """Each unit's flow in m³/h where alike units meet the system curve; NaN and infinity as in `flow_at_head`."""

    def lacking_head(flow: Any) -> Any:
        return system.head(in_parallel * flow) - in_series * pump.head(flow, speed)

    peak, end = (pump.moved(flow, speed)[0] for flow in (pump.reference.peak_flow, pump.reference.end_flow))
    falling = lacking_head(peak) <= 0
    low, high = np.where(falling, peak, 0.0), np.where(falling, end, peak)
    flow, _ = balance(lambda flow: lacking_head(flow)[np.newaxis], low, high, np.zeros_like(speed))
    return np.where(lacking_head(low) > 0, np.nan, np.where(lacking_head(end) < 0, np.inf, flow))


def duty_columns(pump: Pump, density: float, speed: Array, flow: Array, outside_limits: bool) -> dict[str, Any]:
    """The fields of `Duty` as flat arrays."""
    reached = ~np.isnan(flow)
    on_curve = pump.rated_flow(flow, speed) <= pump.reference.end_flow * (1 + 1e-9)
    flow = np.where(on_curve, flow, 0.0)
    zones = [zone_of(pump, *point) for point in zip(flow, speed, strict=True)]
    zone = np.where(on_curve, np.array(zones, dtype=str), np.where(reached, "off-curve", "no-flow"))
    low, high = pump.model.speed_range
    known = on_curve & (speed >= low * (1 - LIMIT_TOLERANCE)) & (speed <= high * (1 + LIMIT_TOLERANCE))
    known &= outside_limits | ~np.isin(zone, _OUTSIDE_LIMITS)
    modelled = np.where(known, speed, 1.0)
    power, efficiency = (
        ("electrical_power_kw", "wire_to_water_pct") if pump.curve.electrical else ("shaft_power_kw", "efficiency_pct")
    )
    figures = {
        "speed": speed,
        "flow_m3h": flow,
        "head_m": pump.head(flow, modelled),
        power: pump.shaft_power(flow, modelled, density),
        efficiency: 100 * pump.efficiency(flow, modelled),
    }
    if pump.curve.npshr is not None:
        figures["npshr_m"] = pump.npshr(flow, modelled)
    verdict = {"zone": zone, "usable": np.isin(zone, USABLE_ZONES), "extrapolated": known & ~pump.in_data(flow, speed)}
    return verdict | {name: np.where(known, values, np.nan) for name, values in figures.items()}
