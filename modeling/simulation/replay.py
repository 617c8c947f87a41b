"""The replay of a log: each unit repeats its logged flows and speeds."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from modeling.physics import Array
from modeling.simulation.base import Simulation
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import FLOW, Trials
from modeling.stations.station import Station


class RepeatedOperation(Operation, ABC):
    """An operation that knows how its own control answers a change of units."""

    @abstractmethod
    def on(self, station: Station) -> Operation:
        """The same work by the units of `station`, which stand in the same order."""


@dataclass(frozen=True, eq=False)
class LogReplay(Simulation):
    """The `logged` duties, on whichever units have the same names. Today's drives stay, and so does the demand."""

    logged: Outcome

    is_logged = True

    def outcome(self, station: Station, demand: Demand) -> Outcome:
        operation, others = self.logged.operation, {unit.name: unit for unit in station.units}
        units = tuple(replace(others.get(unit.name, unit), on_drive=unit.on_drive) for unit in operation.station.units)
        changed = replace(operation.station, units=units)
        if isinstance(operation, RepeatedOperation):
            return replace(self.logged, operation=operation.on(changed))
        return replace(self.logged, operation=replace(operation, station=changed))

    def trials(self, station: Station, digest: Digest, factors: Array, static_head: Array) -> Trials:
        """The meter has settled the power, so it is the same in every trial."""
        outcome = self.outcome(station, digest.billing.demand)
        operation, delivered = outcome.operation, digest.demand.flow_m3h * factors[:, [FLOW]]
        power = np.broadcast_to(digest.mean(outcome.by_step(operation.power)), delivered.shape)
        return Trials(digest, power, power, delivered, operation, operation.unit_power @ outcome.hours, outcome.hours)
