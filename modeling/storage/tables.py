"""Flow and power against the level, for each setting of the units' speeds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Mask
from modeling.simulation.demand import Demand
from modeling.simulation.limits import inside_limits
from modeling.simulation.operation import Operation
from modeling.simulation.regimes import need_of
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Phase
from modeling.stations.station import Station
from modeling.stations.strain import strain
from modeling.storage.tank import Tank

LEVELS = 33
"""How many levels a table has, unless another number is asked for."""


def start_lift(station: Station) -> float:
    """What the storage's start level adds to the static head [m]. The station's system curve holds that already."""
    return float(station.storage.lift(station.storage.start_level)) if station.storage else 0.0


def run_unthrottled(station: Station, speeds: Array, lifts: Array) -> Operation:
    """The station where it meets its system curve, with a regime for each column of `speeds` [share of rated].

    `speeds` has a row for each unit, and zero for one that is stopped. `lifts` [m] add to the static head
    at level zero.
    """
    count, lifts = len(lifts), lifts - start_lift(station)
    need = need_of(Demand(np.zeros(count), np.ones(count), head_offset_m=lifts), station.system)
    phase = Phase.idle(len(station.units), count)
    sets = 2 ** np.arange(len(station.units)) @ (speeds > 0)
    for code in np.unique(sets[sets > 0]):
        columns = np.flatnonzero(sets == code)
        rows = np.flatnonzero(speeds[:, columns[0]])
        cells = np.ix_(rows, columns)
        met = arrangement(station, [station.units[row] for row in rows]).on_system(speeds[cells], need[columns])
        phase.speeds[cells], phase.flows[cells], phase.heads[cells] = met.speeds, met.flows, met.heads
    flow = arrangement(station).delivered(phase)
    delivered = need_of(Demand(flow, np.ones(count), head_offset_m=lifts), station.system)
    from_a_well = station.storage is not None and station.storage.side == "suction"
    return Operation(station, delivered, (phase,), suction_rise=-lifts if from_a_well else 0.0)


@dataclass(frozen=True, eq=False)
class DutyTable:
    """The station's duty for each setting, a column of `speeds` [share of rated], at rising `reserves` [m³].

    The reserves run from zero to the tank's capacity, at even steps of level. `flow`, `power` and `inside` have a row
    for each setting and a column for each reserve; between two reserves, flow and power are taken as straight.
    """

    speeds: Array
    reserves: Array
    operation: Operation

    @classmethod
    def of(cls, station: Station, tank: Tank, speeds: Array, levels: int = LEVELS) -> Self:
        """The table of these settings. `speeds` has a row for each unit, and zero for one that is stopped."""
        grid = np.linspace(tank.min_level, tank.max_level, levels)[:: tank.sign]
        lifts = np.tile(tank.lift(grid), speeds.shape[1])
        return cls(speeds, tank.reserve(grid), run_unthrottled(station, np.repeat(speeds, levels, axis=1), lifts))

    @cached_property
    def flow(self) -> Array:
        """The station's flow [m³/h]."""
        return self.operation.need.flow.reshape(-1, len(self.reserves))

    @cached_property
    def power(self) -> Array:
        """The station's electrical power [kW]."""
        return self.operation.power.reshape(-1, len(self.reserves))

    @cached_property
    def inside(self) -> Mask:
        """Where every running unit delivers, between its minimum and its maximum flow."""
        return inside_limits(self.operation).reshape(-1, len(self.reserves))

    @cached_property
    def strained(self) -> Mask:
        """Where a running unit is overloaded or short of NPSH."""
        operation = self.operation
        return (
            strain(operation.station, operation.phases[0], operation.suction_rise).reshape(-1, len(self.reserves)) > 0
        )
