"""The system curve, and each unit's head against its data sheet.

A unit's curve gives a head at its logged flow and speed. Times the unit's head factor, that is the logged head; with
none logged and no valve in the way, it is the system's, H_s − level + S·Q².
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.logs.duties import Duties
from modeling.logs.records import StationLog
from modeling.logs.robust import MIN_ROWS, robust_fit, spread
from modeling.logs.rows import level_of
from modeling.physics import Array, Index, Mask
from modeling.stations.station import Station
from modeling.stations.system import System

VARYING_SPEED = 0.02  # speeds that differ by more than this share of rated speed show a VFD at work
_ENOUGH_ROWS = 20  # rows of one kind that are enough to judge by
_FACTOR_TOLERANCE = 0.05  # how far a unit's head is expected to be off its data sheet, as a share
_FACTOR_RANGE = (0.6, 1.3)  # the bounds of a unit's head, as shares of its data sheet's
_UNEXPLAINED_GAP = 0.2  # a gap of a greater share of the head is more than wear and gauge error explain
_THROTTLED_GAP = 0.1  # pumps this share of their head above the system curve point to a valve
_THROTTLED_SCATTER = 0.06  # so does this much scatter about it, where the flows roam
_THROTTLED_FLOW_SPREAD = 0.25  # flows roam where their spread is over this share of their median


@dataclass(frozen=True, eq=False)
class HeadFit:
    """The system curve that a log shows, and each unit's head as a share of its data sheet's.

    `factors` are NaN where unknown. A unit regulates the flow when it runs above its `regulating_speeds`.

    At a `throttled` station, rows that no unit regulates needed less head than the pumps gave: the logged head where
    the gauge is `behind_valve`, and otherwise the system's. `scatter` is how far the units' heads stray from the fit,
    as a share of the head.
    """

    system: System
    factors: Array
    regulating_speeds: Array
    throttled: bool = False
    behind_valve: bool = False
    scatter: float = 0.0

    def regulated(self, duties: Duties) -> Mask:
        """The rows in which some unit regulates the flow by its speed."""
        return np.asarray((duties.speeds > self.regulating_speeds[:, None]).any(axis=0))


@dataclass(frozen=True, eq=False)
class _Evidence:
    """Each line of `parts` adds up to the station's head in one row: one unit in parallel, all of them in series."""

    parts: Array
    rows: Index
    flow: Array
    level: Array
    logged: Array

    @classmethod
    def of(cls, station: Station, log: StationLog, duties: Duties, rows: Mask) -> Self:
        heads, observed = duties.heads(station), duties.observed & rows
        if station.in_series:
            chosen = np.flatnonzero(rows & (observed == duties.running).all(axis=0))
            parts = heads[:, chosen].T
        else:
            units, chosen = np.nonzero(observed)
            parts = np.eye(len(heads))[units] * heads[units, chosen, None]
        return cls(
            parts, chosen, duties.flow_while_pumping(station)[chosen], level_of(log)[chosen], _logged_head(log)[chosen]
        )

    @property
    def head(self) -> Array:
        return np.asarray(self.parts.sum(axis=1))

    def known(self, factors: Array) -> Array:
        return np.where((self.parts > 0).sum(axis=0) >= MIN_ROWS, np.clip(factors, *_FACTOR_RANGE), np.nan)


def _logged_head(log: StationLog) -> Array:
    return np.full(len(log.hours), np.nan) if log.head_m is None else log.head_m


def fit_heads(station: Station, log: StationLog, duties: Duties, system_is_given: bool) -> HeadFit:
    """Fit the system curve and each unit's head factor to a log, and tell whether a valve throttles.

    Logged head is used where there is any; otherwise the head comes from the units' curves.
    """
    unknown = HeadFit(station.system, np.full(len(station.units), np.nan), _regulating_speeds(duties))
    usable = duties.settled & (duties.flow > 0)
    if usable.sum() < min(_ENOUGH_ROWS, (duties.flow > 0).sum() / 4):
        # Units that start and stop within nearly every row leave nothing better.
        usable = (duties.flow > 0) & ~duties.doubtful.any(axis=0)
    measured = (usable & (_logged_head(log) > 0)).sum() >= MIN_ROWS
    if measured:
        usable &= _logged_head(log) > 0
    regulated = unknown.regulated(duties) & usable
    by_speed = regulated.sum() >= min(_ENOUGH_ROWS, max(MIN_ROWS, usable.sum() / 2))
    rows = regulated if by_speed else usable
    evidence = _Evidence.of(station, log, duties, rows)
    if measured:
        fit = _from_gauge(unknown, evidence, by_speed)
        flow, head = duties.flow_while_pumping(station)[rows], (_logged_head(log) + level_of(log))[rows]
        fit = replace(fit, system=_system_through(station.system, flow, head))
        off_system = spread(head - fit.system.head(flow)) / head.mean()
    elif len(evidence.rows) >= MIN_ROWS:
        fit = _from_curves(unknown, evidence, system_is_given)
        flow, head = evidence.flow, evidence.head + evidence.level
        off_system = spread(_calibrated(evidence, fit) + evidence.level - fit.system.head(flow)) / head.mean()
        fit = replace(fit, scatter=off_system)
    else:
        return replace(unknown, throttled=True)
    if by_speed:
        return replace(fit, throttled=_throttles_otherwise(fit, _Evidence.of(station, log, duties, usable & ~rows)))
    if fit.behind_valve or not system_is_given:
        return fit
    if _is_throttled(station.system, flow, head, off_system, duties.flows[duties.running & rows]):
        return replace(fit if measured else unknown, system=station.system, throttled=True)
    return fit


