"""Vyazunov and Putin's efficiency over flow and speed: η = K(Q/Q*(x))·η_max(x)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Values

TYPICAL_EXPONENT = 2.3  # m for a pump of which only the BEP is known
EXPONENT_RANGE = (1.2, 5.0)  # the bounds of a fitted m
HEAD_MEASUREMENT_ERROR = 0.015  # share of the head; GOST 6134-2007, as quoted by Vyazunov and Putin
EFFICIENCY_MEASUREMENT_ERROR = 0.029  # share of the efficiency; from the same source
_NEGLIGIBLE_SHARE = 0.3  # a change under this share of the error of measurement is ignored


def efficiency_shape(load: Values, exponent: Values) -> Values:
    """Efficiency as a share of the best, K(q) = (1 − |1 − q|^m)^exp(q/m).

    `load` is q, the flow over the BEP flow, from 0 to 2; `exponent` is m. Source: Vyazunov and Putin.

    >>> round(float(efficiency_shape(0.5, 2.75)), 4)
    0.8245
    >>> efficiency_shape(np.array([0.25, 1.2]), 2.75).round(4).tolist()
    [0.5161, 0.9816]
    """
    return np.maximum(1 - np.abs(1 - load) ** exponent, 0.0) ** np.exp(load / exponent)


def shaped_efficiency(
    best_flow: float, best_efficiency: float, exponent: float = TYPICAL_EXPONENT
) -> Callable[[Array], Array]:
    """Efficiency as a function of flow [m³/h], drawn through the BEP with Vyazunov and Putin's K(q).

    best_flow [m³/h]. The function's result has the unit of `best_efficiency`.
    """
    return lambda flows: best_efficiency * efficiency_shape(flows / best_flow, exponent)


def combined_error(fit_error: float, measurement_error: float) -> float:
    """The error of a fit and that of the measurements together, √(a² + b²), all as fractions.

    Source: Vyazunov and Putin.

    >>> round(combined_error(0.01, 0.015), 3)
    0.018
    """
    return float(np.hypot(fit_error, measurement_error))


def is_fall_negligible(peaks: Array, measurement_error: float = EFFICIENCY_MEASUREMENT_ERROR) -> bool:
    """Whether the best efficiencies at several speeds differ by under 30 % of the error of measuring them.

    `measurement_error` is a share of the efficiency. Source: Vyazunov and Putin.
    """
    return bool(np.ptp(peaks) / peaks.max() < _NEGLIGIBLE_SHARE * measurement_error)


@dataclass(frozen=True, eq=False)
class EfficiencyShape:
    """Efficiency over flow and speed, η = K(Q/Q*(x))·η_max(x), after Vyazunov and Putin.

    The BEP flow is Q*(x) = `best_flow`·x [m³/h], and η_max is `peaks` [fraction] at `speeds` [share of rated].
    `exponent` is the m of K. `rms_error` is a share of the mean efficiency.
    """

    exponent: float
    best_flow: float
    speeds: Array
    peaks: Array
    rms_error: float

    @property
    def negligible_fall(self) -> bool:
        """Whether the best efficiency can be taken as the same at all speeds."""
        return is_fall_negligible(self.peaks)

    @property
    def total_error(self) -> float:
        """The error of fit and measurement together [share of the efficiency]."""
        return combined_error(self.rms_error, EFFICIENCY_MEASUREMENT_ERROR)


def fit_efficiency_shape(flows: Array, speeds: Array, efficiencies: Array) -> EfficiencyShape:
    """Vyazunov and Putin's efficiency shape, fitted to flows [m³/h], speeds [share of rated] and efficiencies
    [fraction].

    Least squares for m, for Q* as a line through the origin, and for one η_max at each distinct speed.
    """
    from scipy.optimize import least_squares  # Slow to import, and not needed by an audit.

    levels, level_of = np.unique(speeds, return_inverse=True)
    rated_flows = flows / speeds
    start = float(rated_flows[efficiencies.argmax()])

    def solved(unknowns: Array) -> tuple[Array, Array]:
        shape = efficiency_shape(rated_flows / (start * unknowns[1]), unknowns[0])
        peaks = np.bincount(level_of, shape * efficiencies) / np.maximum(np.bincount(level_of, shape**2), 1e-12)
        return peaks, peaks[level_of] * shape - efficiencies

    bounds = ((EXPONENT_RANGE[0], 0.5), (EXPONENT_RANGE[1], 2.0))
    best = least_squares(lambda unknowns: solved(unknowns)[1], (TYPICAL_EXPONENT, 1.0), bounds=bounds).x
    peaks, misses = solved(best)
    error = float(np.sqrt(np.mean(misses**2)) / efficiencies.mean())
    return EfficiencyShape(float(best[0]), start * float(best[1]), levels, peaks, error)
