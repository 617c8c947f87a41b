"""The figures that the classic methods ask for, as this audit gives them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.controls.throttle import THROTTLE
from modeling.physics import Array, hydraulic_power, ratio
from modeling.simulation.bands import typical_need
from modeling.simulation.operation import Operation, operate
from modeling.simulation.outcome import Outcome
from modeling.stations.arrangements import arrangement
from modeling.stations.station import Station, Unit

_DESIGN_VELOCITY_M_S = 1.5  # assumed in the pipe at the top flow, to give Moshnin's formula a diameter
MOSHNIN_SLOPE = 1.4822e-3
"""Head lost in a metre of steel pipe, over Q²/D^5.33 with Q in m³/s and D in m."""


@dataclass(frozen=True, eq=False)
class Facts:
    """The figures that the classic methods ask for, from one demand solved as today, throttled and on VFDs.

    Something flows in each of the three. The top flow is the highest that the station delivers, as opposed to a pump's
    maximum flow. `flow_range` [m³/h] is given where it is exact.
    """

    baseline: Outcome
    throttled: Outcome
    driven: Outcome
    flow_range: tuple[float, float] | None = None

    extra_motor_loss = 0.025

    @property
    def station(self) -> Station:
        """The station as the throttled scenario runs it."""
        return self.throttled.operation.station

    @cached_property
    def flows(self) -> Array:
        """The flow delivered in each regime [m³/h]; zero in a regime with no hours."""
        return np.asarray(self.throttled.operation.need.flow * (self.throttled.hours > 0))

    @property
    def hours(self) -> Array:
        """The duration of each regime [h]."""
        return self.throttled.hours

    @property
    def total_hours(self) -> float:
        """The length of the period [h]."""
        return float(self.hours.sum())

    @property
    def running_hours(self) -> float:
        """The time with any flow [h]."""
        return float(self.hours[self.flows > 0].sum())

    @property
    def use_factor(self) -> float:
        """The share of the period with any flow: K of the Belarus method."""
        return self.running_hours / self.total_hours

    @property
    def top_flow_m3h(self) -> float:
        """The highest flow delivered [m³/h]."""
        exact = self.flow_range and not self.throttled.falls_short.any()
        return self.flow_range[1] if self.flow_range and exact else float(self.flows.max())

    @property
    def flow_ratio(self) -> float:
        """The least flow while running over the top flow: Leznov's λ."""
        least = self.flow_range[0] if self.flow_range else float(self.flows[self.flows > 0].min())
        return min(least / self.top_flow_m3h, 1.0)

    @property
    def mean_flow_m3h(self) -> float:
        """The mean flow over the whole period, stops included [m³/h]."""
        return self.throttled.volume_m3 / self.total_hours

    @property
    def running_flow_m3h(self) -> float:
        """The mean flow while running [m³/h]."""
        return self.throttled.volume_m3 / self.running_hours

    @property
    def peak_factor(self) -> float:
        """The top flow over the mean flow: Abramov's K."""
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
        """The head needed at the top flow [m]."""
        return float(self._top_and_mean.need.head[0])

    @property
    def running_head_m(self) -> float:
        """The head needed at the mean flow while running [m]."""
        return float(self._top_and_mean.need.head[1])

    @property
    def top_shaft_power_kw(self) -> float:
        """Shaft power at the top flow, throttled [kW]: Leznov's N_b."""
        return float(self._top_and_mean.unit_shaft_power[:, 0].sum())

    @property
    def throttled_power_kw(self) -> float:
        """Electrical power at the mean flow while running, throttled [kW]."""
        return float(self._top_and_mean.power[1])

    @property
    def top_surplus(self) -> float:
        """The share of the pumps' head that is throttled even at the top flow."""
        at_top = self._top_and_mean
        return 1 - float(ratio(at_top.useful_power[0], at_top.unit_hydraulic_power[:, 0].sum()))

    @cached_property
    def static_head_m(self) -> float:
        """The mean static head [m]. Where each step has its own head, the intercept of a parabola through them."""
        need, weights = self.throttled.operation.need, self.hours * (self.flows > 0)
        if self.throttled.regimes.demand.head_m is None or self.flow_ratio > 0.95:
            return min(float(np.average(need.static_head, weights=weights)), self.top_head_m)
        intercept = np.polynomial.polynomial.polyfit(
            (need.flow / self.top_flow_m3h) ** 2, need.head, 1, w=weights**0.5
        )[0]
        return min(float(intercept), self.top_head_m)

    @property
    def friction_head_m(self) -> float:
        """The head lost to friction at the top flow [m]."""
        return max(self.top_head_m - self.static_head_m, 0.0)

    @property
    def static_share(self) -> float:
        """The static head over the head needed at the top flow."""
        return float(ratio(self.static_head_m, self.top_head_m))

    @property
    def shut_off_head_m(self) -> float:
        """The peak head [m] of the units that run at the top flow: their mean in parallel, their sum in series."""
        peaks = [unit.pump.curve.peak_head * unit.fixed_speed**2 for unit in self.top_units]
        return sum(peaks) if self.station.in_series else float(np.mean(peaks))

    @property
    def pump_head_m(self) -> float:
        """The mean head that the pumps give in the baseline [m], weighted by volume."""
        hydraulic = self.baseline.total(self.baseline.operation.unit_hydraulic_power.sum(axis=0))
        return hydraulic / hydraulic_power(self.baseline.volume_m3, 1, self.station.density)

    def _rated(self, values: list[float]) -> float:
        return float(np.average(values, weights=[unit.pump.curve.best_flow for unit in self.top_units]))

    @property
    def pump_efficiency_pct(self) -> float:
        """The best efficiency [%] of the pumps that run at the top flow, weighted by their BEP flows."""
        return 100 * self._rated([unit.pump.curve.best_efficiency for unit in self.top_units])

    @property
    def wear_factor(self) -> float:
        """The wear factor of the units that run at the top flow, weighted by their BEP flows: Usachev's k."""
        return self._rated([unit.wear_factor for unit in self.top_units])

    def _rated_shaft_power(self, unit: Unit) -> float:
        return unit.motor.rated_power or float(unit.shaft_power(unit.pump.curve.best_flow, 1.0, self.station.density))

    @property
    def motor_efficiency_pct(self) -> float:
        """The efficiency [%] of the motors that run at the top flow, at rated power or else at the pump's BEP."""
        shafts = [self._rated_shaft_power(unit) for unit in self.top_units]
        return 100 * self._rated(
            [shaft / unit.motor.input_power(shaft) for unit, shaft in zip(self.top_units, shafts, strict=True)]
        )

    @property
    def drive_efficiency_pct(self) -> float:
        """The mean efficiency [%] of the VFDs at full load, as the motor's input on the mains over that on its VFD."""
        units = [
            replace(unit, train=None, fixed_speed=1.0) for unit in self.driven.operation.station.units if unit.on_drive
        ]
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
        """The flow [m³/h] of the units that run at the top flow, at full speed and unthrottled."""
        return self._full_speed[0]

    @property
    def full_speed_power_kw(self) -> float:
        """The electrical power [kW] of those units at `full_speed_flow_m3h`."""
        return self._full_speed[1]

    @property
    def energy_factor(self) -> float:
        """Mean flow times the pumps' mean head, over top flow times the head needed there: Ilyin's γ."""
        return float(ratio(self.mean_flow_m3h * self.pump_head_m, self.top_flow_m3h * self.top_head_m))

    @property
    def friction_factor(self) -> float:
        """The time mean of (Q / top flow)³, which friction power follows: the γ of Moshnin and Abramov."""
        return float(np.average((self.flows / self.top_flow_m3h) ** 3, weights=self.hours))

    @property
    def pipe_diameter_m(self) -> float:
        """The diameter [m] of a pipe that carries the top flow at 1.5 m/s."""
        return float(np.sqrt(4 * self.top_flow_m3h / 3600 / (np.pi * _DESIGN_VELOCITY_M_S)))

    @property
    def pipe_length_m(self) -> float:
        """The length [m] of a steel pipe of that diameter that has the station's friction."""
        return float(
            self.friction_head_m * self.pipe_diameter_m**5.33 / (MOSHNIN_SLOPE * (self.top_flow_m3h / 3600) ** 2)
        )

    @property
    def staging_factor(self) -> float:
        """The throttling loss of as many equal staged pumps as run at the top flow, over that of one.

        It stands in for Leznov's φ, which he reads from a table.
        """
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
        """The part of the baseline's energy that goes into pipe friction [kWh]."""
        operation = self.baseline.operation
        given = self.baseline.regimes.demand.head_m is not None
        head = np.maximum(operation.need.head - (self.static_head_m if given else operation.need.static_head), 0)
        friction = hydraulic_power(operation.need.flow, head, self.station.density)
        return self.baseline.total(operation.power * ratio(friction, operation.unit_hydraulic_power.sum(axis=0)))
