"""How well a model follows a meter."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.physics import Array

# What ASHRAE Guideline 14 accepts of a model on hourly data.
ACCEPTED_NMBE, ACCEPTED_CV_RMSE = 0.10, 0.30


@dataclass(frozen=True)
class Agreement:
    """NMBE = Σ(model − meter)·t / Σ meter·t, so a model under the meter is negative.

    CV(RMSE) = √(Σ(model − meter)²·t / Σt) over the meter's mean. Rows weigh by their duration t.
    """

    metered_kwh: float
    predicted_kwh: float
    cv_rmse: float
    rows: int

    @classmethod
    def of(cls, predicted_kw: Array, metered_kw: Array, hours: Array) -> Self | None:
        """Over the rows with a reading; None if the meter shows no energy in them.

        >>> found = Agreement.of(np.array([90.0, 100.0]), np.array([100.0, 100.0]), np.ones(2))
        >>> round(found.nmbe, 4), round(found.cv_rmse, 4)
        (-0.05, 0.0707)
        """
        read = ~np.isnan(metered_kw)
        predicted, metered, hours = predicted_kw[read], metered_kw[read], hours[read]
        if (energy := float(metered @ hours)) <= 0:
            return None
        rms = np.sqrt(np.average((predicted - metered) ** 2, weights=hours))
        return cls(energy, float(predicted @ hours), float(rms * hours.sum() / energy), len(hours))

    @property
    def nmbe(self) -> float:
        return self.predicted_kwh / self.metered_kwh - 1

    @property
    def is_acceptable(self) -> bool:
        return abs(self.nmbe) <= ACCEPTED_NMBE and self.cv_rmse <= ACCEPTED_CV_RMSE
