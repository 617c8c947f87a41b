"""The price of electricity at each step of a demand."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modeling.economics.charges import DemandCharge
from modeling.economics.windows import SLOTS, Holidays, Window, slots_of
from modeling.messages import Notice, message
from modeling.physics import Array, Index, Times, ratio
from modeling.simulation.calendar import TYPICAL_YEAR, Season, hours_since_epoch
from modeling.simulation.demand import Demand

_QUARTER_HOUR = np.timedelta64(15, "m")


@dataclass(frozen=True, eq=False)
class PriceSeries:
    """A price per kWh for each interval. `starts` and `starts_utc` are as in `Demand`."""

    starts: Times
    hours: Array
    price_per_kwh: Array
    starts_utc: Times | None = None

    @property
    def mean(self) -> float:
        """The price averaged over time [currency/kWh]."""
        return float(np.average(self.price_per_kwh, weights=self.hours))


@dataclass(frozen=True)
class PricePeriod:
    """A price between two hours of the day. It runs over midnight where `to_hour` is the smaller."""

    from_hour: float
    to_hour: float
    price_per_kwh: float
    season: Season = Season()
    name: str = ""

    @property
    def window(self) -> Window:
        """When the price holds."""
        return Window(self.from_hour, self.to_hour, self.season)


@dataclass(frozen=True)
class Tariff:
    """What electricity costs: a flat price, prices by time of day or a price series, with demand and fixed charges.

    `price_per_kwh` holds outside the periods, and is added to a price series as its fixed part. `period_repeats` is
    as in `modeling.economics.metering.Meter`.
    """

    price_per_kwh: float = 0.0
    periods: tuple[PricePeriod, ...] = ()
    series: PriceSeries | None = None
    demand_charge_per_kw_month: float = 0.0
    co2_kg_per_kwh: float | None = None
    demand_charges: tuple[DemandCharge, ...] = ()
    fixed_charge_per_month: float = 0.0
    holidays: Holidays = Holidays()
    period_repeats: bool = False

    @property
    def timetable(self) -> Index:
        """The period that holds in each slot of `modeling.economics.windows.SLOTS`; -1 outside them all."""
        table = np.full(SLOTS, -1)
        for position, period in reversed(list(enumerate(self.periods))):
            table[period.window.timetable] = position
        return table

    def repriced(self, change: Callable[[Any], Any]) -> "Tariff":
        """The tariff with every price of energy [currency/kWh] changed. `change` takes numbers and arrays."""
        periods = tuple(replace(each, price_per_kwh=change(each.price_per_kwh)) for each in self.periods)
        series = self.series and replace(self.series, price_per_kwh=change(self.series.price_per_kwh))
        return replace(self, price_per_kwh=change(self.price_per_kwh), periods=periods, series=series)


def step_prices(tariff: Tariff, demand: Demand) -> tuple[Array, list[Notice]]:
    """The mean price [currency/kWh] over each step of the demand, and what had to be assumed to get it."""
    if tariff.series is None and not tariff.periods:
        return np.full(len(demand.hours), tariff.price_per_kwh), []
    series = tariff.series or _time_of_use(tariff, demand)
    fixed_part = tariff.price_per_kwh if tariff.series else 0.0
    if demand.starts is None:
        text = message("The demand has no times of day, so every hour is charged at the tariff's mean price.")
        return np.full(len(demand.hours), series.mean + fixed_part), [Notice("mean_price", text)]
    prices, notices = _matched_prices(series, demand, demand.starts)
    return prices + fixed_part, notices


def _time_of_use(tariff: Tariff, demand: Demand) -> PriceSeries:
    days = TYPICAL_YEAR if demand.starts is None else demand.starts.astype("datetime64[D]")
    margin = 1 if demand.starts is None else 1 + int(np.ceil(demand.hours.max() / 24))
    starts = np.arange(days.min(), days.max() + margin, _QUARTER_HOUR, dtype="datetime64[m]")
    prices = np.array([*(period.price_per_kwh for period in tariff.periods), tariff.price_per_kwh])
    price = prices[tariff.timetable.ravel()[slots_of(starts, tariff.holidays)]]
    return PriceSeries(starts, np.full(len(starts), 0.25), price)


def _matched_prices(series: PriceSeries, demand: Demand, starts: Times) -> tuple[Array, list[Notice]]:
    if series.starts_utc is not None and demand.starts_utc is not None:
        prices, covered = _interval_means(series, series.starts_utc, demand.starts_utc, demand.hours)
    else:
        prices, covered = _interval_means(series, series.starts, starts, demand.hours)
    notices = []
    if not covered.any():
        prices, covered = _interval_means(series, series.starts, _in_years_of(starts, series.starts), demand.hours)
        if covered.any():
            text = message("The prices are from another year than the demand; they were matched by date and hour.")
            notices.append(Notice("prices_from_another_year", text))
    uncovered = float(demand.hours @ (1 - covered))
    if uncovered > 0.01:
        text = message("The prices leave {hours} of the demand uncovered; their mean is used there.", hours=uncovered)
        notices.append(Notice("prices_incomplete", text))
    return prices * covered + series.mean * (1 - covered), notices


def _interval_means(series: PriceSeries, price_starts: Times, starts: Times, hours: Array) -> tuple[Array, Array]:
    """Each step's mean price, and the share of the step that has one. An hour that occurs twice gets its mean."""
    begins, position = np.unique(hours_since_epoch(price_starts), return_inverse=True)
    count = np.bincount(position)
    price = np.bincount(position, series.price_per_kwh) / count
    lengths = np.minimum(np.bincount(position, series.hours) / count, np.diff(begins, append=np.inf))
    edges = np.column_stack([begins, begins + lengths]).ravel()
    step_begins = hours_since_epoch(starts)

    def integral(rate: Array) -> Array:
        running = np.cumsum(np.column_stack([np.zeros(len(rate)), rate * lengths]).ravel())
        return np.interp(step_begins + hours, edges, running) - np.interp(step_begins, edges, running)

    priced_hours = integral(np.ones(len(price)))
    return ratio(integral(price), priced_hours), np.clip(ratio(priced_hours, hours), 0, 1)


def _in_years_of(times: Times, others: Times) -> Times:
    """`times` moved by whole years into the twelve months that end with `others`."""
    month = times.astype("datetime64[M]")
    last = others.max().astype("datetime64[M]")
    return last - (last - month) % np.timedelta64(12, "M") + (times - month)
