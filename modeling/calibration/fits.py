"""Each speed model fitted to the tests, with its error on the points that were left out of the fit."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.calibration.misfit import NO_WEAR, Errors, Misfit, Wear
from modeling.physics import Index
from modeling.pumps.readings import Readings
from modeling.speed_models import SpeedModel

_MOST_FOLDS = 5  # a model is refitted at most this often, each time without a part of the readings


@dataclass(frozen=True)
class ModelFit:
    """One speed model fitted to the tests, with its errors on the points fitted and on points left out.

    `wear` was fitted along with the model. `left_out` is None where too few points remain to fit it again.

    `complexity` counts the unknowns, half of one more for leaving the similarity laws of flow and head, and two
    more for setting the measured efficiency curve aside.
    `past_curve` counts the readings that the model puts beyond the last point of the rated curve.
    """

    model: SpeedModel
    wear: Wear | None
    complexity: float
    fitted: Errors
    left_out: Errors | None
    past_curve: int

    @property
    def score(self) -> float:
        """χ² on the points left out, by which models are ranked; infinite where none could be left out."""
        return self.left_out.chi_squared if self.left_out else np.inf

    @property
    def error(self) -> float:
        """The mean error [fraction] on the points left out, or else on those fitted."""
        return (self.left_out or self.fitted).overall


def folds_of(readings: Readings) -> Index:
    """For each reading, the number of the group with which it is left out of a fit.

    Whole speeds are left out, since a neighbour at the same speed would give the answer away.

    Only where all readings share one speed are single points left out.
    """
    groups = readings.speed_groups()
    return (groups if groups.any() else readings.flows.argsort().argsort()) % _MOST_FOLDS


def fit_model(kind: type[SpeedModel], misfit: Misfit) -> ModelFit:
    """Fit one kind of speed model to the tests, and judge it by refitting without each group of them in turn."""
    unknowns = misfit.fit(kind)
    model = misfit.model_of(kind, unknowns.round(6))
    wear = None if misfit.wear_spread == NO_WEAR else misfit.wear(model)
    predicted = misfit.predicted(model, wear)
    count = len(unknowns) + 2 * bool(wear)
    left_out: Errors | None = misfit.errors(predicted)
    if count:
        folds = folds_of(misfit.readings)
        foretold = np.empty_like(predicted)
        for fold in np.unique(folds) if folds.any() else []:
            kept = misfit.only(folds != fold)
            refitted = misfit.model_of(kind, kept.fit(kind, unknowns))
            foretold[:, folds == fold] = misfit.only(folds == fold).predicted(refitted, kept.wear(refitted))
        left_out = misfit.errors(foretold) if folds.any() else None
    pump = replace(misfit.pump, model=model)
    past_curve = pump.rated_flow(misfit.readings.flows, misfit.readings.speeds) > 1.001 * pump.curve.data_range[1]
    dissimilar = (model.flow_exponent, model.head_exponent) != (1, 2)
    complexity = count + 0.5 * dissimilar + 2 * (pump.reference is not pump.curve)
    return ModelFit(model, wear, complexity, misfit.errors(predicted), left_out, int(past_curve.sum()))
