"""Settling what a log does not say about itself, by the reading of it that best explains the power.

Only the rows for fitting are passed in.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.capacity import Capacity
from modeling.logs.duties import Duties, Habits
from modeling.logs.meters import power_ratios, station_meter, typical
from modeling.logs.reading import is_logged, read_duties
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.robust import MIN_ROWS
from modeling.logs.rows import level_of
from modeling.stations.station import Station

_STRONG_GAIN = 0.5  # a control other than speed control must cut the error to this share
_STAGING_GAIN = 0.7  # the same for starting units before their maximum flow
_CLEAR_GAIN = 0.9  # the same for any other control, fewer VFDs, or added friction
_ANY_GAIN = 0.999  # the same for the way in which the logger writes its rows
_LEAST_RATIO = 0.99  # units do not draw much less than this share of their data sheets' power
_LEAST_LOGGED_RATIO = 0.95  # with each unit's running known, its tolerance and its meters' need not be mistrusted
_PENALTY_PER_RATIO = 20  # a reading that needs 1 % less than that counts as 20 % worse
_STAGING_GRIDS = ((0.1, 6), (0.02, 3))  # (step, steps each way): coarse, then fine
_MIN_START_LOAD = 0.35  # the lowest share of maximum flow at which the next unit starts
_METER_ERROR = 0.06  # two flow meters may differ by this share
_SURE_SPILL = 0.15  # but hardly by this one
_SLIVER_SHARE = 0.85  # a unit that always fills more of a row than this does not cycle within rows
_FRICTION_STEPS = 6  # resistances tried in each round
_FRICTION_ROUNDS = 3  # each round closes in on the best of the one before


@dataclass(frozen=True, eq=False)
class Interpretation:
    """One way to read a log, and the duties that follow from it.

    `error` is its mean miss of the metered power [kW], raised where it needs units to beat their data sheets.
    """

    station: Station
    habits: Habits
    duties: Duties
    error: float


def interpret(stations: Sequence[Station], log: StationLog, order: tuple[str, ...]) -> Interpretation:
    """The reading of a log, as to control, staging and VFDs, that best explains its metered power.

    `stations` differ in their drives, the likeliest first. Friction is added where the power shows some.
    """
    best, *others = (_interpreted(station, log, order) for station in stations)
    for other in others:
        best = _better(best, other, _CLEAR_GAIN)
    return _tried(best.station, log, replace(best.habits, spills=True)) if _spills(best.duties, log) else best


def _spills(duties: Duties, log: StationLog) -> bool:
    """Whether the units' meters show more than the station's, by a share that no error of scale or zero explains."""
    if log.total_flow_m3h is None or not any(unit.flow_m3h is not None for unit in log.units.values()):
        return False
    rows = duties.settled & (duties.flow > 0) & (log.total_flow_m3h > 0)
    if rows.sum() < MIN_ROWS:
        return False
    least, usual, most = np.quantile(1 - log.total_flow_m3h[rows] / duties.flow[rows], [0.1, 0.5, 0.9])
    return bool(least > -_METER_ERROR and usual > _METER_ERROR and (most - least > _METER_ERROR or usual > _SURE_SPILL))


def _interpreted(station: Station, log: StationLog, order: tuple[str, ...]) -> Interpretation:
    controls = _possible_controls(station, log)
    best, *others = (_under(station, log, Habits(control, order), len(controls) > 1) for control in controls)
    for other in others:
        # A drive is seldom fitted and then left at full speed.
        is_unlikely = best.habits.control == "speed" or _barely_cycles(other)
        best = _better(best, other, _STRONG_GAIN if is_unlikely else _CLEAR_GAIN)
    return best


def _barely_cycles(reading: Interpretation) -> bool:
    """Units that stand for a sliver of each row only smooth the flow meter's noise, which looks like a better fit."""
    shares = reading.duties.shares[reading.duties.running]
    return reading.habits.control == "cycle" and len(shares) > 0 and bool(np.quantile(shares, 0.1) > _SLIVER_SHARE)


def _with_logger_habits(best: Interpretation, log: StationLog) -> Interpretation:
    if any(is_logged(log, unit) for unit in best.station.units):
        best = _better(best, _tried(best.station, log, replace(best.habits, averaged=False)), _ANY_GAIN)
        best = _better(best, _tried(best.station, log, replace(best.habits, dips=False)), _ANY_GAIN)
        best = _better(best, _tried(best.station, log, replace(best.habits, idle=True)), _ANY_GAIN)
    return best


