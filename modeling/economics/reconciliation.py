"""A baseline's energy against the monthly bills."""

from dataclasses import dataclass

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array, Mask, Times
from modeling.simulation.calendar import month_hours
from modeling.simulation.outcome import Outcome

_WHOLE_MONTH = 0.9  # the share of a month that the demand must cover for its bill to be judged
_ACCEPTED_NMBE = 0.05  # ASHRAE Guideline 14's limit on monthly data
_ACCEPTED_CV_RMSE = 0.15  # ASHRAE Guideline 14's limit on monthly data


@dataclass(frozen=True, eq=False)
class BillComparison:
    """Billed and predicted energy [kWh] for each monthly bill.

    `coverage` is the share of the month that the demand covers. The energy of a month that is covered in part is scaled
    to the whole month.
    """

    billed_kwh: Array
    predicted_kwh: Array
    coverage: Array

    @property
    def whole(self) -> Mask:
        """The months that are covered well enough to judge the baseline by."""
        return self.coverage >= _WHOLE_MONTH

    @property
    def deviations(self) -> Array:
        """How far the prediction is above each bill [share of the bill]."""
        return self.predicted_kwh / self.billed_kwh - 1

    @property
    def nmbe(self) -> float:
        """Normalised mean bias error [fraction] over the whole months; negative where the model is under the bills."""
        return float(self.predicted_kwh[self.whole].sum() / self.billed_kwh[self.whole].sum() - 1)

    @property
    def total_agrees(self) -> bool:
        """Whether the NMBE is within 5 %. Source: ASHRAE Guideline 14, for monthly data."""
        return abs(self.nmbe) <= _ACCEPTED_NMBE

    @property
    def months_agree(self) -> bool:
        """Whether the CV(RMSE) of the whole months is within 15 %. Source: ASHRAE Guideline 14, for monthly data."""
        errors = (self.predicted_kwh - self.billed_kwh)[self.whole]
        return bool(np.sqrt(np.mean(errors**2)) <= _ACCEPTED_CV_RMSE * self.billed_kwh[self.whole].mean())


def compare_bills(billing: Billing, baseline: Outcome, months: Times, billed_kwh: Array, dated: bool) -> BillComparison:
    """The baseline's energy beside the energy billed [kWh] in each of these months.

    Where the demand is not `dated`, as with typical days, a bill is compared with its month of any year.
    """
    predicted, coverage = np.zeros((2, len(months)))
    if billing.months is not None:
        covered, month_of_step = billing.months
        step_hours = billing.demand.hours
        hours = np.bincount(month_of_step, step_hours, len(covered))
        energy = np.bincount(month_of_step, baseline.by_step(baseline.operation.power) * step_hours, len(covered))
        place = (months - covered[0]).astype(np.intp)
        place = place if dated else place % 12
        found = np.flatnonzero((place >= 0) & (place < len(covered)))
        found = found[hours[place[found]] > 0]
        coverage[found] = hours[place[found]] / month_hours(months)[found]
        predicted[found] = energy[place[found]] / coverage[found]
    return BillComparison(billed_kwh, predicted, np.minimum(coverage, 1.0))
