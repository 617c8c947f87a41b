"""The head that the station has to give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Array, Values

_GOOD_FIT = 0.02  # a parabola that misses no point by a larger share of its head is the system curve
_LEVEL = 0.01  # a fall of the head by this share of the highest is still level
_POINTS_IN_A_GROUP, _MOST_GROUPS = 10, 12


@dataclass(frozen=True)
class Bend:
    """What measured points add to the head [m] of a plain system curve, at rising values of its term Qⁿ."""

    terms: tuple[float, ...]
    heads: tuple[float, ...]

    @cached_property
    def _table(self) -> Array:
        return np.array([self.terms, self.heads])

    def at(self, term: Values) -> Values:
        """The added head [m]."""
        return np.interp(term, self._table[0], self._table[1])


@dataclass(frozen=True)
class System:
    """The system curve, H = H_s + S·Qⁿ, with H [m] and Q [m³/h].

    n = 2 for a pipe system, n = 1 for a set-point proportional to flow, and S = 0 for a constant set-point. `shift_m`
    is added to the needed head even where the demand gives that head itself. `bend` takes the curve through points
    that lie on no such line.
    """

    static_head_m: float = 0.0
    resistance: float = 0.0
    exponent: int = 2
    shift_m: float = 0.0
    bend: Bend | None = None

    @classmethod
    def through(cls, static_head: float, flow: float, head: float, exponent: int = 2) -> Self:
        """The system curve from a static head [m] through one duty point: flow [m³/h], head [m]."""
        if head < static_head:
            text = message("The head must not be below the static head, {static_head_m}.", static_head_m=static_head)
            raise InputError("point.head_m", text)
        return cls(static_head, (head - static_head) / flow**exponent, exponent)

    def head(self, flow: Values) -> Values:
        """The head [m] that the system needs at a flow [m³/h]; never below zero."""
        term = flow**self.exponent
        added = self.bend.at(term) if self.bend else 0.0
        return np.maximum(self.static_head_m + self.shift_m + self.resistance * term + added, 0.0)


def fit_system(
    flows: Sequence[float] | Array, heads: Sequence[float] | Array, static_head: float | None = None, exponent: int = 2
) -> System:
    """The least-squares system curve through measured flows [m³/h] and heads [m].

    The static head [m] is fitted too, unless it is given.
    """
    term, head = np.asarray(flows, dtype=float) ** exponent, np.asarray(heads, dtype=float)
    centre = (term.mean(), head.mean()) if static_head is None else (0.0, static_head)
    spread = term - centre[0]
    if not np.abs(spread).max() > 1e-9 * term.max():
        raise InputError("points.flow_m3h", message("Give points at two different flows, or the static head."))
    resistance = float(spread @ (head - centre[1]) / (spread @ spread))
    if resistance * term.max() < -0.02 * np.abs(head).max():
        text = message("The head falls as the flow rises, which no pipe system does. These may be a pump's points.")
        raise InputError("points.head_m", text)
    resistance = max(resistance, 0.0)
    return System(float(centre[1] - resistance * centre[0]), resistance, exponent)


def follow_system(
    flows: Sequence[float] | Array, heads: Sequence[float] | Array, static_head: float | None = None, exponent: int = 2
) -> System:
    """The curve of `fit_system` or, where that misses a point by over 2 %, one through the points themselves.

    flows [m³/h], heads and static_head [m]. Points that fall and rise again are scatter, and are not followed; many
    such points are first averaged in groups of like flow.
    """
    fitted = fit_system(flows, heads, static_head, exponent)
    term, head = np.asarray(flows, dtype=float) ** exponent, np.asarray(heads, dtype=float)
    scale, group = np.abs(head).max(), np.unique(term, return_inverse=True)[1]
    for groups in (group, group * min(_MOST_GROUPS, len(term) // _POINTS_IN_A_GROUP) // (group.max() + 1)):
        counts = np.bincount(groups)
        terms, means = (np.bincount(groups, each)[counts > 0] / counts[counts > 0] for each in (term, head))
        if len(terms) < 2 or miss_shares(fitted.static_head_m + fitted.resistance * terms, means).max() <= _GOOD_FIT:
            break
        if static_head is not None:
            terms, means = np.append(0.0, terms[terms > 0]), np.append(static_head, means[terms > 0])
        rising = np.maximum.accumulate(means)
        if (rising - means).max() <= _LEVEL * scale and rising[-1] > rising[0]:
            return _through_points(terms, rising, exponent)
    return fitted


def miss_shares(fitted: Array, given: Array) -> Array:
    """How far fitted heads [m] lie from given ones, as shares of each; of a fifth of the highest, for low ones."""
    return np.asarray(np.abs(fitted - given) / np.maximum(np.abs(given), max(0.2 * np.abs(given).max(), 1e-9)))


def _through_points(terms: Array, heads: Array, exponent: int) -> System:
    """Straight in Qⁿ between the points, and on past both ends as the nearest two go."""
    slopes = np.diff(heads) / np.diff(terms)
    if terms[0] > 0:
        terms, heads = np.append(0.0, terms), np.append(heads[0] - slopes[0] * terms[0], heads)
    resistance = (heads[-1] - heads[0]) / terms[-1]
    terms, heads = np.append(terms, 101 * terms[-1]), np.append(heads, heads[-1] + 100 * terms[-1] * slopes[-1])
    bend = Bend(tuple(terms.tolist()), tuple((heads - heads[0] - resistance * terms).tolist()))
    return System(float(heads[0]), float(resistance), exponent, bend=bend)
