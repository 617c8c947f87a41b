"""The system curve, and each unit's head against its data sheet.

A unit's curve gives a head at its logged flow and speed. Times the unit's head factor, that is the logged head; with
none logged and no valve in the way, it is the system's, H_s − level + S·Q².
"""

from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.duties import Duties
from modeling.logs.head_evidence import HeadEvidence, gauge_of, system_through
from modeling.logs.records import StationLog
from modeling.logs.robust import MIN_ROWS, spread
from modeling.logs.rows import level_of
from modeling.logs.valves import THROTTLED_GAP, Trace, gauge_sides, needed_systems
from modeling.physics import Array, Mask
from modeling.stations.station import Station
from modeling.stations.system import System

VARYING_SPEED = 0.02  # speeds that differ by more than this share of rated speed show a VFD at work
_ENOUGH_ROWS = 20  # rows of one kind that are enough to judge by
_MOST_LOST_HEAD = 0.15  # the share of its head that a pump may have lost without anyone noticing
_CYCLING_STARTS = 4  # a station with this many starts, or rows that a unit only partly fills, runs on and off


@dataclass(frozen=True, eq=False)
class HeadFit:
    """The system curve that a log shows, and each unit's head as a share of its data sheet's.

    `factors` are NaN where unknown, and `gauged` where a gauge shows them. A unit regulates the flow when it runs
    above its `regulating_speeds`. At a station that runs `on_and_off`, more head means more flow for a shorter time.

    At a `throttled` station, rows that no unit regulates needed less head than the pumps gave: the logged head where
    the gauge is `behind_valve`, and otherwise the system's. `scatter` is how far the units' heads stray from the fit,
    as a share of the head. `others` are the other fits that the log allows. With no gauge, one duty point cannot
    show lost head, and `if_worn` is the fit in which the pumps have lost much of it.
    """

    system: System
    factors: Array
    regulating_speeds: Array
    throttled: bool = False
    behind_valve: bool = False
    scatter: float = 0.0
    gauged: bool = False
    on_and_off: bool = False
    others: tuple["HeadFit", ...] = ()
    if_worn: "HeadFit | None" = None

    def regulated(self, duties: Duties) -> Mask:
        """The rows in which some unit regulates the flow by its speed."""
        return np.asarray((duties.speeds > self.regulating_speeds[:, None]).any(axis=0))


def fit_heads(station: Station, log: StationLog, duties: Duties, system_is_given: bool) -> HeadFit:
    """Fit the system curve and each unit's head factor to a log, and tell whether a valve throttles.

    Logged head is used where there is any; otherwise the head comes from the units' curves.
    """
    log = _gauged_in_whole_rows(log, duties) if system_is_given else log
    blank = HeadFit(station.system, np.full(len(station.units), np.nan), _regulating_speeds(duties))
    rows, unregulated = _telling_rows(log, duties, blank)
    evidence = HeadEvidence.of(station, log, duties, rows)
    given, by_speed = station.system if system_is_given else None, bool(rows.any()) and not (rows & unregulated).any()
    flow, gauge = duties.flow_while_pumping(station), gauge_of(log)

    def trace_of(flows: Array, heads: Array) -> Trace:
        unit_flows, slowed = duties.flows[duties.running & rows], _is_slowed(station, duties)
        return Trace(flows, heads, unit_flows, _cycles(duties), _run_hours(duties, log), slowed)

    if (gauge[rows] > 0).sum() >= MIN_ROWS:
        trace = trace_of(flow[rows], (gauge + level_of(log))[rows])
        fits = _by_gauge(blank, evidence, trace, given, by_speed)
    elif len(evidence) >= MIN_ROWS:
        trace = trace_of(evidence.flow, evidence.head() + evidence.level)
        fits = _by_curves(blank, evidence, trace, given, by_speed)
    else:
        heads = duties.given_head(station, duties.heads(station)) + level_of(log)
        fits = _unseen(blank, trace_of(flow[rows], heads[rows]))
    if by_speed and not fits[0].throttled:
        rest = HeadEvidence.of(station, log, duties, unregulated)
        fits = [replace(fit, throttled=_valve_takes_over(fit, rest)) for fit in fits]
    return replace(fits[0], others=tuple(fits[1:]))