def _under(station: Station, log: StationLog, habits: Habits, inferred: bool) -> Interpretation:
    """The best staging and friction for one control. Each shifts the other, so staging is tried again."""
    if habits.control == "cycle":
        station = _through_busiest_rows(station, log, habits)
    best = _with_staging(_tried(station, log, habits), log)
    if inferred and habits.control in {"speed", "cycle"}:
        rough = _with_friction(best, log)
        if rough is not best:
            best = _better(best, _with_staging(rough, log), _CLEAR_GAIN)
    return _with_logger_habits(best, log)


def _through_busiest_rows(station: Station, log: StationLog, habits: Habits) -> Station:
    """The friction that a gauge shows in the rows of most flow, which are the nearest to running throughout."""
    system = station.system
    if system.resistance or not system.static_head_m or log.head_m is None:
        return station
    flow, head = read_duties(station, log, habits).flow, log.head_m + level_of(log)
    rows = (flow > 0) & (head > 0)
    if not rows.any():
        return station
    rows &= flow >= np.quantile(flow[rows], 0.95)
    friction = float(np.median((head[rows] - system.static_head_m) / flow[rows] ** system.exponent))
    return replace(station, system=replace(system, resistance=max(friction, 0.0)))


def _with_staging(plain: Interpretation, log: StationLog) -> Interpretation:
    """Many stations start the next unit well before those running reach their maximum flow."""
    if plain.habits.control == "cycle" or any(is_logged(log, unit) for unit in plain.station.units):
        return plain
    best = plain
    for step, count in _STAGING_GRIDS:
        centre = best.habits.staging
        for share in centre + step * np.arange(-count, count + 1):
            if _MIN_START_LOAD <= share <= 1 and share != centre:
                best = _better(best, _tried(plain.station, log, replace(plain.habits, staging=float(share))), 1.0)
    return _better(plain, best, _STAGING_GAIN)


def _possible_controls(station: Station, log: StationLog) -> list[str]:
    """The most usual comes first. Where every unit's speed is logged, the control makes no difference."""
    untimed = [
        unit
        for unit in station.units
        if log.units.get(unit.name, UnitLog()).speed is None
        and (is_logged(log, unit) or log.total_flow_m3h is not None)
    ]
    controls = ["speed"] if any(unit.on_drive for unit in untimed) or not untimed else []
    if untimed:
        controls += ["throttle", "cycle"]
    if not any(is_logged(log, unit) for unit in station.units) and not station.in_series:
        controls.append("bypass")
    return controls


def _tried(station: Station, log: StationLog, habits: Habits) -> Interpretation:
    duties = read_duties(station, log, habits)
    powers = duties.powers(station)
    ratios, counts = power_ratios(station, log, duties, powers)
    meter = station_meter(station, log, duties)
    ratios = typical(ratios, station, counts)
    errors = np.abs((ratios * meter.units) @ powers - meter.readings)
    if np.isnan(errors).all():
        return Interpretation(station, habits, duties, np.inf)
    least = _LEAST_LOGGED_RATIO if any(is_logged(log, unit) for unit in station.units) else _LEAST_RATIO
    penalty = 1 + _PENALTY_PER_RATIO * max(0.0, least - float(ratios.mean()))
    return Interpretation(station, habits, duties, penalty * float(np.nanmean(errors)))


def _better(usual: Interpretation, other: Interpretation, gain: float) -> Interpretation:
    return other if other.error < gain * usual.error else usual


def _with_friction(plain: Interpretation, log: StationLog) -> Interpretation:
    """Try frictions up to the most that still lets the station give the log's top flow, ever more closely."""
    station, system = plain.station, plain.station.system
    top_flow = float(np.quantile(np.nan_to_num(plain.duties.flow), 0.99))
    if system.resistance or log.head_m is not None or top_flow <= 0:
        return plain
    top_head = Capacity.of(station).head(np.ones(len(station.units), dtype=bool), top_flow)
    low, high = 0.0, (top_head - system.static_head_m + level_of(log).max()) / top_flow**system.exponent
    best = plain
    for _ in range(_FRICTION_ROUNDS if high > 0 else 0):
        for resistance in np.linspace(low, high, _FRICTION_STEPS + 1)[1:]:
            rough = replace(station, system=replace(system, resistance=float(resistance)))
            best = _better(best, _tried(rough, log, plain.habits), 1.0)
        step, found = (high - low) / _FRICTION_STEPS, best.station.system.resistance
        low, high = max(found - step, 0.0), min(found + step, high)
    return best
