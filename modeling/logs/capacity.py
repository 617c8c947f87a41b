"""The most head that a set of units can give at a flow."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.physics import Array, Mask, Values
from modeling.stations.arrangements import arrangement
from modeling.stations.station import Station

_POINTS = 4097


@dataclass(frozen=True, eq=False)
class Capacity:
    """What each unit adds at top speed, at rising values of what the units share."""

    shared: Array
    parts: Array
    in_series: bool

    @classmethod
    def of(cls, station: Station) -> Self:
        pumps = [(unit.running_pump, unit.max_speed) for unit in station.units]
        if station.in_series:
            top = max(pump.moved(pump.reference.end_flow, speed)[0] for pump, speed in pumps)
        else:
            top = max(pump.moved(pump.reference.peak_flow, speed)[1] for pump, speed in pumps)
        shared, whole = np.linspace(0, top, _POINTS), arrangement(station)
        return cls(shared, whole.parts(whole.max_speeds, shared), station.in_series)

    def head(self, units: Mask, flow: Values) -> Values:
        added = self.parts[units].sum(axis=0)
        if self.in_series:
            return np.interp(flow, self.shared, added)
        return np.interp(flow, added[::-1], self.shared[::-1])

    def heads(self, running: Mask, flow: Array) -> Array:
        """For each column of `running`, with its own flow."""
        sets = set_numbers(running)
        order = np.argsort(sets, kind="stable")
        heads = np.empty(len(flow))
        for rows in np.split(order, np.flatnonzero(np.diff(sets[order])) + 1):
            heads[rows] = self.head(running[:, rows[0]], flow[rows])
        return heads


def set_numbers(running: Mask) -> Array:
    """A number for each column, equal where the same units run."""
    return np.asarray(2.0 ** np.arange(len(running)) @ running)
