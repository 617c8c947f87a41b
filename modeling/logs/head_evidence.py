"""The rows of a log that say something about head, and the fits to them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.logs.duties import Duties
from modeling.logs.records import StationLog
from modeling.logs.robust import MIN_ROWS, relative_spread, robust_fit
from modeling.logs.rows import level_of
from modeling.physics import Array, Mask, Values
from modeling.stations.station import Station
from modeling.stations.system import System

UNEXPLAINED_GAP = 0.2  # a gap of a greater share of the head is more than wear and gauge error usually explain
FACTOR_RANGE = (0.6, 1.3)  # the bounds of a unit's head, as shares of its data sheet's
_ONE_DUTY = 0.08  # flows that spread by less than this share show no slope but that of the meter's noise
_FACTOR_TOLERANCE = 0.05  # how far a unit's head is expected to be off its data sheet, as a share


@dataclass(frozen=True, eq=False)
class HeadEvidence:
    """Heads [m] by the units' curves, with the station's flow [m³/h], the level [m] and the gauge [m] beside them.

    Each line of `parts` adds up to the station's head in one row: one unit in parallel, all of them in series.
    """

    parts: Array
    flow: Array
    level: Array
    gauge: Array

    @classmethod
    def of(cls, station: Station, log: StationLog, duties: Duties, rows: Mask) -> Self:
        """From the duties in `rows` whose flow and speed are both known."""
        heads, observed = duties.heads(station), duties.observed & rows
        if station.in_series:
            chosen = np.flatnonzero(rows & (observed == duties.running).all(axis=0))
            parts = heads[:, chosen].T
        else:
            units, chosen = np.nonzero(observed)
            parts = np.eye(len(heads))[units] * heads[units, chosen, None]
        level = level_of(log)[chosen]
        if log.flow_is_per_run and len(level):
            # A mean flow belongs to the mean level. Against each row's, the pump would seem to ignore its head.
            level = np.full_like(level, level.mean())
        return cls(parts, duties.flow_while_pumping(station)[chosen], level, gauge_of(log)[chosen])

    def __len__(self) -> int:
        return len(self.flow)

    def head(self, factors: Array | None = None) -> Array:
        """The head [m] of each line: by the data sheets, or with these head factors."""
        return np.asarray(self.parts.sum(axis=1) if factors is None else self.parts @ np.nan_to_num(factors, nan=1.0))

    def factors_for(self, head: Array, expected: Values = 1.0) -> Array:
        """Each unit's head factor, if the lines gave this head [m]; NaN for a unit with too few lines."""
        if len(self) < MIN_ROWS:
            return np.full(self.parts.shape[1], np.nan)
        return self._known(robust_fit(self.parts, head, expected, _FACTOR_TOLERANCE))

    def system_and_factors(self, given: System, trust_static: bool) -> tuple[System, Array]:
        """Both at once, with no gauge. A trusted static head holds, unless that takes pumps far off their curves."""
        system, factors = self._joint_fit(given, trust_static)
        # Units that each keep to a duty of their own show their own heads, and no slope of the system.
        flow = self._over_usual_flow() if given.resistance else self.flow
        if trust_static and relative_spread(flow) < _ONE_DUTY:
            elsewhere = np.abs(flow / np.median(flow) - 1) > _ONE_DUTY
            if elsewhere.sum() < MIN_ROWS or not system.resistance:
                return self._at_one_duty(given)
        gap = np.median(self.head() / self.head(factors)) - 1
        return (system, factors) if abs(gap) <= UNEXPLAINED_GAP else self._joint_fit(given, hold_static=False)

    def _over_usual_flow(self) -> Array:
        """Each line's flow as a share of the median of its unit's lines."""
        units, shares = (self.parts > 0).argmax(axis=1), self.flow.copy()
        for unit in np.unique(units):
            shares[units == unit] /= np.median(self.flow[units == unit])
        return shares

    def _at_one_duty(self, given: System) -> tuple[System, Array]:
        """A given friction holds as far as wear explains the rest. Otherwise the system passes through the duty."""
        flow, head = float(np.median(self.flow)), float(np.median(self.head() + self.level))
        system = given
        if not given.resistance or not -_FACTOR_TOLERANCE <= 1 - float(given.head(flow)) / head <= UNEXPLAINED_GAP:
            static = min(given.static_head_m, head)
            system = System(static, (head - static) / flow**given.exponent, given.exponent, given.shift_m)
        return system, self.factors_for(system.head(self.flow) - self.level)

    def _joint_fit(self, given: System, hold_static: bool, rising: bool = True) -> tuple[System, Array]:
        """Gauss-Newton on: the curves' head = the system's head × (1 + each unit's excess)."""
        head, top_term = self.head(), self.flow.max() ** given.exponent
        term, size = self.flow**given.exponent / top_term, float(head.mean())
        weights = self.parts / np.maximum(head, 1e-9)[:, None]
        prior = np.array([given.static_head_m, given.resistance * top_term * rising, *np.zeros(len(weights.T))])
        tolerance = np.full(len(prior), _FACTOR_TOLERANCE)
        tolerance[:2] = size * (not hold_static), size * rising * (_FACTOR_TOLERANCE if given.resistance else 1)
        system_head = head
        for _ in range(3):
            design = np.column_stack([np.ones(len(term)), term, weights * system_head[:, None]])
            fitted = robust_fit(design, head + self.level, prior, tolerance)
            static, friction = fitted[:2]
            system_head = static + friction * term - self.level
        if friction < 0:
            return self._joint_fit(given, hold_static, rising=False)
        system = System(float(static), float(friction / top_term), given.exponent, given.shift_m)
        return system, self._known(1 / np.maximum(1 + fitted[2:], 0.1))

    def _known(self, factors: Array) -> Array:
        return np.where((self.parts > 0).sum(axis=0) >= MIN_ROWS, np.clip(factors, *FACTOR_RANGE), np.nan)


def gauge_of(log: StationLog) -> Array:
    """The logged head in each row [m]; NaN where there is none."""
    return np.full(len(log.hours), np.nan) if log.head_m is None else log.head_m


def system_through(given: System, flow: Array, head: Array, hold_static: bool) -> System:
    """The system curve through logged flows [m³/h] and heads [m], drawn to the given static head or held at it."""
    term, size = (flow / flow.max()) ** given.exponent, float(np.abs(head).mean())
    prior = np.array([given.static_head_m if hold_static else given.static_head_m or size, 0.0])
    tolerance = size * np.array([0.0 if hold_static else 0.1, 1])
    static, friction = robust_fit(np.column_stack([np.ones(len(term)), term]), head, prior, tolerance)
    plain = System(float(np.median(head)), 0.0, given.exponent, given.shift_m)
    if friction < 0:
        return plain
    return replace(plain, static_head_m=float(static), resistance=float(friction / flow.max() ** given.exponent))
