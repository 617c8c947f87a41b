"""A station under one control, solved in every regime."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from modeling.controls import Control
from modeling.physics import Array, Mask, Values, hydraulic_power
from modeling.stations.arrangements import arrangement, stages
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station, Unit


@dataclass(frozen=True, eq=False)
class Operation:
    """A station's duty points and powers in every regime, under one control.

    `need` is what was delivered. Values are means over a regime's time; those of units have a row for each.
    `suction_rise` [m] is how far a well stands above its start level in each regime.
    """

    station: Station
    need: Need
    phases: tuple[Phase, ...]
    suction_rise: Values = field(default=0.0, kw_only=True)

    def mean(self, values: Sequence[Values]) -> Array:
        """The time mean of a value that is given for each phase."""
        return np.asarray(sum(value * phase.share for value, phase in zip(values, self.phases, strict=True)))

    @cached_property
    def pump_phases(self) -> list[Phase]:
        """The phases with the duties at the pumps' own flanges."""
        return [phase.at_pumps(self.station) for phase in self.phases]

    @cached_property
    def phase_shaft_powers(self) -> list[Array]:
        """For each phase, each unit's shaft power [kW] while that phase lasts."""
        return [phase.shaft_powers(self.station) for phase in self.phases]

    @cached_property
    def phase_powers(self) -> list[Array]:
        """For each phase, each unit's electrical power [kW] while that phase lasts."""
        pairs = zip(self.phases, self.phase_shaft_powers, strict=True)
        return [phase.input_powers(self.station, shafts) for phase, shafts in pairs]

    @cached_property
    def running_share(self) -> Array:
        """The share of each regime's time for which each unit runs."""
        return self.mean([phase.running for phase in self.phases])

    @cached_property
    def running_set(self) -> Array:
        """A number for each regime, equal where the same units run."""
        return np.asarray(2.0 ** np.arange(len(self.station.units)) @ (self.running_share > 0))

    @cached_property
    def unit_flow(self) -> Array:
        """Each unit's mean flow into the header [m³/h]."""
        return self.mean([phase.flows for phase in self.phases])

    @cached_property
    def unit_hydraulic_power(self) -> Array:
        """The mean power that each unit gives to the liquid [kW], at its own head."""
        return self.mean([hydraulic_power(each.flows, each.heads, self.station.density) for each in self.pump_phases])

    @cached_property
    def unit_shaft_power(self) -> Array:
        """Each unit's mean shaft power [kW]."""
        return self.mean(self.phase_shaft_powers)

    @cached_property
    def unit_power(self) -> Array:
        """Each unit's mean electrical power [kW]."""
        return self.mean(self.phase_powers)

    @cached_property
    def power(self) -> Array:
        """The station's mean electrical power [kW]."""
        return np.asarray(self.unit_power.sum(axis=0))

    @cached_property
    def peak_power(self) -> Array:
        """The station's highest electrical power within each regime [kW]; above the mean where units cycle."""
        pairs = zip(self.phases, self.phase_powers, strict=True)
        return np.asarray(np.max([powers.sum(axis=0) * (phase.share > 0) for phase, powers in pairs], axis=0))

    @cached_property
    def useful_power(self) -> Array:
        """The hydraulic power [kW] of the delivered flow at the needed head."""
        return np.asarray(hydraulic_power(self.need.flow, self.need.head, self.station.density))

    @cached_property
    def pipe_loss_power(self) -> Array:
        """The mean power [kW] that the units' own pipes take."""
        lost = [phase.flows * phase.pipe_losses(self.station) for phase in self.phases]
        return np.asarray(hydraulic_power(self.mean(lost).sum(axis=0), 1.0, self.station.density))

    def losses(self) -> dict[str, Array]:
        """Where the power goes [kW]: useful, control (valve or bypass), pump, motor and VFD. They add up to `power`.

        Where some unit has them, so do its own `pipes` and its `transmission`: belt, gear, coupling and cable.
        """
        units = self.station.units

        def total(power: Callable[[Unit, Array, Array], Values]) -> Array:
            powers = []
            for phase, shafts in zip(self.phases, self.phase_shaft_powers, strict=True):
                duties = zip(units, shafts, phase.speeds, strict=True)
                powers.append(np.where(phase.running, [power(*duty) for duty in duties], 0.0))
            return np.asarray(self.mean(powers).sum(axis=0))

        hydraulic, shaft = self.unit_hydraulic_power.sum(axis=0), self.unit_shaft_power.sum(axis=0)
        motor_input = total(Unit.motor_input)
        found = {
            "useful": self.useful_power,
            "control": hydraulic - self.useful_power,
            "pump": shaft - hydraulic,
            "motor": motor_input - shaft,
            "drive": self.power - motor_input,
        }
        if any(unit.pipe_resistance for unit in units):
            found |= {"control": found["control"] - self.pipe_loss_power, "pipes": self.pipe_loss_power}
        if any(unit.train for unit in units):
            given, cable = total(lambda unit, *duty: unit.motor_duty(*duty)[0]), total(Unit.cable_loss)
            found |= {"motor": motor_input - given, "drive": found["drive"] - cable}
            found["transmission"] = given - shaft + cable
        return found


def operate(station: Station, control: Control, need: Need) -> Operation:
    """The station's duty points under a control, in every regime.

    Where the station falls short it delivers what it can; with no flow, or no head needed, nothing runs.
    """
    if station.system.bend and np.any(need.resistance):
        # A need with friction lies on the station's system curve, however it was put together.
        need = replace(need, bend=station.system.bend)
    delivered = replace(need, flow=deliverable_flow(station, need, control.varies_speed))
    active = np.flatnonzero(is_pumped(station, delivered))
    phases: list[Phase] = []
    for solved in control.solve(station, delivered[active]) if len(active) else [Phase.idle(0, 0)]:
        phase = Phase.idle(len(station.units), len(need))
        phase.share[:] = not phases
        phase.put(active, solved)
        phases.append(phase)
    return Operation(station, delivered, tuple(phases))


def is_pumped(station: Station, need: Need) -> Mask:
    """The regimes in which some unit has to run."""
    return np.asarray((need.flow > 0) & ~(need.needs_no_head & station.gravity_flow))


def deliverable_flow(station: Station, need: Need, varies_speed: bool) -> Array:
    """The flow delivered [m³/h]: the demand, or else where the station at top speed meets the system curve."""
    whole = arrangement(station)
    varies_speed = varies_speed or station.run_speed is not None
    short = np.flatnonzero(~whole.reaches(whole.top_speeds(varies_speed), need) & is_pumped(station, need))
    flow = need.flow.copy()
    if len(short):
        capacity = need[short].gravity_flow() * (1 - 1e-6) * station.gravity_flow
        # In series, one unit too small for the flow holds all the others back.
        for stage in stages(station) if station.in_series else [whole]:
            speeds = stage.top_speeds(varies_speed)
            most = stage.delivered(stage.on_system(speeds, need[short]))
            # At the top of a hump, a hair more head than the root's would lose a unit's whole flow.
            for margin in (1e-5, 1e-4, 1e-3):
                most *= 1 - margin * ~stage.reaches(speeds, replace(need[short], flow=most))
            capacity = np.maximum(capacity, most)
        flow[short] = np.minimum(flow[short], capacity)
    return flow
