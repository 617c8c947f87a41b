"""A time axis as the utility's meter sees it: cut by the clock, whatever the length of its steps."""

from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np

from modeling.economics.charges import MEAN_DAILY_PEAK, MEAN_LOAD, DemandCharge
from modeling.economics.windows import QUARTER_HOUR_S, Holidays, slots_of
from modeling.physics import HOURS_PER_YEAR, Array, Index, Mask, Times, ratio
from modeling.simulation.calendar import month_hours
from modeling.simulation.demand import Demand

_ROUNDING_S = 1.0  # times are kept to the second, so a step may seem to reach this far past its end
_LEAST_CLOCK_CHANGE_S = 1500  # clocks go back by half an hour or more


@dataclass(frozen=True, eq=False)
class Pieces:
    """The steps of a time series, cut at every multiple of some time, in true order.

    Each piece has its `step`, its `hours`, and the local time [s since 1970] of the cut before it in `begins`.
    `laps` counts how often the clock has gone back.
    """

    step: Index
    hours: Array
    begins: Index
    laps: Index

    @classmethod
    def of(cls, starts: Times, hours: Array, every_s: int) -> "Pieces":
        """Steps with these local starts and lengths [h], cut every so many seconds."""
        steps = np.flatnonzero(hours > 0)
        begin = (starts[steps] - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        length, to_next = hours[steps] * 3600, np.diff(begin, append=np.inf)
        goes_back = (to_next <= 0) & (length - to_next > _LEAST_CLOCK_CHANGE_S)
        # A day of 25 hours still ends at midnight.
        end = begin + np.where(to_next > 0, np.minimum(length, to_next), length)
        first = (begin // every_s).astype(np.intp)
        counts = np.maximum(((end - _ROUNDING_S) // every_s).astype(np.intp) - first, 0) + 1
        owner = np.repeat(np.arange(len(steps)), counts)
        begins = (np.arange(len(owner)) + (first + counts - np.cumsum(counts))[owner]) * every_s
        spans = np.maximum(np.minimum(end[owner], begins + every_s) - np.maximum(begin[owner], begins), 1e-6)
        shares = spans / np.bincount(owner, spans)[owner]
        return cls(steps[owner], hours[steps][owner] * shares, begins, (np.cumsum(goes_back) - goes_back)[owner])

    @property
    def times(self) -> Times:
        """`begins` as local times."""
        return self.begins.astype("datetime64[s]")

    def where(self, kept: Mask) -> "Pieces":
        """Only these pieces."""
        return Pieces(self.step[kept], self.hours[kept], self.begins[kept], self.laps[kept])


@dataclass(frozen=True, eq=False)
class Meter:
    """The billing months of a demand, and the place of its steps in a tariff's timetable.

    A demand without times counts as a year of twelve equal months, each with its part of every regime.
    If the `period_repeats`, a ratchet takes the months before the first to be like those a year later.
    """

    demand: Demand
    holidays: Holidays = Holidays()
    period_repeats: bool = False

    def pieces(self, every_s: int) -> Pieces:
        """The steps of a time series, cut every so many seconds."""
        assert self.demand.starts is not None
        if every_s not in self._cuts:
            self._cuts[every_s] = Pieces.of(self.demand.starts, self.demand.hours, every_s)
        return self._cuts[every_s]

    @cached_property
    def _cuts(self) -> dict[int, Pieces]:
        return {}

    @cached_property
    def months(self) -> Times:
        """The calendar months from the first that a time series touches to the last."""
        days = self.pieces(86400).times
        return np.arange(days.min().astype("datetime64[M]"), days.max().astype("datetime64[M]") + 1)

    def month_of(self, begins: Index) -> Index:
        """The place among `months` of these local times [s since 1970]."""
        return np.searchsorted(self.months.astype("datetime64[s]").astype(np.int64), begins, side="right") - 1

    @cached_property
    def month_of_year(self) -> Index:
        """Each billing month's place in the year, from 0."""
        return np.arange(12) if self.demand.starts is None else self.months.astype(np.intp) % 12

    @cached_property
    def month_shares(self) -> Array:
        """The share of each billing month that the demand covers, and so pays for [fraction]."""
        if self.demand.starts is None:
            return np.full(12, self.demand.total_hours / HOURS_PER_YEAR)
        days, months = self.pieces(86400), self.months
        return np.bincount(self.month_of(days.begins), days.hours, len(months)) / month_hours(months)


@dataclass(frozen=True, eq=False)
class MeteredCharge:
    """One demand charge on one time axis. Powers [kW] are given for each step of the meter's demand."""

    charge: DemandCharge
    meter: Meter

    @cached_property
    def hours(self) -> Array:
        """The time of each step that lies in the charge's windows [h]; all of it where the demand has no times."""
        demand = self.meter.demand
        if demand.starts is None:
            return demand.hours
        return np.bincount(self._pieces.step, self._pieces.hours, len(demand.hours)).astype(float)

    @property
    def mask(self) -> Mask:
        """The steps whose power counts for the charge."""
        return self.hours > 0

    @cached_property
    def prices(self) -> Array:
        """What a billed kW costs in each billing month [currency/kW]; a part of a month pays its share."""
        return self.charge.monthly_prices[self.meter.month_of_year] * self.meter.month_shares

    def billed_power(self, power: Array, peak_power: Array | None = None) -> Array:
        """The power [kW] that each billing month pays for. `peak_power` is higher than `power` where units cycle."""
        drawn = power if peak_power is None or self.charge.basis == MEAN_LOAD else peak_power
        if self.meter.demand.starts is None:
            mean = self.charge.basis == MEAN_LOAD
            return np.full(12, np.average(drawn, weights=self.hours) if mean else drawn[self.mask].max())
        if not len(self._pieces.step):
            return np.zeros(len(self.prices))
        first_pieces, hours = self._intervals
        means = np.add.reduceat(drawn[self._pieces.step] * self._pieces.hours, first_pieces) / hours
        return self._billed(np.maximum.reduceat(means, self._spans[0]))

    def costs(self, power: Array, peak_power: Array | None = None) -> Array:
        """The charge [currency] in each billing month."""
        return self.prices * self.billed_power(power, peak_power)

    def condensed(self, regime_of_step: Index, regimes: int) -> "CondensedCharge":
        """The charge for powers that are given by regime, not by step."""
        if self.meter.demand.starts is None:
            return CondensedCharge(self, np.bincount(regime_of_step, self.hours, regimes).astype(float)[None])
        first_pieces = self._intervals[0][self._spans[0]]
        span = np.searchsorted(first_pieces, np.arange(len(self._pieces.step)), side="right") - 1
        cells = span * regimes + regime_of_step[self._pieces.step]
        hours = np.bincount(cells, self._pieces.hours, len(first_pieces) * regimes)
        return CondensedCharge(self, hours.reshape(-1, regimes).astype(float))

    @cached_property
    def _pieces(self) -> Pieces:
        pieces = self.meter.pieces(gcd(self.charge.interval_s, QUARTER_HOUR_S))
        if self.charge.timetable.all():
            return pieces
        return pieces.where(self.charge.timetable.ravel()[slots_of(pieces.times, self.meter.holidays)])

    @cached_property
    def _intervals(self) -> tuple[Index, Array]:
        """The first piece and the hours of each time over which power is averaged."""
        pieces = self._pieces
        if self.charge.basis == MEAN_LOAD:
            first = _changes(self.meter.month_of(pieces.begins))
        else:
            first = np.union1d(_changes(pieces.begins // self.charge.interval_s), _changes(pieces.laps))
        return first, np.add.reduceat(pieces.hours, first)

    @cached_property
    def _spans(self) -> tuple[Index, Array]:
        """The first interval of each day or month that has a peak, and the weight of that peak in each month."""
        begins = self._pieces.begins[self._intervals[0]]
        # A clock that goes back over midnight must not open a day or a month twice.
        begins = np.maximum.accumulate(begins)
        month = self.meter.month_of(begins)
        first = _changes(begins // 86400 if self.charge.basis == MEAN_DAILY_PEAK else month)
        within = (month[first, None] == np.arange(len(self.prices))).astype(float)
        return first, ratio(within, within.sum(axis=0))

    def _billed(self, peaks: Array) -> Array:
        if self.meter.demand.starts is None:
            return np.repeat(peaks, 12, axis=-1)
        power = peaks @ self._spans[1]
        if ratchet := self.charge.ratchet:
            power = np.maximum(power, ratchet.floor(power, self.meter.month_of_year, self.meter.period_repeats))
        return np.asarray(power)


@dataclass(frozen=True, eq=False)
class CondensedCharge:
    """A charge on a few regimes, with the `hours` that each spends in its windows, by day or by month.

    A regime counts in full wherever it occurs, even for less than a demand interval.
    """

    metered: MeteredCharge
    hours: Array

    def cost(self, power: Array, peak_power: Array) -> Array:
        """The charge over the period [currency], for powers [kW] whose last axis is the regimes."""
        if self.metered.charge.basis == MEAN_LOAD:
            peaks = power @ ratio(self.hours, self.hours.sum(axis=1, keepdims=True)).T
        else:
            patterns, of_span = self._patterns
            peaks = (peak_power[..., None, :] * patterns).max(axis=-1)[..., of_span]
        return np.asarray(self.metered._billed(peaks) @ self.metered.prices)

    @cached_property
    def _patterns(self) -> tuple[Mask, Index]:
        patterns, of_span = np.unique(self.hours > 0, axis=0, return_inverse=True)
        return patterns, of_span.ravel()


def _changes(values: Index) -> Index:
    """The places at which a new run of equal values begins."""
    return np.flatnonzero(np.diff(values, prepend=values[:1] - 1))
