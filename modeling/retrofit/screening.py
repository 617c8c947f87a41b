"""A quick value for a plan, from a digest of the demand."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.controls import Control
from modeling.economics.money import Appraisal, Economics
from modeling.physics import Array
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.limits import HARMFUL_LIMITS, breaches
from modeling.simulation.operation import Operation, deliverable_flow, operate
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import need_of
from modeling.stations.station import Station

# A plan may add this share of the period outside the limits, with a warning; one that adds more is left out.
ADDED_BREACH_SHARE = 0.02
_SAME_FLOW = 2e-5


@dataclass(frozen=True)
class Assessment:
    investment: float
    yearly_saving: float
    npv: float


def breach_hours(operation: Operation, hours: Array) -> float:
    """The time in which some unit is beyond a limit that harms it."""
    found = breaches(operation)
    return float(np.max([found[limit] for limit in HARMFUL_LIMITS], axis=(0, 1)) @ hours)


@dataclass(frozen=True, eq=False)
class Screen:
    baseline: Outcome
    digest: Digest
    economics: Economics

    def assess(self, station: Station, control: Control, investment: float) -> Assessment | None:
        """None where the station would deliver less than the baseline, or treat its units clearly worse."""
        peaks = need_of(self._peaks, station.system)
        if (deliverable_flow(station, peaks, control.varies_speed) < peaks.flow * (1 - _SAME_FLOW)).any():
            return None
        demand = self.digest.demand
        operation = operate(station, control, need_of(demand, station.system))
        if breach_hours(operation, demand.hours) > self._most_breach_hours:
            return None
        saving = (
            self._baseline_cost - float(self.digest.cost(operation.power, operation.peak_power))
        ) * demand.year_factor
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

    @cached_property
    def _peaks(self) -> Demand:
        """What the baseline delivers where no other regime has both more flow and more head. A digest loses those."""
        demand = replace(self.baseline.regimes.demand, flow_m3h=self.baseline.operation.need.flow)
        heads = need_of(demand, self.baseline.operation.station.system).static_head
        order = np.lexsort((-heads, -demand.flow_m3h))
        order = order[(demand.flow_m3h[order] > 0) & (demand.hours[order] > 0)]
        kept = order[np.diff(np.maximum.accumulate(heads[order]), prepend=-np.inf) > 0]
        head, offset = (None if each is None else each[kept] for each in (demand.head_m, demand.head_offset_m))
        return Demand(demand.flow_m3h[kept], demand.hours[kept], head, offset)
