"""A linear fit that a few wild readings cannot drag away."""

import numpy as np

from modeling.physics import Array, Values

MIN_ROWS = 5
"""Fewer steady rows than this say nothing about a unit."""
_HUBER_SIGMAS = 2.0
_SIGMAS_PER_MEDIAN_DEVIATION = 1.4826
_LEAST_SCATTER = 1e-4
# Neighbouring rows share their errors, so a long log is worth far fewer readings than it has rows.
_INDEPENDENT_ROWS = 400
_ITERATIONS = 20


def robust_fit(design: Array, target: Array, prior: Values, tolerance: Values) -> Array:
    """The coefficients c of `design @ c ≈ target`, by Huber's M-estimate with iteratively reweighted least squares.

    Each coefficient is also drawn to its `prior`, as by one reading with the standard error `tolerance`. That settles
    what the rows leave open, such as the shares of two units that always run together.

    >>> robust_fit(np.ones((7, 1)), np.array([2, 2, 2, 2, 2, 2, 90.0]), 1, 10).round(2)
    array([2.])
    """
    scaled = design * tolerance
    rest = target - design @ np.broadcast_to(prior, design.shape[1])
    worth = min(1.0, _INDEPENDENT_ROWS / len(target))
    least = _LEAST_SCATTER * np.abs(target).mean() + 1e-12
    step = np.linalg.lstsq(scaled, rest)[0]
    for _ in range(_ITERATIONS):
        errors = np.abs(rest - scaled @ step)
        sigma = max(_SIGMAS_PER_MEDIAN_DEVIATION * float(np.median(errors)), least)
        weights = worth / sigma**2 / np.maximum(errors / (_HUBER_SIGMAS * sigma), 1)
        weighted = scaled.T * weights
        step = np.linalg.lstsq(weighted @ scaled + np.eye(len(step)), weighted @ rest, rcond=1e-15)[0]
    return np.asarray(prior + step * tolerance)


def spread(values: Array) -> float:
    """The width that holds the middle 80 % of the values."""
    low, high = np.quantile(values, [0.1, 0.9])
    return float(high - low)
