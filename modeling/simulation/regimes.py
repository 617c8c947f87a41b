"""A long demand condensed into the regimes that are worth solving."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from modeling.physics import Array, Index, ratio
from modeling.simulation.demand import Demand
from modeling.stations.duty import Need
from modeling.stations.system import System

_CONDENSED: WeakKeyDictionary[Demand, dict[int, "Regimes"]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Regimes:
    """The steady states that are solved in place of a demand's steps.

    `demand` has one step for each regime; `of_step` gives the regime of each step of the original.
    """

    demand: Demand
    of_step: Index

    def total(self, step_values: Array) -> Array:
        """The sum over each regime's steps."""
        return np.bincount(self.of_step, step_values, len(self.demand.hours)).astype(float)


def need_of(demand: Demand, system: System) -> Need:
    """The flow [m³/h] and head [m] needed at each step: the demand's own head, or else the system curve's."""
    if demand.head_m is not None:
        return Need(demand.flow_m3h, demand.head_m + system.shift_m)
    offset = np.zeros(len(demand.hours)) if demand.head_offset_m is None else demand.head_offset_m
    static_head = offset + system.static_head_m + system.shift_m
    return Need(demand.flow_m3h, static_head, system.resistance, system.exponent, system.bend)


def as_given(demand: Demand) -> Regimes:
    """One regime for each step of the demand, with none merged."""
    steps = Demand(demand.flow_m3h, demand.hours, demand.head_m, demand.head_offset_m)
    return Regimes(steps, np.arange(len(demand.hours)))


def condense(demand: Demand, limit: int) -> Regimes:
    """At most `limit` regimes. Steps with nearly the same flow and head are solved once, at their mean.

    Hours and volume are kept exactly, and steps with no flow stay apart from the rest.
    """
    if len(demand.hours) <= limit:
        return as_given(demand)
    known = _CONDENSED.setdefault(demand, {})
    if limit not in known:
        known[limit] = _merged(demand, _cells(demand, limit))
    return known[limit]


def _cells(demand: Demand, limit: int) -> Index:
    """Each step's cell on the finest grid that has no more than `limit` cells in use."""
    heads = demand.head_offset_m if demand.head_m is None else demand.head_m
    varying = heads is not None and np.ptp(heads) > 0
    rows, columns = (2048, 512) if varying else (2**16, 1)
    fine = _steps_of(demand.flow_m3h, rows) * columns
    if heads is not None and varying:
        fine += _steps_of(heads, columns)
    fine[demand.flow_m3h == 0] = rows * columns
    used = np.flatnonzero(np.bincount(fine))
    row, column = np.divmod(used, columns)
    coarseness = 1.0
    while True:
        coarse = np.where(row == rows, -1, row // coarseness * columns + column // coarseness)
        cells, cell_of_used = np.unique(coarse, return_inverse=True)
        if len(cells) <= max(limit, 2):
            break
        coarseness *= max(1.1, (len(cells) / limit) ** (0.5 if varying else 1))
    lookup = np.zeros(rows * columns + 1, dtype=np.intp)
    lookup[used] = cell_of_used
    return lookup[fine]


def _steps_of(values: Array, count: int) -> Index:
    low, high = values.min(), values.max()
    return ((values - low) * ((count - 1) / (high - low or 1.0))).astype(np.intp)


def _merged(demand: Demand, of_step: Index) -> Regimes:
    hours = np.bincount(of_step, demand.hours).astype(float)

    def mean(values: Array) -> Array:
        return ratio(np.bincount(of_step, values * demand.hours), hours)

    heads, offsets = (None if each is None else mean(each) for each in (demand.head_m, demand.head_offset_m))
    return Regimes(Demand(mean(demand.flow_m3h), hours, heads, offsets), of_step)
