"""The replay of a log: each unit repeats its logged flows and speeds."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.physics import Array
from modeling.simulation.base import Simulation
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import FLOW, Trials
from modeling.stations.station import Station


@dataclass(frozen=True, eq=False)
class LogReplay(Simulation):
    """The `logged` duties, on whichever units have the same names. Today's drives stay, and so does the demand."""

    logged: Outcome

    is_logged = True

    def outcome(self, station: Station, demand: Demand) -> Outcome:
        operation, others = self.logged.operation, {unit.name: unit for unit in station.units}
        units = tuple(replace(others.get(unit.name, unit), on_drive=unit.on_drive) for unit in operation.station.units)
        return replace(self.logged, operation=replace(operation, station=replace(operation.station, units=units)))

    def trials(self, station: Station, digest: Digest, factors: Array, static_head: Array) -> Trials:
        """The meter has settled the power, so it is the same in every trial."""
        outcome = self.outcome(station, digest.billing.demand)
        operation, delivered = outcome.operation, digest.demand.flow_m3h * factors[:, [FLOW]]
        power = np.broadcast_to(digest.mean(outcome.by_step(operation.power)), delivered.shape)
        return Trials(digest, power, power, delivered, operation, operation.unit_power @ outcome.hours, outcome.hours)