def refit_factors(fit: HeadFit, station: Station, log: StationLog, duties: Duties) -> Array:
    """The head factors in another part of the log, against the same gauge or system curve; NaN where unknown."""
    if np.isnan(fit.factors).all():
        return fit.factors
    log = _gauged_in_whole_rows(log, duties)
    rows = _telling_rows(log, duties, fit)[0]
    expected = np.nan_to_num(fit.factors, nan=float(np.nanmean(fit.factors)))
    if fit.gauged:
        evidence = HeadEvidence.of(station, log, duties, rows & (gauge_of(log) > 0))
        return evidence.factors_for(evidence.gauge, expected)
    evidence = HeadEvidence.of(station, log, duties, rows & (fit.regulated(duties) | (not fit.throttled)))
    return evidence.factors_for(fit.system.head(evidence.flow) - evidence.level, expected)


def _gauged_in_whole_rows(log: StationLog, duties: Duties) -> StationLog:
    """A mean over a start or a stop is not the head at which the unit ran."""
    return replace(log, head_m=np.where(((duties.shares > 0) & (duties.shares < 1)).any(axis=0), np.nan, gauge_of(log)))


def _telling_rows(log: StationLog, duties: Duties, fit: HeadFit) -> tuple[Mask, Mask]:
    """The rows to fit, which are those that a drive regulates if they are enough; and the rows that none does."""
    usable = duties.settled & (duties.flow > 0)
    if usable.sum() < min(_ENOUGH_ROWS, (duties.flow > 0).sum() / 4):
        # Units that start and stop within nearly every row leave nothing better.
        usable = (duties.flow > 0) & ~duties.doubtful.any(axis=0)
    if (gauged := usable & (gauge_of(log) > 0)).sum() >= MIN_ROWS:
        usable = gauged
    regulated = fit.regulated(duties) & usable
    enough = regulated.sum() >= min(_ENOUGH_ROWS, max(MIN_ROWS, usable.sum() / 2))
    return regulated if enough else usable, usable & ~regulated


def _regulating_speeds(duties: Duties) -> Array:
    """Just above its lowest speed, at which a valve may take over, for each unit whose speed varies."""
    lowest = np.full(len(duties.speeds), np.inf)
    for row, (speeds, steady) in enumerate(zip(duties.speeds, duties.steady, strict=True)):
        if steady.sum() >= MIN_ROWS and np.ptp(np.quantile(speeds[steady], [0.02, 0.98])) > VARYING_SPEED:
            lowest[row] = np.quantile(speeds[steady], 0.02) + VARYING_SPEED / 2
    return lowest


def _cycles(duties: Duties) -> bool:
    shares = duties.shares[:, ~np.isnan(duties.flow)]
    starts = (shares[:, 1:] > 0) & (shares[:, :-1] == 0)
    return bool(max(starts.sum(), ((shares > 0) & (shares < 1)).sum() / 2) >= _CYCLING_STARTS)


def _run_hours(duties: Duties, log: StationLog) -> float:
    starts = np.count_nonzero(np.diff(duties.running, prepend=False) & duties.running)
    return float(((duties.shares == 1) @ log.hours).sum() / max(starts, 1))


def _is_slowed(station: Station, duties: Duties) -> bool:
    """Whether the drives mostly run below their top speed, by a speed that is known."""
    top = np.array([[unit.full_speed * unit.on_drive] for unit in station.units])
    known = duties.observed & duties.steady
    return bool((known & (duties.speeds < top - VARYING_SPEED)).sum() > known.sum() / 2)


