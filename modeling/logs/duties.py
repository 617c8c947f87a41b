"""What each unit did in each row of a log."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.logs.records import StationLog
from modeling.logs.rows import bridged, interpolated, level_of
from modeling.physics import Array, Mask, Values, ratio
from modeling.stations.station import Station
from modeling.stations.system import System


@dataclass(frozen=True)
class Habits:
    """What a log does not say about itself.

    `control` is how units are run where their speed or flow is not logged. Those with no readings start in `order`,
    each when the others pass `staging` of their maximum flow. In an `averaged` log a row is a mean over its interval,
    so that a start or a stop fills only part of it. With `dips`, so does a speed too low to lift the static head.
    Where units `idle`, one that turns without flow is running; otherwise its frequency is just a set-point.
    Where the station `spills`, what the units give above its total flow returns through a bypass.
    """

    control: str = "speed"
    order: tuple[str, ...] = ()
    staging: float = 1.0
    averaged: bool = True
    dips: bool = True
    idle: bool = False
    spills: bool = False


@dataclass(frozen=True, eq=False)
class Duties:
    """What each unit did in each row of a log: the share of the row that it ran, its flow and its speed.

    The arrays have a row for each unit and a column for each row of the log. Flows [m³/h] and speeds [share of rated]
    hold while the unit runs.

    `steady` duties last the whole row and come from real readings. `observed` ones have a known flow and speed, and
    so tell the head without any assumption about the system. `doubtful` ones lack a reading that is usually there.
    `flow` is what the station delivered, and NaN where the log does not tell.
    """

    shares: Array
    flows: Array
    speeds: Array
    steady: Mask
    observed: Mask
    doubtful: Mask
    flow: Array

    @classmethod
    def idle(cls, units: int, rows: int) -> Self:
        """All units off in every row, ready to be filled in."""
        shares, flows, speeds = np.zeros((3, units, rows))
        steady, observed, doubtful = np.zeros((3, units, rows), dtype=bool)
        return cls(shares, flows, speeds, steady, observed, doubtful, np.zeros(rows))

    @property
    def running(self) -> Mask:
        """Which units run for any part of each row."""
        return self.shares > 0

    @property
    def settled(self) -> Mask:
        """The rows in which something runs, and all that runs is steady."""
        running = self.running
        return np.asarray(running.any(axis=0) & (self.steady | ~running).all(axis=0) & ~self.doubtful.any(axis=0))

    def pumped(self, station: Station) -> Array:
        """The mean flow through the station's pumps in each row [m³/h], bypassed flow included."""
        flow = (self.shares * self.flows).sum(axis=0)
        return np.asarray(flow * ratio(self.shares.max(axis=0), self.shares.sum(axis=0)) if station.in_series else flow)

    def flow_while_pumping(self, station: Station) -> Array:
        """The station's flow [m³/h] while any unit runs: above the mean in a row for a part of which none ran."""
        shares = self.shares.max(axis=0) if station.in_series else self.shares.sum(axis=0).clip(max=1)
        return ratio(np.nan_to_num(self.flow), shares)

    def powers(self, station: Station) -> Array:
        """Each unit's mean electrical power over each row [kW]."""
        powers = np.zeros(self.shares.shape)
        for row, (unit, on) in enumerate(zip(station.units, self.running, strict=True)):
            powers[row, on] = unit.power(self.flows[row, on], self.speeds[row, on], station.density)
        return powers * self.shares

    def heads(self, station: Station) -> Array:
        """The head [m] that each unit's curve gives at its flow and speed."""
        heads = np.zeros(self.shares.shape)
        for row, (unit, on) in enumerate(zip(station.units, self.running, strict=True)):
            heads[row, on] = unit.running_pump.head(self.flows[row, on], self.speeds[row, on])
        return heads

    def given_head(self, station: Station, heads: Array) -> Array:
        """The head [m] that the pumped flow received, from the units' own `heads` [m] weighted by their flows."""
        return ratio((self.shares * self.flows * heads).sum(axis=0), self.pumped(station))


def expected_head(system: System, log: StationLog, flow: Values) -> Array:
    """The head [m] in each row: as logged, or else the system curve's at `flow` [m³/h] less the suction level."""
    on_system = np.maximum(system.head(flow) - level_of(log), 0.0)
    if log.head_m is None or np.isnan(log.head_m).all():
        return np.asarray(on_system)
    # Across a long blank, the system curve says more than the readings at its ends.
    logged = bridged(log.head_m, log.hours)
    return np.maximum(np.where(np.isnan(logged), on_system + interpolated(logged - on_system), logged), 0.0)
