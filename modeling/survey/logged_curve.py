"""A pump's curve from the duties in a log, where there is no data sheet."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from modeling.physics import Array

LEAST_ROWS = 30
LEAST_SPAN = 0.2  # of the usual flow at rated speed
MOST_SCATTER = 0.05  # of the head, about the fitted curve
_LEAST_FALL = 0.02  # of the head, over the logged flows
_GROUPS = 10
_GUESS_WEIGHT = 0.02  # of a point of the guessed curve, against one of the log's


@dataclass(frozen=True, eq=False)
class LoggedCurve:
    """Head [m] and shaft power [kW] against flow [m³/h] at rated speed, the logged flows, and the heads' scatter."""

    head: Polynomial
    power: Polynomial
    low: float
    high: float
    scatter: float

    @property
    def is_a_pumps(self) -> bool:
        """A gauge behind a valve, or a wrong speed, gives heads that scatter or do not fall with the flow."""
        falls = bool(self.head(self.high) < (1 - _LEAST_FALL) * self.head(self.low))
        return falls and self.scatter <= MOST_SCATTER


def fit_logged_curve(duties: Array, guess: Array) -> LoggedCurve | None:
    """Parabolas through the medians of ten groups by flow. None for too few duties, or too narrow a range of flow.

    Both arguments have rows of flow [m³/h], head [m] and shaft power [kW] at rated speed. The `guess`, scaled to the
    duties, weighs so little that it shapes the curve only beyond them.
    """
    if duties.shape[1] < LEAST_ROWS:
        return None
    groups = np.array_split(duties[:, np.argsort(duties[0])], _GROUPS, axis=1)
    points = np.transpose([np.median(group, axis=1) for group in groups])
    low, high = float(points[0, 0]), float(points[0, -1])
    if high - low < LEAST_SPAN * np.median(points[0]):
        return None
    weights = np.repeat([1.0, _GUESS_WEIGHT], [_GROUPS, guess.shape[1]])

    def fitted(row: int) -> Polynomial:
        scale = points[row].mean() / np.interp(points[0], guess[0], guess[row]).mean()
        return Polynomial.fit(np.append(points[0], guess[0]), np.append(points[row], scale * guess[row]), 2, w=weights)

    head = fitted(1)
    # 1.48 median deviations are one standard deviation.
    return LoggedCurve(head, fitted(2), low, high, 1.48 * float(np.median(np.abs(duties[1] / head(duties[0]) - 1))))
