"""A priced demand in a few regimes, for work that solves the station many times."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.controls.base import MAX_REGIMES
from modeling.economics.billing import Billing
from modeling.economics.metering import CondensedCharge, Meter, MeteredCharge
from modeling.physics import Array, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.regimes import Regimes, condense


@dataclass(frozen=True, eq=False)
class Digest:
    """At most `limit` regimes. They lie along the last axis of the powers that are given here."""

    billing: Billing
    limit: int

    @cached_property
    def _stages(self) -> tuple[Regimes, Regimes]:
        # A scenario has taken the first step already, so a long series is not sorted into cells again.
        fine = condense(self.billing.demand, MAX_REGIMES)
        return fine, condense(fine.demand, self.limit)

    @property
    def demand(self) -> Demand:
        """The regimes, one to a step."""
        return self._stages[1].demand

    def mean(self, step_values: Array) -> Array:
        """The mean over each regime's time."""
        fine, coarse = self._stages
        return ratio(coarse.total(fine.total(step_values * self.billing.demand.hours)), self.demand.hours)

    @cached_property
    def _prices(self) -> Array:
        return self.mean(self.billing.prices)

    @cached_property
    def _charges(self) -> list[CondensedCharge]:
        fine, coarse = self._stages
        regime_of_step = np.arange(len(self.demand.hours))[coarse.of_step][fine.of_step]
        count, timeless = len(self.demand.hours), Meter(replace(self.demand, starts=None))
        return [
            MeteredCharge(each.charge, timeless).condensed(np.arange(count), count)
            if each.charge.is_simple
            else each.condensed(regime_of_step, count)
            for each in self.billing.charges
        ]

    def energy(self, power: Array) -> Array:
        """The period's energy [kWh] at these powers [kW]."""
        return np.asarray(power @ self.demand.hours)

    def cost(self, power: Array, peak_power: Array, prices: Array | None = None) -> Array:
        """What these powers [kW] cost over the period, at `prices` per kWh or else at each regime's mean price.

        A simple demand charge is taken on the period's peak, as if every month reached it, and any other on the regimes
        that occur in its hours. The fixed charge is left out.

        Where pumping shifts in time, `prices` are given, and every charge is on `Billing.equivalent_power`, given as
        `peak_power`.
        """
        charge = sum(each.cost(power if prices is None else peak_power, peak_power) for each in self._charges)
        return np.asarray(self.energy(power * (self._prices if prices is None else prices)) + charge)
