"""Which units each power meter covers, and how much more than their curves they draw."""

from dataclasses import dataclass

import numpy as np

from modeling.logs.duties import Duties
from modeling.logs.reading import is_logged
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.robust import MIN_ROWS, robust_fit
from modeling.physics import Array, Mask
from modeling.stations.station import Station

_UNIT_TOLERANCE = 0.05  # the share by which units on one meter are expected to differ from each other
_RATIO_RANGE = (0.2, 5.0)  # the bounds of metered over modelled power
_MOSTLY_RUNNING = 0.3  # with too few steady rows, those are used that a unit fills by more than this share


@dataclass(frozen=True, eq=False)
class Meter:
    """A power meter: the units that it covers, and its readings [kW], NaN where the model cannot be compared."""

    units: Mask
    readings: Array


def station_meter(station: Station, log: StationLog, duties: Duties) -> Meter:
    """The sum of the units' own meters, or the station's where they leave a unit out."""
    own = _own_readings(station, log, duties)
    units = np.isin(np.arange(len(station.units)), list(own))
    unlogged = _unlogged(station, log)
    if log.total_power_kw is not None and not (units | _absent(station, log)).all():
        units, readings = np.ones(len(units), dtype=bool), log.total_power_kw
    else:
        units |= unlogged & (units & unlogged).any()
        readings = sum(own.values(), np.zeros(len(log.hours)) if own else np.full(len(log.hours), np.nan))
    return Meter(units, np.where(duties.doubtful[units].any(axis=0) | np.isnan(duties.flow), np.nan, readings))


def _unlogged(station: Station, log: StationLog) -> Mask:
    return np.array([not is_logged(log, unit) for unit in station.units])


def _absent(station: Station, log: StationLog) -> Mask:
    """The units whose work nothing in the log shows."""
    return _unlogged(station, log) & (log.total_flow_m3h is None)


def _own_readings(station: Station, log: StationLog, duties: Duties) -> dict[int, Array]:
    absent, own = _absent(station, log), {}
    for row, unit in enumerate(station.units):
        power = log.units.get(unit.name, UnitLog()).power_kw
        if power is not None and not absent[row]:
            stopped = ~duties.running[row] & is_logged(log, unit)
            own[row] = np.where(np.isnan(power) & stopped, 0.0, power)
    return own


def power_ratios(station: Station, log: StationLog, duties: Duties, powers: Array) -> tuple[Array, Array]:
    """Each unit's metered power over its modelled `powers` [kW], and the number of rows that this rests on.

    The ratio is NaN where the log cannot tell.
    """
    ratios, counts = np.full(len(powers), np.nan), np.zeros(len(powers))
    unlogged, whole = _unlogged(station, log), station_meter(station, log, duties)
    own = {row: readings for row, readings in _own_readings(station, log, duties).items() if not unlogged[row]}
    meters = [Meter(np.arange(len(powers)) == row, readings) for row, readings in own.items()]
    shared = whole.units & ~np.isin(np.arange(len(powers)), list(own))
    meters.append(Meter(shared, whole.readings - sum(own.values())))
    for meter in meters:
        rows = _rows_to_fit(meter, duties)
        # Which of the unlogged units ran is a guess, so they get one ratio between them.
        groups = [np.arange(len(powers)) == row for row in np.flatnonzero(meter.units & ~unlogged)]
        groups = [group for group in [*groups, meter.units & unlogged] if duties.running[group][:, rows].any()]
        if rows.sum() < MIN_ROWS or not groups:
            continue
        design = np.array([powers[group][:, rows].sum(axis=0) for group in groups]).T
        common = float(np.median(meter.readings[rows] / design.sum(axis=1)))
        fitted = robust_fit(design, meter.readings[rows], common, _UNIT_TOLERANCE * common)
        for group, value, count in zip(groups, fitted, (design > 0).sum(axis=0), strict=True):
            if count >= MIN_ROWS:
                ratios[group], counts[group] = np.clip(value, *_RATIO_RANGE), count
    return ratios, counts


def _rows_to_fit(meter: Meter, duties: Duties) -> Mask:
    """The steady rows; for a unit that never runs for long, those that it mostly fills."""
    running = duties.running[meter.units]
    metered = (meter.readings > 0) & running.any(axis=0) & ~duties.doubtful[meter.units].any(axis=0)
    steady = metered & (duties.steady[meter.units] | ~running).all(axis=0)
    if steady.sum() >= MIN_ROWS:
        return np.asarray(steady)
    return np.asarray(metered & ((duties.shares[meter.units] > _MOSTLY_RUNNING) | ~running).all(axis=0))


def typical(values: Array, station: Station, weights: Array) -> Array:
    """`values`, with each NaN replaced by the weighted mean over the units of the same pump, or else over all."""
    known = ~np.isnan(values)
    filled = values.copy()
    for row in np.flatnonzero(~known).tolist():
        peers = peers_of(station, row, known)
        filled[row] = np.average(values[peers], weights=weights[peers] + 1e-9) if peers.any() else 1.0
    return filled


def peers_of(station: Station, row: int, among: Mask) -> Mask:
    """Those of `among` that have the same pump as the unit in `row`; all of `among` if none has."""
    same = among & np.array([unit.pump.name == station.units[row].pump.name for unit in station.units])
    return same if same.any() else among