def _regulating_speeds(duties: Duties) -> Array:
    """Just above its lowest speed, at which a valve may take over, for each unit whose speed varies."""
    lowest = np.full(len(duties.speeds), np.inf)
    for row, (speeds, steady) in enumerate(zip(duties.speeds, duties.steady, strict=True)):
        if steady.sum() >= MIN_ROWS and np.ptp(np.quantile(speeds[steady], [0.02, 0.98])) > VARYING_SPEED:
            lowest[row] = np.quantile(speeds[steady], 0.02) + VARYING_SPEED / 2
    return lowest


def _calibrated(evidence: _Evidence, fit: HeadFit) -> Array:
    return np.asarray(evidence.parts @ np.nan_to_num(fit.factors, nan=1.0))


def _from_gauge(unknown: HeadFit, evidence: _Evidence, by_speed: bool) -> HeadFit:
    if len(evidence.rows) < MIN_ROWS:
        return unknown
    fit = replace(unknown, factors=evidence.known(robust_fit(evidence.parts, evidence.logged, 1.0, _FACTOR_TOLERANCE)))
    gap = np.median(evidence.head / evidence.logged) - 1
    scatter = spread(_calibrated(evidence, fit) / evidence.logged)
    if not by_speed and (gap > _UNEXPLAINED_GAP or (gap > 0 and scatter > _THROTTLED_GAP)):
        return replace(unknown, throttled=True, behind_valve=True)
    return replace(fit, scatter=scatter)


def _system_through(given: System, flow: Array, head: Array) -> System:
    """Where the flow hardly varies, the given static head decides how much of the head is friction."""
    term, size = (flow / flow.max()) ** given.exponent, float(np.abs(head).mean())
    prior = np.array([given.static_head_m or size, 0.0])
    static, friction = robust_fit(np.column_stack([np.ones(len(term)), term]), head, prior, size * np.array([0.1, 1]))
    if friction < 0:
        static, friction = np.median(head), 0.0
    return replace(given, static_head_m=float(static), resistance=float(friction / flow.max() ** given.exponent))


def _from_curves(unknown: HeadFit, evidence: _Evidence, system_is_given: bool) -> HeadFit:
    """The given static head is trusted, unless that takes pumps far off their data sheets."""
    fit = _joint_fit(unknown, evidence, hold_static=system_is_given)
    gap = np.median(evidence.head / _calibrated(evidence, fit)) - 1
    return fit if abs(gap) <= _UNEXPLAINED_GAP else _joint_fit(unknown, evidence, hold_static=False)


def _joint_fit(unknown: HeadFit, evidence: _Evidence, hold_static: bool, rising: bool = True) -> HeadFit:
    """Gauss-Newton on: the curves' head = the system's head × (1 + each unit's excess)."""
    given, top = unknown.system, evidence.flow.max()
    term, size = (evidence.flow / top) ** given.exponent, float(evidence.head.mean())
    weights = evidence.parts / np.maximum(evidence.head, 1e-9)[:, None]
    prior = np.array([given.static_head_m, given.resistance * top**given.exponent * rising, *np.zeros(len(weights.T))])
    tolerance = np.full(len(prior), _FACTOR_TOLERANCE)
    tolerance[:2] = size * (not hold_static), size * rising * (_FACTOR_TOLERANCE if given.resistance else 1)
    system_head = evidence.head
    for _ in range(3):
        design = np.column_stack([np.ones(len(term)), term, weights * system_head[:, None]])
        fitted = robust_fit(design, evidence.head + evidence.level, prior, tolerance)
        static, friction = fitted[:2]
        system_head = static + friction * term - evidence.level
    if friction < 0:
        return _joint_fit(unknown, evidence, hold_static, rising=False)
    system = replace(given, static_head_m=float(static), resistance=float(friction / top**given.exponent))
    return replace(unknown, system=system, factors=evidence.known(1 / np.maximum(1 + fitted[2:], 0.1)))


def _is_throttled(given: System, flow: Array, head: Array, scatter: float, unit_flows: Array) -> bool:
    """Whether units at a fixed speed work against a valve: well above the given system, and on no system curve."""
    gap = float(np.quantile(1 - given.head(flow) / np.maximum(head, 1e-9), 0.75))
    roaming = spread(unit_flows) > _THROTTLED_FLOW_SPREAD * np.median(unit_flows)
    if roaming and gap > _THROTTLED_SCATTER:
        return bool(scatter > _THROTTLED_SCATTER or gap > _UNEXPLAINED_GAP)
    return bool(given.resistance and gap > _THROTTLED_GAP)


def _throttles_otherwise(fit: HeadFit, unregulated: _Evidence) -> bool:
    """Whether a valve takes over when no drive regulates."""
    if len(unregulated.rows) < _ENOUGH_ROWS:
        return False
    needed = fit.system.head(unregulated.flow) - unregulated.level
    return bool(np.quantile(1 - needed / np.maximum(_calibrated(unregulated, fit), 1e-9), 0.75) > _THROTTLED_GAP)
