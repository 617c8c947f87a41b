"""The logged flows and speeds as a scenario."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.logs.overhaul import with_other_heads
from modeling.physics import Array, Mask, Values
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import Regimes
from modeling.simulation.replay import LogReplay, RepeatedOperation
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station


@dataclass(frozen=True, eq=False)
class LoggedOperation(RepeatedOperation):
    """One phase, of which each unit runs its own share."""

    shares: Array
    slows: Mask | None = None
    shortens: Mask | None = None

    def on(self, station: Station) -> "LoggedOperation":
        """The same work by other units. Where their head factors differ, the station's control answers that."""
        same = all(
            new.head_factor == old.head_factor for old, new in zip(self.station.units, station.units, strict=True)
        )
        if same or self.slows is None or self.shortens is None:
            return replace(self, station=station)
        phase, shares = with_other_heads(self.station, station, self.phases[0], self.shares, self.slows, self.shortens)
        return replace(self, station=station, phases=(phase,), shares=shares)

    def mean(self, values: Sequence[Values]) -> Array:
        return np.asarray(values[0] * self.shares)

    @cached_property
    def peak_power(self) -> Array:
        """The log does not show whether units that ran for part of a row ran together."""
        return self.power


@dataclass(frozen=True, eq=False)
class AsLogged:
    """`station` has the calibrated units with today's drives; `phase` and `shares` have a row for each of them.

    So have `slows` and `shortens`: the regimes in which a unit with more head would turn slower, or stop sooner.
    """

    station: Station
    demand: Demand
    regimes: Regimes
    need: Need
    phase: Phase
    shares: Array
    slows: Mask | None = None
    shortens: Mask | None = None

    @property
    def drives(self) -> list[str]:
        """The names of the units that run on a drive today."""
        return [unit.name for unit in self.station.units if unit.on_drive]

    @property
    def ran(self) -> Mask:
        """For each unit, whether the log shows it running."""
        return np.asarray(self.shares.any(axis=1))

    @cached_property
    def simulation(self) -> LogReplay:
        """The replay of these duties."""
        operation = LoggedOperation(self.station, self.need, (self.phase,), self.shares, self.slows, self.shortens)
        return LogReplay(Outcome(self.demand, self.regimes, operation))

    def outcome(self, station: Station | None = None) -> Outcome:
        """The logged duties on the units of `station` that have the same names; by default, as calibrated."""
        return self.simulation.outcome(station or self.station, self.demand)

    def anchored(self, varied: Station, calibrated: Station) -> Station:
        """`varied`, with each unit rescaled to give the head and draw the energy of `calibrated` at the logged duties.

        The log rules out any other values there, so curves and speed models can differ only away from them.
        """
        wanted = {unit.name: unit for unit in self.outcome(calibrated).operation.station.units}
        rows = {name: row for row, name in enumerate(wanted)}
        units = []
        for unit in varied.units:
            if unit.name not in rows or not (on := self.shares[rows[unit.name]] > 0).any():
                units.append(unit)
                continue
            row, target = rows[unit.name], wanted[unit.name]
            duty = self.phase.flows[row, on], self.phase.speeds[row, on]
            hours = (self.shares[row] * self.regimes.demand.hours)[on]
            today = replace(unit, on_drive=target.on_drive)
            head = float(target.running_pump.head(*duty) @ hours / (today.running_pump.head(*duty) @ hours))
            shafts = [float(each.shaft_power(*duty, varied.density) @ hours) for each in (today, target)]
            wear = unit.wear_factor * shafts[0] / shafts[1]
            units.append(replace(unit, pump=unit.pump.scaled(head=head, efficiency=head), wear_factor=wear))
        return replace(varied, units=tuple(units))
