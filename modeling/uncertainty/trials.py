"""A case solved at many values of pump head, static head and flow, all in one pass."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.physics import Array, Index, Mask, Values, ratio
from modeling.simulation.digest import Digest
from modeling.simulation.operation import Operation, operate
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import need_of
from modeling.stations.duty import Need
from modeling.uncertainty.inputs import Case

HEAD, STATIC_HEAD, FLOW = range(3)
_SAME_FLOW = 1e-3


@dataclass(frozen=True, eq=False)
class _StackedNeed(Need):
    """A need whose regimes differ in resistance too."""

    resistance: Values = 0.0

    def __getitem__(self, regimes: Index | Mask | slice) -> Self:
        return replace(super().__getitem__(regimes), resistance=self.resistance[regimes])


@dataclass(frozen=True, eq=False)
class Trials:
    """Arrays have a row for each trial and a column for each regime. The first trial has every input as given."""

    digest: Digest
    power: Array
    peak_power: Array
    delivered: Array
    operation: Operation
    unit_energy: Array

    @classmethod
    def of(cls, case: Case, digest: Digest, factors: Array, static_head: Array) -> Self:
        """`factors` has a row for each trial; its static-head factor applies to `static_head`, the baseline's.

        Pumps that give k times the head run just as the given ones do against 1/k of the needed head, at k times the
        power. So every trial is only more regimes of the same station.
        """
        head, static, flow = (factors[:, [column]] for column in (HEAD, STATIC_HEAD, FLOW))
        if isinstance(case.running, Outcome):
            return cls._logged(case.running, digest, flow)
        given = need_of(digest.demand, case.station.system)
        shape = len(factors), len(given)
        # `cycle` tells system curves apart by their static head, which has to differ even where it is zero.
        distinct = 1e-12 * np.arange(len(factors))[:, None]
        statics = (given.static_head + np.abs(static_head) * (static - 1)) / head + distinct
        resistances = np.broadcast_to(given.resistance / head, shape).ravel()
        need = _StackedNeed((given.flow * flow).ravel(), statics.ravel(), resistances, given.exponent)
        operation = operate(case.station, case.running, need)
        power, peak = (each.reshape(shape) * head for each in (operation.power, operation.peak_power))
        unit_energy = digest.energy(operation.unit_power[:, : len(given)])
        return cls(digest, power, peak, operation.need.flow.reshape(shape), operation, unit_energy)

    @classmethod
    def _logged(cls, outcome: Outcome, digest: Digest, flow: Array) -> Self:
        operation = outcome.operation
        delivered = digest.demand.flow_m3h * flow
        power = np.broadcast_to(digest.mean(outcome.by_step(operation.power)), delivered.shape)
        return cls(digest, power, power, delivered, operation, operation.unit_power @ outcome.hours)

    @property
    def unit_shares(self) -> Array:
        """Each unit's part in the energy."""
        return ratio(self.unit_energy, self.unit_energy.sum())

    def duties(self, unit: int) -> tuple[Array, Array, Array]:
        """The flows, heads and hours of a solved unit in the first trial."""
        phase, hours = self.operation.phases[-1], self.digest.demand.hours
        running = np.flatnonzero(phase.running[unit, : len(hours)])
        return phase.flows[unit, running], phase.heads[unit, running], hours[running]


def compare(baseline: Trials, scenario: Trials) -> Array:
    """For each trial: the baseline's energy and cost, then the scenario's.

    Where a trial makes one of them deliver less than the other, both are counted on the smaller volume, so that the
    shortfall is neither a saving nor a loss. Regimes that differ already as given keep the rule of `Billing.saving`.
    """
    alike = np.isclose(baseline.delivered[0], scenario.delivered[0], rtol=_SAME_FLOW)
    common = np.minimum(baseline.delivered, scenario.delivered)
    charged = _delivers_less(scenario, baseline) & ~alike
    digest, totals = baseline.digest, []
    for trials in (baseline, scenario):
        power = trials.power * np.where(alike, ratio(common, trials.delivered), 1.0)
        power = np.where(charged, np.maximum(power, baseline.power), power)
        peak = np.where(_delivers_less(scenario, baseline), baseline.peak_power, 0.0)
        totals += [digest.energy(power), digest.cost(power, np.maximum(trials.peak_power, peak))]
    return np.column_stack(totals)


def falls_behind(baseline: Trials, scenario: Trials) -> Mask:
    """For each trial, whether the scenario delivers less than the baseline at some time."""
    return np.asarray(_delivers_less(scenario, baseline) @ scenario.digest.demand.hours > 0)


def _delivers_less(one: Trials, other: Trials) -> Mask:
    return one.delivered < other.delivered * (1 - _SAME_FLOW)
