"""The figures that the classic methods ask for, as this audit gives them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.controls.throttle import THROTTLE
from modeling.physics import Array, hydraulic_power, ratio
from modeling.simulation.bands import typical_need
from modeling.simulation.operation import Operation, operate
from modeling.simulation.outcome import Outcome
from modeling.stations.arrangements import arrangement
from modeling.stations.station import Station, Unit

_DESIGN_VELOCITY_M_S = 1.5
MOSHNIN_SLOPE = 1.4822e-3
"""Head lost in a metre of steel pipe, over Q²/D^5.33 with Q in m³/s and D in m."""


@dataclass(frozen=True, eq=False)
class Facts:
    """Three outcomes of one demand, in each of which something flows. `flow_range` is given where it is exact."""

    baseline: Outcome
    throttled: Outcome
    driven: Outcome
    flow_range: tuple[float, float] | None = None

    extra_motor_loss = 0.025

    @property
    def station(self) -> Station:
        return self.throttled.operation.station

    @cached_property
    def flows(self) -> Array:
        return np.asarray(self.throttled.operation.need.flow * (self.throttled.hours > 0))

    @property
    def hours(self) -> Array:
        return self.throttled.hours

    @property
    def total_hours(self) -> float:
        return float(self.hours.sum())

    @property
    def running_hours(self) -> float:
        return float(self.hours[self.flows > 0].sum())

    @property
    def use_factor(self) -> float:
        return self.running_hours / self.total_hours

    @property
    def top_flow_m3h(self) -> float:
        exact = self.flow_range and not self.throttled.falls_short.any()
        return self.flow_range[1] if self.flow_range and exact else float(self.flows.max())

    @property
    def flow_ratio(self) -> float:
        least = self.flow_range[0] if self.flow_range else float(self.flows[self.flows > 0].min())
        return min(least / self.top_flow_m3h, 1.0)

    @property
    def mean_flow_m3h(self) -> float:
        return self.throttled.volume_m3 / self.total_hours

    @property
    def running_flow_m3h(self) -> float:
        return self.throttled.volume_m3 / self.running_hours

    @property
    def peak_factor(self) -> float:
        return self.top_flow_m3h / self.mean_flow_m3h

    @cached_property
    def _top_and_mean(self) -> Operation:
        flows = np.array([self.top_flow_m3h, self.running_flow_m3h])
        return operate(self.station, THROTTLE, typical_need(self.throttled, flows))

    @cached_property
    def top_units(self) -> list[Unit]:
        """The units that run at the top flow."""
        running = self._top_and_mean.running_share[:, 0]
        return [unit for unit, share in zip(self.station.units, running, strict=True) if share] or [
            self.station.units[0]
        ]

    @property
    def top_head_m(self) -> float:
        return float(self._top_and_mean.need.head[0])

    @property
    def running_head_m(self) -> float:
        return float(self._top_and_mean.need.head[1])

    @property
    def top_shaft_power_kw(self) -> float:
        return float(self._top_and_mean.unit_shaft_power[:, 0].sum())

    @property
    def throttled_power_kw(self) -> float:
        return float(self._top_and_mean.power[1])

    @property
    def top_surplus(self) -> float:
        """The share of the pumps' head that is throttled even at the top flow."""
        at_top = self._top_and_mean
        return 1 - float(ratio(at_top.useful_power[0], at_top.unit_hydraulic_power[:, 0].sum()))

    @cached_property
    def static_head_m(self) -> float:
        """Where the head is given for each step, the intercept of a parabola through the steps."""
        need, weights = self.throttled.operation.need, self.hours * (self.flows > 0)
        if self.throttled.regimes.demand.head_m is None or self.flow_ratio > 0.95:
            return min(float(np.average(need.static_head, weights=weights)), self.top_head_m)
        intercept = np.polynomial.polynomial.polyfit(
            (need.flow / self.top_flow_m3h) ** 2, need.head, 1, w=weights**0.5
        )[0]
        return min(float(intercept), self.top_head_m)

    @property
    def friction_head_m(self) -> float:
        return max(self.top_head_m - self.static_head_m, 0.0)

    @property
    def static_share(self) -> float:
        return float(ratio(self.static_head_m, self.top_head_m))

    @property
    def shut_off_head_m(self) -> float:
        peaks = [unit.pump.curve.peak_head for unit in self.top_units]
        return sum(peaks) if self.station.in_series else float(np.mean(peaks))

    @property
    def pump_head_m(self) -> float:
        """In the baseline, weighted by volume."""
        hydraulic = self.baseline.total(self.baseline.operation.unit_hydraulic_power.sum(axis=0))
        return hydraulic / hydraulic_power(self.baseline.volume_m3, 1, self.station.density)

    def _rated(self, values: list[float]) -> float:
        return float(np.average(values, weights=[unit.pump.curve.best_flow for unit in self.top_units]))

    @property
    def pump_efficiency_pct(self) -> float:
        return 100 * self._rated([unit.pump.curve.best_efficiency for unit in self.top_units])

    @property
    def wear_factor(self) -> float:
        return self._rated([unit.wear_factor for unit in self.top_units])

    def _rated_shaft_power(self, unit: Unit) -> float:
        return unit.motor.rated_power or float(unit.shaft_power(unit.pump.curve.best_flow, 1.0, self.station.density))

    @property
    def motor_efficiency_pct(self) -> float:
        shafts = [self._rated_shaft_power(unit) for unit in self.top_units]
        return 100 * self._rated(
            [shaft / unit.motor.input_power(shaft) for unit, shaft in zip(self.top_units, shafts, strict=True)]
        )

    @property
    def drive_efficiency_pct(self) -> float:
        units = [unit for unit in self.driven.operation.station.units if unit.on_drive]
        loads = [(unit, self._rated_shaft_power(unit)) for unit in units]
        return 100 * float(np.mean([unit.motor.input_power(shaft) / unit.input_power(shaft) for unit, shaft in loads]))

    @cached_property
    def _full_speed(self) -> tuple[float, float]:
        stage = arrangement(self.station, self.top_units)
        phase = stage.on_system(stage.full_speeds, self._top_and_mean.need[:1])
        duties = zip(self.top_units, phase.flows, phase.speeds, strict=True)
        power = sum(unit.power(flow, speed, self.station.density)[0] for unit, flow, speed in duties)
        return float(stage.delivered(phase)[0]), float(power)

    @property
    def full_speed_flow_m3h(self) -> float:
        return self._full_speed[0]

    @property
    def full_speed_power_kw(self) -> float:
        return self._full_speed[1]

    @property
    def energy_factor(self) -> float:
        return float(ratio(self.mean_flow_m3h * self.pump_head_m, self.top_flow_m3h * self.top_head_m))

    @property
    def friction_factor(self) -> float:
        return float(np.average((self.flows / self.top_flow_m3h) ** 3, weights=self.hours))

    @property
    def pipe_diameter_m(self) -> float:
        return float(np.sqrt(4 * self.top_flow_m3h / 3600 / (np.pi * _DESIGN_VELOCITY_M_S)))

    @property
    def pipe_length_m(self) -> float:
        """Of a pipe of that diameter with the station's friction."""
        return float(
            self.friction_head_m * self.pipe_diameter_m**5.33 / (MOSHNIN_SLOPE * (self.top_flow_m3h / 3600) ** 2)
        )

    @property
    def staging_factor(self) -> float:
        """The throttling loss of as many equal staged pumps as run at the top flow, over that of one."""
        count, shut_off, top = len(self.top_units), self.shut_off_head_m, self.top_head_m
        flow = np.linspace(self.flow_ratio, 1, 400)
        needed = self.static_head_m + (top - self.static_head_m) * flow**2
        running = np.arange(1, count + 1)[:, None] / count
        if self.station.in_series:
            surplus = running * (shut_off - (shut_off - top) * flow**2) - needed
        else:
            surplus = shut_off - (shut_off - top) * (flow / running) ** 2 - needed
        staged = np.minimum(np.where(surplus >= 0, surplus, np.inf).min(axis=0), surplus[-1])
        whole = float(flow @ surplus[-1])
        return float(flow @ staged) / whole if whole > 0 else 1.0

    @property
    def friction_energy_kwh(self) -> float:
        """The part of the baseline's energy that goes into pipe friction."""
        operation = self.baseline.operation
        given = self.baseline.regimes.demand.head_m is not None
        head = np.maximum(operation.need.head - (self.static_head_m if given else operation.need.static_head), 0)
        friction = hydraulic_power(operation.need.flow, head, self.station.density)
        return self.baseline.total(operation.power * ratio(friction, operation.unit_hydraulic_power.sum(axis=0)))
