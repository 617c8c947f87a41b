"""A quick value for a plan, from a digest of the demand."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.economics.money import Appraisal, Economics
from modeling.physics import Array
from modeling.simulation.base import Simulation
from modeling.simulation.digest import Digest
from modeling.simulation.kinds import Running, simulation_of
from modeling.simulation.limits import HARMFUL_LIMITS, STRAIN_LIMITS, breaches, failed_starts, failed_starts_in
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import AS_GIVEN, Trials
from modeling.stations.station import Station

# A plan may add this share of the period outside the limits, with a warning; one that adds more is left out.
# It may add no overload, no lack of NPSH and no unit that cannot start.
ADDED_BREACH_SHARE = 0.02
_SAME_SAMPLE = 1e-4


@dataclass(frozen=True)
class Assessment:
    """A plan's price, its saving on a year's bill and its net present value, in the audit's currency."""

    investment: float
    yearly_saving: float
    npv: float


def breach_hours(operation: Operation, hours: Array, limits: Sequence[str] = HARMFUL_LIMITS) -> float:
    """The time in which some unit is beyond one of these limits; by default, any that harms it."""
    return _hours_beyond(breaches(operation), hours, limits)


def _hours_beyond(found: dict[str, Array], hours: Array, limits: Sequence[str]) -> float:
    return float(np.max([found[limit] for limit in limits], axis=(0, 1)) @ hours)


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
        if not self._keeps_up(simulation, station):
            return None
        run = simulation.trials(station, self.digest, AS_GIVEN, np.zeros(len(self.digest.demand.hours)))
        if self._falls_short(run):
            return None
        found = breaches(run.operation)
        if any(_hours_beyond(found, run.operation_hours, limits) > most for limits, most in self._most_hours.items()):
            return None
        if self._adds_failed_start(run.operation, run.operation_hours):
            return None
        cost = float(self.digest.cost(run.power, run.peak_power, run.prices)[0])
        saving = (self._baseline_cost - cost) * self.digest.demand.year_factor
        return Assessment(investment, saving, Appraisal(investment, saving, self.economics).npv)

    def _adds_failed_start(self, operation: Operation, hours: Array) -> bool:
        """Only a pump with a hump can run against a head that it cannot start against."""
        if not any(unit.pump.curve.unstable_below for unit in operation.station.units):
            return False
        asked, heads_given = (hours > 0) & (operation.need.flow > 0), self.baseline.demand.head_m is not None
        return bool(failed_starts_in(operation, asked, False, heads_given).keys() - self._failed_starts)

    @cached_property
    def _failed_starts(self) -> set[str]:
        return set(failed_starts(self.baseline))

    def _keeps_up(self, simulation: Simulation, station: Station) -> bool:
        return simulation.keeps_up(station, self.baseline)

    def _falls_short(self, run: Trials) -> bool:
        return False

    @cached_property
    def _baseline_cost(self) -> float:
        operation = self.baseline.operation
        power, peak = (
            self.digest.mean(self.baseline.by_step(each)) for each in (operation.power, operation.peak_power)
        )
        return float(self.digest.cost(power, peak))

    @cached_property
    def _most_hours(self) -> dict[tuple[str, ...], float]:
        hours = self.baseline.hours
        # A limit that falls inside a regime of the digest takes the whole regime with it.
        condensed = len(self.digest.demand.hours) < len(self.baseline.demand.hours)
        rounding = float(self.digest.demand.hours[self.digest.demand.flow_m3h > 0].max(initial=0)) * condensed
        found, total = breaches(self.baseline.operation), float(hours.sum())
        most: dict[tuple[str, ...], float] = {
            HARMFUL_LIMITS: _hours_beyond(found, hours, HARMFUL_LIMITS) + ADDED_BREACH_SHARE * total + rounding
        }
        for limit in STRAIN_LIMITS:
            today = _hours_beyond(found, hours, [limit])
            most[(limit,)] = today + (rounding if today else 0.0) + 1e-6 * total
        return most


@dataclass(frozen=True, eq=False)
class SampleScreen(Screen):
    """For storage, whose trial runs a sample of days with the busiest among them. `today` is the baseline's trial."""

    today: Trials

    def _keeps_up(self, simulation: Simulation, station: Station) -> bool:
        return True

    def _falls_short(self, run: Trials) -> bool:
        return bool(run.delivered.sum() < self.today.delivered.sum() * (1 - _SAME_SAMPLE))

    @cached_property
    def _baseline_cost(self) -> float:
        return float(self.digest.cost(self.today.power, self.today.peak_power, self.today.prices)[0])
