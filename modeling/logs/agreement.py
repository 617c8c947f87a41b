"""How well a model follows a meter."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.physics import Array

ACCEPTED_NMBE = 0.10  # ASHRAE Guideline 14's limit on hourly data
ACCEPTED_CV_RMSE = 0.30  # ASHRAE Guideline 14's limit on hourly data


@dataclass(frozen=True)
class Agreement:
    """How well a model's power follows a meter's, by the two measures of ASHRAE Guideline 14.

    NMBE = Σ(model − meter)·t / Σ meter·t, so a model under the meter is negative.

    CV(RMSE) = √(Σ(model − meter)²·t / Σt) over the meter's mean. Rows weigh by their duration t.
    """

    metered_kwh: float
    predicted_kwh: float
    cv_rmse: float
    rows: int

    @classmethod
    def of(cls, predicted_kw: Array, metered_kw: Array, hours: Array) -> Self | None:
        """Compare powers [kW] over rows of these durations [h]; None if the meter shows no energy.

        Rows without a reading are left out.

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
        """Normalised mean bias error [fraction]; negative where the model is under the meter."""
        return self.predicted_kwh / self.metered_kwh - 1

    @property
    def is_acceptable(self) -> bool:
        """Whether the NMBE is within 10 % and the CV(RMSE) within 30 %. Source: ASHRAE Guideline 14, for hourly
        data.
        """
        return abs(self.nmbe) <= ACCEPTED_NMBE and self.cv_rmse <= ACCEPTED_CV_RMSE
