"""The whole log on the calibrated units: their power, and the head that any other scenario has to give.

That head is what the calibrated units gave in each row, less what a valve took. So whatever the model gets wrong in a
row, it gets wrong alike in every scenario, and the error shows neither as a saving nor as unmet demand.
"""

from dataclasses import dataclass, replace

import numpy as np

from modeling.controls.base import MAX_REGIMES
from modeling.logs.as_logged import AsLogged
from modeling.logs.calibration import StationCalibration
from modeling.logs.capacity import Capacity, set_numbers
from modeling.logs.duties import Duties, expected_head
from modeling.logs.meters import station_meter
from modeling.logs.reading import read_duties
from modeling.logs.records import StationLog
from modeling.logs.rows import chunks, level_of
from modeling.physics import Array, Index, Mask, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.regimes import Regimes, need_of
from modeling.stations.duty import Phase

# Keeps a set of units that just managed a row from failing it by rounding.
_CAPACITY_MARGIN = 2e-4
_FLOW_CELL = 0.005  # a long log is merged into cells of this share of the station's maximum flow
_SPEED_CELL = 0.02  # of this share of rated speed
_SHARE_CELL = 0.25  # and of this share of a row's length


@dataclass(frozen=True, eq=False)
class Replay:
    """A log run on the calibrated units: metered, predicted and data-sheet power [kW], and the demand it implies.

    The powers have a value for each row of the log, and cover the units that are `metered`.

    `metered_kw` is NaN where a row cannot be compared. Rows that are not `told`, having no flow reading at all, are
    left out of the demand.
    """

    as_logged: AsLogged
    told: Mask
    metered: Mask
    metered_kw: Array
    predicted_kw: Array
    data_sheet_kw: Array
    doubtful_hours: float


def replay(calibration: StationCalibration, log: StationLog) -> Replay:
    """Run the whole log on the calibrated units, for their power and the head that other scenarios must give."""
    station, capacity = calibration.likely, Capacity.of(calibration.cautious)
    cells = _Cells(calibration, merge=len(log.hours) > MAX_REGIMES)
    columns, doubtful_hours = [], 0.0
    for chunk in chunks(log):
        duties = read_duties(calibration.assumed, chunk, calibration.habits)
        meter, heads = station_meter(station, chunk, duties), duties.heads(station)
        told, flow = ~np.isnan(duties.flow), np.nan_to_num(duties.flow)
        needed = _needed_head(calibration, chunk, duties, duties.given_head(station, heads))
        needed = np.minimum(needed, capacity.heads(duties.running, flow) * (1 - _CAPACITY_MARGIN))
        offset = np.where(flow > 0, needed - station.system.head(flow), -level_of(chunk))
        cells.add(duties, heads, needed, chunk.hours * told)
        powers = (meter.units @ duties.powers(each) for each in (station, calibration.assumed))
        columns.append((duties.flow, offset, meter.readings, *powers))
        doubtful_hours += float(chunk.hours @ (duties.doubtful.any(axis=0) & told))
    flow, offset, metered, predicted, data_sheet = map(np.concatenate, zip(*columns, strict=True))
    told = ~np.isnan(flow)
    demand = Demand(flow[told], log.hours[told], head_offset_m=offset[told], starts=log.time[told])
    return Replay(cells.as_logged(demand, told), told, meter.units, metered, predicted, data_sheet, doubtful_hours)


def _needed_head(calibration: StationCalibration, log: StationLog, duties: Duties, given: Array) -> Array:
    fit, flow = calibration.heads, np.nan_to_num(duties.flow)
    # Pumping for part of a row meets more friction than its mean flow needs.
    unthrottled = given - (fit.system.head(duties.flow_while_pumping(calibration.likely)) - fit.system.head(flow))
    gauge = log if fit.behind_valve or not fit.throttled else replace(log, head_m=None)
    inferred = (duties.running & ~duties.observed & ~duties.doubtful).any(axis=0)
    limited = (fit.throttled | inferred) & ~fit.regulated(duties)
    return np.where(limited, np.minimum(given, expected_head(fit.system, gauge, flow)), unthrottled).clip(min=0)


class _Cells:
    """Sums over the rows in which the same units did nearly the same. A short log keeps a cell for each row."""

    def __init__(self, calibration: StationCalibration, merge: bool) -> None:
        self._station, self._merge = calibration.likely, merge
        flows = [unit.pump.max_flow for unit in self._station.units]
        self._flow_cell = _FLOW_CELL * (max(flows) if self._station.in_series else sum(flows))
        self._row_keys: list[Array] = []
        self._keys, self._sums = np.zeros(0), np.zeros((3 + 4 * len(flows), 0))

    def add(self, duties: Duties, heads: Array, needed: Array, hours: Array) -> None:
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
