"""A smooth line through one list of data-sheet points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from modeling.messages import InputError, join_path, message
from modeling.physics import Array, Index
from modeling.pumps.curve import FitQuality

GOOD_FIT = 0.005  # an RMS error, as a share of the mean, that needs no higher degree
TOLERABLE_FIT = 0.03  # the most of that error that the points' own scatter can excuse
MAX_DEGREE = 6
_FLOW_DECIMALS = 12  # flows that agree to this many decimals are one flow
_SAME_READING = 0.03  # values at one flow may differ by this share of the largest value


@dataclass(frozen=True, eq=False)
class Points:
    """One list against flow, sorted, with each flow once. `positions` are the places in the list as it was given."""

    key: str
    flows: Array
    values: Array
    positions: Index

    @classmethod
    def of(cls, key: str, flows: Sequence[float] | Array, values: Sequence[float] | Array) -> "Points":
        """Sort `values` by `flows` [m³/h]. Values at one flow are averaged, or refused if they disagree.

        `key` is the list's name in the audit file, such as `head_m`, and so tells the values' unit.
        """
        given = np.asarray(values, dtype=float)
        distinct, first, group = np.unique(np.round(flows, _FLOW_DECIMALS), return_index=True, return_inverse=True)
        disagrees = np.abs(given - given[first][group]) > _SAME_READING * np.abs(given).max()
        if disagrees.any():
            position = int(disagrees.argmax())
            text = message(
                "The flow {flow_m3h} is given twice, with different values. Remove or correct one of them.",
                flow_m3h=float(flows[position]),
            )
            raise InputError(join_path(key, position), text)
        return cls(key, distinct, np.bincount(group, given) / np.bincount(group), first)

    def field(self, point: int | np.intp) -> str:
        """The path of a point in the audit file, for an error message."""
        return join_path(self.key, int(self.positions[point]))

    def require(self, count: int) -> None:
        """Raise `InputError` if there are fewer than `count` different flows."""
        if len(self.flows) < count:
            text = message(
                "Too few points at different flows: {count}. Give at least {least}, from low flow to high.",
                count=len(self.flows),
                least=count,
            )
            raise InputError(self.key, text)

    def error_of(self, line: Callable[[Array], Array]) -> float:
        """The RMS distance of a line from the points [share of their mean]."""
        return float(np.sqrt(np.mean((line(self.flows) - self.values) ** 2)) / np.abs(self.values).mean())


@dataclass(frozen=True)
class Fit:
    """A fitted line, as a function of flow [m³/h], and how closely it follows its points."""

    line: Callable[[Array], Array]
    quality: FitQuality


def largest_dip(values: Array) -> float:
    """The depth of the deepest valley, which is zero for a line that rises to one peak and then falls."""
    return float(dips(values).max())


def dips(values: Array) -> Array:
    """How far each value lies below the lower of the peaks on its two sides; zero outside a valley."""
    return np.minimum(np.maximum.accumulate(values), np.maximum.accumulate(values[::-1])[::-1]) - values


def fit_linear(points: Points) -> Fit:
    """Straight lines between the points, level beyond the first and the last."""
    return Fit(
        lambda flows: np.interp(flows, points.flows, points.values), FitQuality(points.key, "piecewise-linear", 0)
    )


def fit_power_law(points: Points) -> Fit:
    """H = A − B·Q^C through shut-off and two more points, as EPANET draws it."""
    if len(points.flows) != 3 or points.flows[0] != 0 or not (np.diff(points.values) < 0).all():
        text = message(
            "A power-law curve needs one point, or three with falling heads of which the first is at zero flow."
        )
        raise InputError(points.key, text)
    drops = points.values[0] - points.values[1:]
    exponent = min(np.log(drops[1] / drops[0]) / np.log(points.flows[2] / points.flows[1]), 20.0)
    return Fit(
        lambda flows: points.values[0] - drops[0] * (flows / points.flows[1]) ** exponent,
        FitQuality(points.key, "power-law", 0),
    )


def fit_smooth(points: Points, is_physical: Callable[[Array], bool], through_origin: bool = False) -> Fit:
    """The polynomial of the lowest degree, from 2, that is physical and within 0.5 % or the points' own scatter.

    Points that no polynomial follows get a spline that keeps their shape. `is_physical` judges a line's values at
    even steps over the points' range.
    """
    count = int((points.flows > 0).sum()) + 1 if through_origin else len(points.flows)
    fits = {
        degree: fit_polynomial(points, degree, through_origin)
        for degree in range(min(2, count - 1), count)[: MAX_DEGREE - 1]
    }
    enough = max(GOOD_FIT, _scatter(fits, count))
    grid = np.linspace(points.flows[0], points.flows[-1], 201)
    physical = [fit for fit in fits.values() if is_physical(fit.line(grid))]
    for fit in physical:
        if fit.quality.rms_error <= min(enough, TOLERABLE_FIT):
            return fit
    closest = min(physical, key=lambda fit: fit.quality.rms_error, default=None)
    if closest and closest.quality.rms_error <= 2 * GOOD_FIT:
        return closest
    spline = _spline(points)
    if is_physical(spline.line(grid)) and largest_dip(points.values) <= GOOD_FIT * points.values.max():
        return spline
    if closest and closest.quality.rms_error <= 2 * TOLERABLE_FIT:
        return closest
    raise _stray_point(points, next(iter(fits.values())))


def _scatter(fits: dict[int, Fit], count: int) -> float:
    """The points' own scatter: the least that a fit with three points to spare leaves; zero with too few points.

    A fit with two to spare may be lucky, so it counts only where it is several times closer.
    """
    spare = {count - degree - 1: fit.quality.rms_error for degree, fit in fits.items()}
    if max(spare) < 3:
        return 0.0
    return min(error * (count / left) ** 0.5 * (4 if left == 2 else 1) for left, error in spare.items() if left >= 2)


def fit_polynomial(points: Points, degree: int, through_origin: bool) -> Fit:
    """The polynomial of this degree in flow [m³/h], by least squares."""
    scale, first = points.flows[-1] or 1.0, int(through_origin)
    basis = np.vander(points.flows / scale, degree + 1, increasing=True)[:, first:]
    coefficients = np.concatenate([np.zeros(first), np.linalg.lstsq(basis, points.values)[0]])

    def line(flows: Array) -> Array:
        return np.asarray(np.polynomial.polynomial.polyval(flows / scale, coefficients))

    return Fit(line, FitQuality(points.key, "polynomial", points.error_of(line), degree))


def _spline(points: Points) -> Fit:
    from scipy.interpolate import PchipInterpolator  # Rarely needed, and slow to import.

    return Fit(PchipInterpolator(points.flows, points.values), FitQuality(points.key, "monotone-spline", 0))


def _stray_point(points: Points, plainest: Fit) -> InputError:
    worst = np.abs(plainest.line(points.flows) - points.values).argmax()
    text = message(
        "No smooth curve has this shape. Check the point at {flow_m3h}, which strays most from the others; if it is "
        "right, join the points with straight lines.",
        flow_m3h=float(points.flows[worst]),
    )
    return InputError(points.field(worst), text)
