"""A quick value for a plan, from a digest of the demand."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.economics.money import Appraisal, Economics
from modeling.physics import Array
from modeling.simulation.digest import Digest
from modeling.simulation.kinds import Running, simulation_of
from modeling.simulation.limits import HARMFUL_LIMITS, breaches
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import AS_GIVEN
from modeling.stations.station import Station

# A plan may add this share of the period outside the limits, with a warning; one that adds more is left out.
ADDED_BREACH_SHARE = 0.02


@dataclass(frozen=True)
class Assessment:
    """A plan's price, its saving on a year's bill and its net present value, in the audit's currency."""

    investment: float
    yearly_saving: float
    npv: float


def breach_hours(operation: Operation, hours: Array) -> float:
    """The time in which some unit is beyond a limit that harms it."""
    found = breaches(operation)
    return float(np.max([found[limit] for limit in HARMFUL_LIMITS], axis=(0, 1)) @ hours)


@dataclass(frozen=True, eq=False)
class Screen:
    """Values plans against one baseline."""

    baseline: Outcome
    digest: Digest
    economics: Economics

    def assess(self, station: Station, control: Running, investment: float) -> Assessment | None:
        """None where the station would deliver less than the baseline, or treat its units clearly worse."""
        simulation = simulation_of(control)
        # A digest loses the peaks, so those are checked on the baseline itself.
        if not simulation.keeps_up(station, self.baseline):
            return None
        run = simulation.trials(station, self.digest, AS_GIVEN, np.zeros(len(self.digest.demand.hours)))
        if breach_hours(run.operation, run.operation_hours) > self._most_breach_hours:
            return None
        cost = float(self.digest.cost(run.power, run.peak_power, run.prices)[0])
        saving = (self._baseline_cost - cost) * self.digest.demand.year_factor
        return Assessment(investment, saving, Appraisal(investment, saving, self.economics).npv)

    @cached_property
    def _baseline_cost(self) -> float:
        operation = self.baseline.operation
        power, peak = (
            self.digest.mean(self.baseline.by_step(each)) for each in (operation.power, operation.peak_power)
        )
        return float(self.digest.cost(power, peak))

    @cached_property
    def _most_breach_hours(self) -> float:
        hours = self.baseline.hours
        # A limit that falls inside a regime of the digest takes the whole regime with it.
        condensed = len(self.digest.demand.hours) < len(self.baseline.demand.hours)
        rounding = float(self.digest.demand.hours[self.digest.demand.flow_m3h > 0].max(initial=0)) * condensed
        return breach_hours(self.baseline.operation, hours) + ADDED_BREACH_SHARE * float(hours.sum()) + rounding
