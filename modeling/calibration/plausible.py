"""The speed models, and the ends of their parameters' intervals, that the tests have not ruled out."""

from collections.abc import Callable

import numpy as np

from modeling.calibration.misfit import Misfit
from modeling.physics import Array
from modeling.pumps.pump import Pump
from modeling.pumps.readings import Readings
from modeling.speed_models import SPEED_MODELS, SpeedModel

# Wear, the data sheet's tolerance and a gauge's bias shift all readings alike, typically by this much.
_COMMON_SHIFT = 0.04
# Readings at one speed share a part of their error, so many of them count for less than as many speeds.
_SHARED_ERROR = 0.1
_CHI_SQUARED_90 = 2.71  # the 90 % point of χ² with one degree of freedom
# The stated errors of measurement count as this many readings when the scatter is estimated.
_PRIOR_READINGS = 6
_LEAST_VARIANCE = 0.25  # readings are never trusted to better than half their stated error


def plausible_models(pump: Pump, readings: Readings) -> tuple[SpeedModel, ...]:
    """The speed models that the tests have not ruled out, each at its best fit and at its parameters' extremes.

    They form a likelihood-ratio region: all whose χ² is within the 90 % margin of the best one's.
    """
    groups = readings.speed_groups()
    weights = (1 + _SHARED_ERROR * (np.bincount(groups)[groups] - 1)) ** -0.5
    misfit = Misfit(pump, readings, _COMMON_SHIFT, weights)
    fitted = {kind: misfit.fit(kind, robust=False) for kind in SPEED_MODELS.values()}

    def squares(kind: type[SpeedModel], unknowns: Array) -> float:
        return float(np.sum(misfit.residuals(misfit.model_of(kind, unknowns)) ** 2))

    best = min(fitted, key=lambda kind: squares(kind, fitted[kind]))
    least = squares(best, fitted[best])
    freedom = misfit.observations * float(np.mean(weights**2)) - len(fitted[best])
    variance = max((least + _PRIOR_READINGS) / (max(freedom, 0) + _PRIOR_READINGS), _LEAST_VARIANCE)
    ceiling = least + _CHI_SQUARED_90 * variance
    models = []
    for kind, centre in fitted.items():
        if squares(kind, centre) <= ceiling:
            ends = _interval_ends(kind, misfit, centre, lambda at, kind=kind: squares(kind, at) <= ceiling)  # type: ignore[misc]
            models += [misfit.model_of(kind, unknowns.round(4)) for unknowns in (centre, *ends)]
    return tuple(dict.fromkeys(models))


def _interval_ends(
    kind: type[SpeedModel], misfit: Misfit, centre: Array, is_inside: Callable[[Array], bool]
) -> list[Array]:
    """Each unknown is moved both ways to the region's edge, and the others follow as they best can."""
    if not len(centre):
        return []
    low, high = np.transpose(kind.fit_bounds())
    span = high - low
    here = misfit.residuals(misfit.model_of(kind, centre))
    slopes = np.array([misfit.residuals(misfit.model_of(kind, centre + step)) - here for step in np.diag(1e-3 * span)])
    covariance = np.linalg.inv(slopes @ slopes.T + 1e-9 * np.eye(len(centre)))
    ends = []
    for column in (*covariance, *-covariance):
        direction = span * column / np.abs(column).max()
        inside, outside = 0.0, 1.0
        for _ in range(12):
            middle = (inside + outside) / 2
            within = is_inside(np.clip(centre + middle * direction, low, high))
            inside, outside = (middle, outside) if within else (inside, middle)
        ends.append(np.clip(centre + inside * direction, low, high))
    return ends
