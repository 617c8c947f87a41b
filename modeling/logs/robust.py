"""A linear fit that a few wild readings cannot drag away."""

import numpy as np

from modeling.physics import Array, Values, ratio

MIN_ROWS = 5
"""Fewer steady rows than this say nothing about a unit."""
_HUBER_SIGMAS = 2.0  # a reading more standard deviations off than this gets less weight
_SIGMAS_PER_MEDIAN_DEVIATION = 1.4826  # holds for a normal distribution
_LEAST_SCATTER = 1e-4  # as a share of the mean; keeps the weights finite on exact data
# A meter's bias stays however long the log is, so none is worth more than this many independent readings.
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
    least = _LEAST_SCATTER * np.abs(target).mean() + 1e-12
    step = np.linalg.lstsq(scaled, rest)[0]
    for _ in range(_ITERATIONS):
        errors = rest - scaled @ step
        sigma = max(_SIGMAS_PER_MEDIAN_DEVIATION * float(np.median(np.abs(errors))), least)
        weights = 1 / np.maximum(np.abs(errors) / (_HUBER_SIGMAS * sigma), 1)
        weighted = scaled.T * weights * _worth_of_a_row(errors * weights) / sigma**2
        step = np.linalg.lstsq(weighted @ scaled + np.eye(len(step)), weighted @ rest, rcond=1e-15)[0]
    return np.asarray(prior + step * tolerance)


def _worth_of_a_row(errors: Array) -> float:
    """Rows whose errors have the autocorrelation r are worth (1 − r)/(1 + r) of a reading each."""
    alike = max(0.0, float(ratio(errors[1:] @ errors[:-1], errors @ errors)))
    return float(np.clip((1 - alike) / (1 + alike), MIN_ROWS / len(errors), _INDEPENDENT_ROWS / len(errors)))


def spread(values: Array) -> float:
    """The width that holds the middle 80 % of the values."""
    low, high = np.quantile(values, [0.1, 0.9])
    return float(high - low)


def relative_spread(values: Array) -> float:
    """The spread as a share of the median; zero where there are no values."""
    return spread(values) / max(abs(float(np.median(values))), 1e-9) if len(values) else 0.0
