"""What an outcome costs, and what it saves against a baseline."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.economics.charges import DemandCharge
from modeling.economics.metering import Meter, MeteredCharge
from modeling.economics.tariff import Tariff, step_prices
from modeling.economics.windows import QUARTER_HOUR_S, slots_of
from modeling.physics import Array, Index, Times, ratio
from modeling.simulation.calendar import TYPICAL_YEAR
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome

# Differences below this share of the baseline are rounding, and would otherwise give absurd paybacks.
_NOISE = 1e-7


@dataclass(frozen=True)
class Bill:
    """A period's energy [kWh], with its cost, the demand charges and the fixed charge [currency]."""

    energy_kwh: float
    energy_cost: float
    demand_charge: float
    fixed_charge: float = 0.0

    @property
    def variable_cost(self) -> float:
        """What depends on the pumping [currency]. Savings and prices per kWh or m³ rest on this."""
        return self.energy_cost + self.demand_charge

    @property
    def cost(self) -> float:
        """The whole bill [currency]."""
        return self.variable_cost + self.fixed_charge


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
    """A demand with the price of each of its steps [currency/kWh], and the charges beside them.

    `demand_charge_per_kw_month` is on each month's highest quarter of an hour. The other charges are the `tariff`'s.
    """

    demand: Demand
    prices: Array
    demand_charge_per_kw_month: float = 0.0
    tariff: Tariff | None = None

    @classmethod
    def of(cls, tariff: Tariff, demand: Demand) -> "Billing":
        """A tariff on any time axis. The steps may be of any length, and the flows do not matter."""
        return cls(demand, step_prices(tariff, demand)[0], tariff.demand_charge_per_kw_month, tariff)

    def split(self, parts: Demand, step_of_part: Index) -> "Billing":
        """The same billing for `parts` of the demand's steps, such as the stretches between two switchings."""
        if self.tariff is None or (self.tariff.series is None and not self.tariff.periods):
            return replace(self, demand=parts, prices=self.prices[step_of_part])
        return replace(self, demand=parts, prices=step_prices(self.tariff, parts)[0])

    @cached_property
    def meter(self) -> Meter:
        """The demand's billing months."""
        tariff = self.tariff or Tariff()
        return Meter(self.demand, tariff.holidays, tariff.period_repeats)

    @cached_property
    def charges(self) -> tuple[MeteredCharge, ...]:
        """Every demand charge, with its steps and its price in each month. The simple one comes first."""
        simple = (DemandCharge(self.demand_charge_per_kw_month),) if self.demand_charge_per_kw_month else ()
        others = self.tariff.demand_charges if self.tariff else ()
        return tuple(MeteredCharge(charge, self.meter) for charge in (*simple, *others))

    @property
    def fixed_charge_per_month(self) -> float:
        """What a month costs whatever the station does [currency]."""
        return self.tariff.fixed_charge_per_month if self.tariff else 0.0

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
        return self.bill_of(*_powers(outcome))

    def saving(self, baseline: Outcome, outcome: Outcome) -> Saving:
        """What a scenario saves against the baseline over the period.

        Where the outcome delivers less than the baseline, it is charged at least the baseline's power. With storage
        it is charged instead for the volume by which it ends worse off or falls short, at `worth_of_a_m3`.
        """
        if baseline.shifts_in_time or outcome.shifts_in_time:
            return self._saving_with_storage(baseline, outcome)
        before, after = _powers(baseline), _powers(outcome)
        short_hours = 0.0
        if outcome.falls_short.any():
            short = outcome.delivered_by_step() < baseline.delivered_by_step() * (1 - 1e-3)
            short_hours = float(self.demand.hours[short].sum())
            power, peak = (np.where(short, np.maximum(old, new), new) for old, new in zip(before, after, strict=True))
            after = power, peak
        old, new = self.bill_of(*before), self.bill_of(*after)
        cost = _difference(old.variable_cost, new.variable_cost)
        return Saving(_difference(old.energy_kwh, new.energy_kwh), cost, short_hours)

    def _saving_with_storage(self, baseline: Outcome, outcome: Outcome) -> Saving:
        owed = baseline.gained_m3 - outcome.gained_m3 + max(outcome.unmet_volume_m3 - baseline.unmet_volume_m3, 0.0)
        old, new, (energy, cost) = self.bill(baseline), self.bill(outcome), self.worth_of_a_m3(baseline, outcome)
        return Saving(
            _difference(old.energy_kwh, new.energy_kwh + owed * energy),
            _difference(old.variable_cost, new.variable_cost + owed * cost),
        )

    def worth_of_a_m3(self, *outcomes: Outcome) -> tuple[float, float]:
        """The energy [kWh] and its cost [currency] for a m³ that is pumped, as the mean of these scenarios' means."""
        used = [(each.by_step(each.operation.power) * self.demand.hours, each.volume_m3) for each in outcomes]
        rates = [np.array([energy.sum(), energy @ self.prices]) / volume for energy, volume in used if volume > 0]
        energy, cost = np.mean(rates or [np.zeros(2)], axis=0).tolist()
        return energy, cost

    def bill_of(self, power: Array, peak_power: Array | None = None) -> Bill:
        """The whole bill for a mean power [kW] in each step. `peak_power` is higher where units cycle in a step."""
        energy = power * self.demand.hours
        charge = sum(float(each.costs(power, peak_power).sum()) for each in self.charges)
        fixed = self.fixed_charge_per_month and self.fixed_charge_per_month * float(self.meter.month_shares.sum())
        return Bill(float(energy.sum()), float(energy @ self.prices), float(charge), fixed)

    def equivalent_power(self, demand_charge: float) -> float:
        """The power [kW] which, drawn in all hours, would bring this sum of demand charges [currency]."""
        return float(ratio(demand_charge, self.bill_of(np.ones(len(self.demand.hours))).demand_charge))

    def energy_by_period(self, power: Array) -> Array:
        """The energy [kWh] in each of the tariff's periods, and last outside them, from each step's power [kW].

        A demand without times is spread evenly over a year.
        """
        tariff = self.tariff or Tariff()
        if self.demand.starts is None:
            times = np.arange(TYPICAL_YEAR[0], TYPICAL_YEAR[-1] + 1, QUARTER_HOUR_S, dtype="datetime64[s]")
            energy = np.full(len(times), power @ self.demand.hours / len(times))
        else:
            pieces = self.meter.pieces(QUARTER_HOUR_S)
            times, energy = pieces.times, power[pieces.step] * pieces.hours
        count = len(tariff.periods) + 1
        return np.bincount(tariff.timetable.ravel()[slots_of(times, tariff.holidays)] % count, energy, count).astype(
            float
        )

    def demand_charges(self, peak_power: Array, power: Array | None = None) -> Array:
        """The demand charges [currency] of each of `months`, from the peak and the mean power [kW] of each step.

        A part of a month pays its share. A demand without times gives one charge for the whole period.
        """
        mean = peak_power if power is None else power
        return self._by_month([each.costs(mean, peak_power) for each in self.charges])

    def fixed_charges(self) -> Array:
        """The fixed charge [currency] of each of `months`, or of the whole period."""
        fixed = self.fixed_charge_per_month
        return self._by_month([fixed * self.meter.month_shares] if fixed else [])

    def _by_month(self, costs: list[Array]) -> Array:
        if self.months is None:
            return np.array([np.sum(costs)])
        months = self.months[0]
        if not costs:
            return np.zeros(len(months))
        # A last step that outlasts its month, such as a quarter's reading, pays for every month that it covers.
        place = np.minimum((self.meter.months - months[0]).astype(np.intp), len(months) - 1)
        return np.bincount(place, np.sum(costs, axis=0), len(months)).astype(float)


def _powers(outcome: Outcome) -> tuple[Array, Array]:
    """The mean and the peak power of each step."""
    power = outcome.by_step(outcome.operation.power)
    return power, power if len(outcome.operation.phases) == 1 else outcome.peak_by_step()


def _difference(old: float, new: float) -> float:
    return old - new if abs(old - new) > _NOISE * abs(old) else 0.0
