"""The one interface through which a scenario is run, for its own figures, for its range and for the search."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

import numpy as np

from modeling.controls.base import MAX_REGIMES
from modeling.physics import Array, ratio
from modeling.simulation.delivery import meets_demand
from modeling.simulation.demand import Demand
from modeling.simulation.digest import Digest
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import Trials
from modeling.stations.station import Station


class Simulation(ABC):
    """A way to run a station over a period.

    A new kind needs only `outcome`. The other methods then run the whole period, in its true order, which suits steps
    that depend on each other. A kind with a quicker way overrides them. One that `is_logged` repeats what was metered.
    """

    is_logged: ClassVar[bool] = False

    @abstractmethod
    def outcome(self, station: Station, demand: Demand) -> Outcome:
        """What the station does over the period. `station` is as `Station.operated` gives it."""

    def max_regimes(self, station: Station) -> int:
        """How many regimes are worth solving at once."""
        return MAX_REGIMES

    def keeps_up(self, station: Station, baseline: Outcome) -> bool:
        """Whether the station delivers as much as the baseline does."""
        return meets_demand(self.outcome(station, baseline.demand), baseline)

    def trials(self, station: Station, digest: Digest, factors: Array, static_head: Array) -> Trials:
        """The station run once for each row of `factors`, and summed into the digest's regimes.

        A row multiplies the pumps' head, the static head and the flow. The second applies to `static_head` [m], the
        baseline's in each regime.
        """
        demand = digest.billing.demand
        mean_static_head = float(np.average(np.abs(static_head), weights=digest.demand.hours))
        outcomes = [
            self.outcome(
                varied(station, head, mean_static_head * (static - 1)),
                replace(demand, flow_m3h=demand.flow_m3h * flow),
            )
            for head, static, flow in factors.tolist()
        ]
        powers = [each.by_step(each.operation.power) for each in outcomes]
        power = np.array([digest.mean(each) for each in powers])
        peaks = np.array(
            [[digest.billing.equivalent_power(digest.billing.bill(each).demand_charge)] for each in outcomes]
        )
        first = outcomes[0]
        return Trials(
            digest,
            power,
            np.broadcast_to(peaks, power.shape),
            np.array([digest.mean(each.delivered_by_step()) for each in outcomes]),
            first.operation,
            first.operation.unit_power @ first.hours,
            first.hours,
            ratio(np.array([digest.mean(each * digest.billing.prices) for each in powers]), power),
        )


def varied(station: Station, head_factor: float, head_shift: float) -> Station:
    """The station with its pumps' heads times a factor, against a system that needs `head_shift` [m] more."""
    pumps = {unit.pump: unit.pump.scaled(head=head_factor) for unit in station.units}
    units = tuple(replace(unit, pump=pumps[unit.pump]) for unit in station.units)
    return replace(station, units=units, system=replace(station.system, shift_m=station.system.shift_m + head_shift))