def _by_gauge(
    blank: HeadFit, evidence: HeadEvidence, trace: Trace, given: System | None, by_speed: bool
) -> list[HeadFit]:
    system = system_through(blank.system, trace.flow, trace.head, hold_static=given is not None and not trace.ranges)
    fit, sides = replace(blank, system=system, factors=evidence.factors_for(evidence.gauge), gauged=True), [False]
    if len(evidence) >= MIN_ROWS:
        calibrated = evidence.head(fit.factors)
        fit = replace(fit, scatter=spread(calibrated / evidence.gauge))
        sides = gauge_sides(trace, evidence.head(), calibrated, evidence.gauge)
    if by_speed:
        return [fit]
    scatter = spread(trace.head - system.head(trace.flow)) / trace.head.mean()
    behind = [replace(blank, system=system, throttled=True, behind_valve=True)]
    ahead = _with_valves(fit, fit, trace, given, scatter)
    return [each for side in sides for each in (behind if side else ahead)]


def _by_curves(
    blank: HeadFit, evidence: HeadEvidence, trace: Trace, given: System | None, by_speed: bool
) -> list[HeadFit]:
    system, factors = evidence.system_and_factors(blank.system, trust_static=given is not None)
    heads = evidence.head(factors) + evidence.level
    scatter = spread(heads - system.head(trace.flow)) / trace.head.mean()
    # A steady head does not wander, however steep the system curve that is laid through it.
    fit = replace(blank, system=system, factors=factors, scatter=min(scatter, spread(heads) / trace.head.mean()))
    first, *others = [fit] if by_speed else _with_valves(fit, blank, trace, given, scatter)
    # Behind a valve lost head costs nothing, and a given friction or a range of flows shows it.
    is_hidden = (by_speed or trace.slowed or first.on_and_off) and not (trace.ranges or (given and given.resistance))
    return [replace(first, if_worn=_worn(first, trace, given)) if is_hidden else first, *others]


def _worn(fit: HeadFit, trace: Trace, given: System | None) -> HeadFit | None:
    """The pumps give less head at the same duty, and the system needs as much less. A given static head stays."""
    if fit.throttled or np.isnan(fit.factors).all():
        return None
    system, flow = fit.system, float(np.median(trace.flow))
    head, left = float(system.head(flow)), float(np.nanmean(fit.factors))
    kept = system.static_head_m if given else 0.0
    lost = min((1 - (1 - _MOST_LOST_HEAD) / left) * head, head - kept)
    if head <= 0 or lost <= 0:
        return None
    share = 1 - lost / (head - kept)
    lower = replace(
        system, static_head_m=kept + share * (system.static_head_m - kept), resistance=share * system.resistance
    )
    return replace(fit, system=lower, factors=fit.factors * (1 - lost / head))


def _with_valves(
    unthrottled: HeadFit, throttled: HeadFit, trace: Trace, given: System | None, scatter: float
) -> list[HeadFit]:
    """A fit for each thing that the system may need. Behind a valve, only a gauge shows the units' own heads."""
    unthrottled = replace(unthrottled, on_and_off=trace.cycles and not trace.valve_moves(scatter))
    fits = [
        unthrottled if system is None else replace(throttled, system=system, throttled=True)
        for system in needed_systems(trace, given, unthrottled.system, scatter, unthrottled.gauged)
    ]
    if given is None and not trace.ranges:
        # One duty point does not tell lift from friction.
        flow, head = float(np.median(trace.flow)), float(np.median(trace.head))
        fits.append(replace(unthrottled, system=System.through(head - abs(head) / 2, flow, head)))
    return fits


def _unseen(blank: HeadFit, trace: Trace) -> list[HeadFit]:
    """No row shows a head, so the system is as given. If that has no friction, it may have some."""
    fit = replace(blank, throttled=True)
    if fit.system.resistance or len(trace.flow) < MIN_ROWS or not trace.has_room_for_friction(fit.system):
        return [fit]
    return [fit, replace(fit, system=trace.roughest(fit.system))]


def _valve_takes_over(fit: HeadFit, unregulated: HeadEvidence) -> bool:
    """Whether a valve throttles when no drive regulates."""
    if len(unregulated) < _ENOUGH_ROWS:
        return False
    needed = fit.system.head(unregulated.flow) - unregulated.level
    return bool(np.quantile(1 - needed / np.maximum(unregulated.head(fit.factors), 1e-9), 0.75) > THROTTLED_GAP)
