"""A baseline's energy against the monthly bills."""

from dataclasses import dataclass

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array, Mask, Times
from modeling.simulation.outcome import Outcome

_WHOLE_MONTH = 0.9
# ASHRAE Guideline 14 accepts an NMBE of 5 % and a CV(RMSE) of 15 % on monthly data.
_ACCEPTED_NMBE, _ACCEPTED_CV_RMSE = 0.05, 0.15


@dataclass(frozen=True, eq=False)
class BillComparison:
    """A value for each bill. The energy of a month that the demand covers in part is scaled to the whole month."""

    billed_kwh: Array
    predicted_kwh: Array
    coverage: Array

    @property
    def whole(self) -> Mask:
        """The months that are covered well enough to judge the baseline by."""
        return self.coverage >= _WHOLE_MONTH

    @property
    def deviations(self) -> Array:
        return self.predicted_kwh / self.billed_kwh - 1

    @property
    def nmbe(self) -> float:
        return float(self.predicted_kwh[self.whole].sum() / self.billed_kwh[self.whole].sum() - 1)

    @property
    def total_agrees(self) -> bool:
        return abs(self.nmbe) <= _ACCEPTED_NMBE

    @property
    def months_agree(self) -> bool:
        errors = (self.predicted_kwh - self.billed_kwh)[self.whole]
        return bool(np.sqrt(np.mean(errors**2)) <= _ACCEPTED_CV_RMSE * self.billed_kwh[self.whole].mean())


def compare_bills(billing: Billing, baseline: Outcome, months: Times, billed_kwh: Array, dated: bool) -> BillComparison:
    """Where the demand is not `dated`, as with typical days, a bill is compared with its month of any year."""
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
        lengths = ((months + 1).astype("datetime64[h]") - months.astype("datetime64[h]")).astype(float)
        coverage[found] = hours[place[found]] / lengths[found]
        predicted[found] = energy[place[found]] / coverage[found]
    return BillComparison(billed_kwh, predicted, np.minimum(coverage, 1.0))
