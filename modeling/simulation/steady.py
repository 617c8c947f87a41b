"""Steady regimes: every step is solved on its own, under a control."""

from dataclasses import dataclass, replace
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np

from modeling.controls import Control
from modeling.physics import Array, Index, Mask, Values
from modeling.simulation.base import Simulation
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.operation import deliverable_flow, operate
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import as_given, condense, need_of
from modeling.simulation.trials import FLOW, HEAD, STATIC_HEAD, Trials
from modeling.stations.duty import Need
from modeling.stations.station import Station

_ROUNDING = 2e-5  # the solver's, as a share of a flow
_PEAKS: WeakKeyDictionary[Outcome, Demand] = WeakKeyDictionary()


def simulate(station: Station, control: Control, demand: Demand) -> Outcome:
    """The station under the control, over the demand. `station` is as `Station.operated` gives it.

    Only a time series is condensed; given regimes are all solved.
    """
    regimes = as_given(demand) if demand.starts is None else condense(demand, control.max_regimes(station))
    return Outcome(demand, regimes, operate(station, control, need_of(regimes.demand, station.system)))


@dataclass(frozen=True, eq=False)
class _StackedNeed(Need):
    """A need whose regimes differ in resistance too."""

    resistance: Values = 0.0

    def __getitem__(self, regimes: Index | Mask | slice) -> Self:
        return replace(super().__getitem__(regimes), resistance=self.resistance[regimes])


@dataclass(frozen=True)
class SteadyRegimes(Simulation):
    """No step depends on another, so like steps are solved once, and all of them together."""

    control: Control

    def outcome(self, station: Station, demand: Demand) -> Outcome:
        return simulate(station, self.control, demand)

    def max_regimes(self, station: Station) -> int:
        return self.control.max_regimes(station)

    def keeps_up(self, station: Station, baseline: Outcome) -> bool:
        """A station that reaches the baseline's peaks leaves no more unmet, so only those are tried."""
        if baseline not in _PEAKS:
            _PEAKS[baseline] = _peaks(baseline)
        peaks = need_of(_PEAKS[baseline], station.system)
        return not (deliverable_flow(station, peaks, self.control.varies_speed) < peaks.flow * (1 - _ROUNDING)).any()

    def trials(self, station: Station, digest: Digest, factors: Array, static_head: Array) -> Trials:
        """Pumps that give k times the head run just as the given ones do against 1/k of the needed head, at k times
        the power. So every trial is only more regimes of the same station.
        """
        head, static, flow = (factors[:, [column]] for column in (HEAD, STATIC_HEAD, FLOW))
        given = need_of(digest.demand, station.system)
        shape = len(factors), len(given)
        # `cycle` tells system curves apart by their static head, which has to differ even where it is zero.
        distinct = 1e-12 * np.arange(len(factors))[:, None]
        statics = (given.static_head + np.abs(static_head) * (static - 1)) / head + distinct
        resistances = np.broadcast_to(given.resistance / head, shape).ravel()
        need = _StackedNeed((given.flow * flow).ravel(), statics.ravel(), resistances, given.exponent)
        operation = operate(station, self.control, need)
        power, peak = (each.reshape(shape) * head for each in (operation.power, operation.peak_power))
        unit_energy = digest.energy(operation.unit_power[:, : len(given)])
        return Trials(digest, power, peak, operation.need.flow.reshape(shape), operation, unit_energy)


def _peaks(baseline: Outcome) -> Demand:
    """What the baseline delivers where no other regime has both more flow and more head."""
    demand = replace(baseline.regimes.demand, flow_m3h=baseline.operation.need.flow)
    heads = need_of(demand, baseline.operation.station.system).static_head
    order = np.lexsort((-heads, -demand.flow_m3h))
    order = order[(demand.flow_m3h[order] > 0) & (demand.hours[order] > 0)]
    kept = order[np.diff(np.maximum.accumulate(heads[order]), prepend=-np.inf) > 0]
    head, offset = (None if each is None else each[kept] for each in (demand.head_m, demand.head_offset_m))
    return Demand(demand.flow_m3h[kept], demand.hours[kept], head, offset)
