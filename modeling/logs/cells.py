"""A long log merged into the regimes that are worth keeping apart."""

import numpy as np

from modeling.logs.as_logged import AsLogged
from modeling.logs.capacity import set_numbers
from modeling.logs.duties import Duties
from modeling.physics import Array, Index, Mask, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.regimes import Regimes, need_of
from modeling.stations.duty import Phase
from modeling.stations.station import Station

_FLOW_CELL = 0.005  # a long log is merged into cells of this share of the station's maximum flow
_SPEED_CELL = 0.02  # of this share of rated speed
_SHARE_CELL = 0.25  # and of this share of a row's length


class Cells:
    """Sums over the rows in which the same units did nearly the same. A short log keeps a cell for each row."""

    def __init__(self, station: Station, merge: bool) -> None:
        self._station, self._merge = station, merge
        flows = [unit.pump.max_flow for unit in self._station.units]
        self._flow_cell = _FLOW_CELL * (max(flows) if self._station.in_series else sum(flows))
        self._row_keys: list[Array] = []
        self._keys, self._sums = np.zeros(0), np.zeros((3 + 4 * len(flows), 0))

    def add(self, duties: Duties, heads: Array, needed: Array, hours: Array) -> None:
        """Take in further rows, with each unit's head [m], the needed head [m] and their lengths [h]."""
        flow, means = np.nan_to_num(duties.flow), duties.shares * duties.flows
        rates = [np.ones(len(flow)), flow, flow * needed]
        rates += [*duties.shares, *means, *(duties.shares * duties.speeds), *(means * heads)]
        self._row_keys.append(self._keys_of(duties, flow))
        self._keys, cell = np.unique(np.concatenate([self._keys, self._row_keys[-1]]), return_inverse=True)
        pairs = zip(self._sums, rates, strict=True)
        self._sums = np.array([np.bincount(cell, np.concatenate([old, rate * hours])) for old, rate in pairs])

    def _keys_of(self, duties: Duties, flow: Array) -> Array:
        if not self._merge:
            return np.arange(len(flow), dtype=float)
        count = duties.running.sum(axis=0)
        speed, share = (ratio(each.sum(axis=0), count) for each in (duties.speeds, duties.shares))
        keys = set_numbers(duties.running)
        for value, cell in ((flow, self._flow_cell), (speed, _SPEED_CELL), (share, _SHARE_CELL)):
            keys = keys * 1024 + np.minimum(np.ceil(value / cell), 1023)
        return keys

    def as_logged(self, demand: Demand, told: Mask) -> AsLogged:
        """The cells as the regimes of `demand`, whose steps are the rows that are `told`."""
        used = self._sums[0] > 0
        (hours, volume, lift), by_unit = self._sums[:3, used], self._sums[3:, used]
        running, volumes, speeds, lifts = np.split(by_unit, 4)
        flow, system = volume / hours, self._station.system
        offset = np.where(flow > 0, ratio(lift, volume) - system.head(flow), 0.0)
        of_step: Index = np.searchsorted(self._keys[used], np.concatenate(self._row_keys)[told])
        if demand.head_offset_m is not None:
            at_rest = np.bincount(of_step, demand.head_offset_m * demand.hours, len(hours)) / hours
            offset = np.where(flow > 0, offset, at_rest)
        regimes = Regimes(Demand(flow, hours, head_offset_m=offset), of_step)
        phase = Phase.of(ratio(speeds, running), ratio(volumes, running), ratio(lifts, volumes))
        return AsLogged(self._station, demand, regimes, need_of(regimes.demand, system), phase, running / hours)
