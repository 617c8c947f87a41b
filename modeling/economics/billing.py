"""What an outcome costs, and what it saves against a baseline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.physics import HOURS_PER_YEAR, Array, Index, Times, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome

_DEMAND_INTERVAL_S = 900  # the demand charge is on the highest mean power over a quarter of an hour
# Differences below this share of the baseline are rounding, and would otherwise give absurd paybacks.
_NOISE = 1e-7


@dataclass(frozen=True)
class Bill:
    """A period's energy [kWh], with its cost and the demand charge [currency]."""

    energy_kwh: float
    energy_cost: float
    demand_charge: float

    @property
    def cost(self) -> float:
        """Energy cost and demand charge together [currency]."""
        return self.energy_cost + self.demand_charge


@dataclass(frozen=True)
class Saving:
    """Energy [kWh] and cost [currency] saved over the period; negative for a loss.

    `short_hours` are those in which less was delivered than in the baseline.
    """

    energy_kwh: float
    cost: float
    short_hours: float = 0.0


@dataclass(frozen=True, eq=False)
class Billing:
    """A demand with the price of each of its steps [currency/kWh], and the demand charge [currency/kW a month]."""

    demand: Demand
    prices: Array
    demand_charge_per_kw_month: float = 0.0

    @property
    def mean_price(self) -> float:
        """The price [currency/kWh] averaged over time, not over energy."""
        return float(self.prices @ self.demand.hours) / self.demand.total_hours

    @cached_property
    def months(self) -> tuple[Times, Index] | None:
        """The calendar months of a time series, and each step's place among them."""
        starts = self.demand.starts
        if starts is None:
            return None
        months = np.arange(starts.min().astype("datetime64[M]"), starts.max().astype("datetime64[M]") + 1)
        return months, np.searchsorted(months.astype(starts.dtype), starts, side="right") - 1

    def bill(self, outcome: Outcome) -> Bill:
        """The energy that a scenario uses over the period, and what it costs."""
        return self._bill(*_powers(outcome))

    def saving(self, baseline: Outcome, outcome: Outcome) -> Saving:
        """What a scenario saves against the baseline over the period.

        Where the outcome delivers less than the baseline, it is charged at least the baseline's power.
        """
        before, after = _powers(baseline), _powers(outcome)
        short_hours = 0.0
        if outcome.falls_short.any():
            short = outcome.delivered_by_step() < baseline.delivered_by_step() * (1 - 1e-3)
            short_hours = float(self.demand.hours[short].sum())
            power, peak = (np.where(short, np.maximum(old, new), new) for old, new in zip(before, after, strict=True))
            after = power, peak
        old, new = self._bill(*before), self._bill(*after)
        return Saving(_difference(old.energy_kwh, new.energy_kwh), _difference(old.cost, new.cost), short_hours)

    def demand_charges(self, peak_power: Array) -> Array:
        """The demand charge [currency] of each month, from the peak power [kW] of each step.

        It is on the month's highest quarter of an hour, and a part of a month pays its share. A demand without times
        gives one charge for the whole period.
        """
        hours, starts = self.demand.hours, self.demand.starts
        if self.months is None or starts is None:
            kw_months = np.array([peak_power[hours > 0].max() * 12 * self.demand.total_hours / HOURS_PER_YEAR])
            return self.demand_charge_per_kw_month * kw_months
        months, month_of_step = self.months
        peaks = np.zeros(len(months))
        if self.demand_charge_per_kw_month:
            interval = (starts - months[0]) // np.timedelta64(_DEMAND_INTERVAL_S, "s")
            means = ratio(np.bincount(interval, peak_power * hours), np.bincount(interval, hours))
            np.maximum.at(peaks, month_of_step, means[interval])
        lengths = ((months + 1).astype("datetime64[h]") - months.astype("datetime64[h]")).astype(float)
        # A step that outlasts its month, such as a quarter's reading, pays for every month that it covers.
        return self.demand_charge_per_kw_month * peaks * np.bincount(month_of_step, hours, len(months)) / lengths

    def _bill(self, power: Array, peak_power: Array) -> Bill:
        energy = power * self.demand.hours
        charge = float(self.demand_charges(peak_power).sum()) if self.demand_charge_per_kw_month else 0.0
        return Bill(float(energy.sum()), float(energy @ self.prices), charge)


def _powers(outcome: Outcome) -> tuple[Array, Array]:
    """The mean and the peak power of each step."""
    power = outcome.by_step(outcome.operation.power)
    return power, power if len(outcome.operation.phases) == 1 else outcome.by_step(outcome.operation.peak_power)


def _difference(old: float, new: float) -> float:
    return old - new if abs(old - new) > _NOISE * abs(old) else 0.0
