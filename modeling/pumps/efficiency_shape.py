"""Vyazunov and Putin's efficiency over flow and speed: η = K(Q/Q*(x))·η_max(x)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Values

TYPICAL_EXPONENT = 2.3
EXPONENT_RANGE = (1.2, 5.0)
HEAD_MEASUREMENT_ERROR = 0.015
EFFICIENCY_MEASUREMENT_ERROR = 0.029
_NEGLIGIBLE_SHARE = 0.3


def efficiency_shape(load: Values, exponent: Values) -> Values:
    """K(q) = (1 − |1 − q|^m)^exp(q/m), for q = Q/Q* from 0 to 2.

    >>> round(float(efficiency_shape(0.5, 2.75)), 4)
    0.8245
    """
    return np.maximum(1 - np.abs(1 - load) ** exponent, 0.0) ** np.exp(load / exponent)


def shaped_efficiency(
    best_flow: float, best_efficiency: float, exponent: float = TYPICAL_EXPONENT
) -> Callable[[Array], Array]:
    return lambda flows: best_efficiency * efficiency_shape(flows / best_flow, exponent)


def combined_error(fit_error: float, measurement_error: float) -> float:
    """Independent errors add in quadrature."""
    return float(np.hypot(fit_error, measurement_error))


def is_fall_negligible(peaks: Array, measurement_error: float = EFFICIENCY_MEASUREMENT_ERROR) -> bool:
    """Whether η_max moves over the speeds by under 30 % of the error of measuring it."""
    return bool(np.ptp(peaks) / peaks.max() < _NEGLIGIBLE_SHARE * measurement_error)


@dataclass(frozen=True, eq=False)
class EfficiencyShape:
    """Q*(x) = `best_flow`·x, and η_max is `peaks` at `speeds`. `rms_error` is a share of the mean efficiency."""

    exponent: float
    best_flow: float
    speeds: Array
    peaks: Array
    rms_error: float

    @property
    def negligible_fall(self) -> bool:
        return is_fall_negligible(self.peaks)

    @property
    def total_error(self) -> float:
        return combined_error(self.rms_error, EFFICIENCY_MEASUREMENT_ERROR)


def fit_efficiency_shape(flows: Array, speeds: Array, efficiencies: Array) -> EfficiencyShape:
    """Least squares for m, for Q* as a line through the origin, and for one η_max at each distinct speed."""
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
