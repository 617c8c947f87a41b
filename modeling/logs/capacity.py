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
    """The most that each unit can add, at its top speed.

    In parallel, `parts` are flows [m³/h] at the rising heads [m] of `shared`; in series, heads at rising flows.
    """

    shared: Array
    parts: Array
    in_series: bool

    @classmethod
    def of(cls, station: Station) -> Self:
        """The table for all the units of a station."""
        pumps = [(unit.bare_pump, unit.max_speed) for unit in station.units]
        if station.in_series:
            top = max(pump.moved(pump.reference.end_flow, speed)[0] for pump, speed in pumps)
        else:
            top = max(pump.moved(pump.reference.peak_flow, speed)[1] for pump, speed in pumps)
        shared, whole = np.linspace(0, top, _POINTS), arrangement(station)
        return cls(shared, whole.parts(whole.max_speeds, shared), station.in_series)

    def head(self, units: Mask, flow: Values) -> Values:
        """The highest head [m] that these units together give at a flow [m³/h]."""
        added = self.parts[units].sum(axis=0)
        if self.in_series:
            return np.interp(flow, self.shared, added)
        return np.interp(flow, added[::-1], self.shared[::-1])

    def heads(self, running: Mask, flow: Array) -> Array:
        """The highest head [m] of the set in each column of `running`, at that column's flow [m³/h]."""
        sets = set_numbers(running)
        order = np.argsort(sets, kind="stable")
        heads = np.empty(len(flow))
        for rows in np.split(order, np.flatnonzero(np.diff(sets[order])) + 1):
            heads[rows] = self.head(running[:, rows[0]], flow[rows])
        return heads


def set_numbers(running: Mask) -> Array:
    """A number for each column, equal where the same units run."""
    return np.asarray(2.0 ** np.arange(len(running)) @ running)
