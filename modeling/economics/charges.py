"""Demand charges: what is paid each month for power, beside the energy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.economics.windows import Window
from modeling.physics import Array, Index, Mask
from modeling.simulation.calendar import ALL_MONTHS

MONTHLY_PEAK, MEAN_DAILY_PEAK, MEAN_LOAD = BASES = ("monthly-peak", "mean-daily-peak", "mean-load")


@dataclass(frozen=True)
class Ratchet:
    """A month is billed at least `share` [fraction] of the highest figure of so many earlier `months`.

    Only the calendar months (1 to 12) in `set_in` count among the earlier ones.
    """

    share: float
    months: int = 11
    set_in: tuple[int, ...] = ALL_MONTHS

    def floor(self, power: Array, month_of_year: Index, period_repeats: bool) -> Array:
        """The least billed power [kW] of consecutive months, from their `power` [kW] along the last axis.

        `month_of_year` counts from 0. Months before the first count as nothing, or as the same months of the first
        year if the `period_repeats`.
        """
        counted = power * np.isin(month_of_year + 1, self.set_in)
        count = counted.shape[-1]
        before = np.zeros((*counted.shape[:-1], 12))
        if period_repeats:
            before[..., : min(count, 12)] = counted[..., :12]
        history = np.concatenate([before[..., np.arange(-self.months, 0) % 12], counted], axis=-1)
        spans = np.lib.stride_tricks.sliding_window_view(history, self.months, axis=-1)
        return np.asarray(self.share * spans[..., :count, :].max(axis=-1))


@dataclass(frozen=True)
class DemandCharge:
    """A price [currency/kW a month] on the power within some `windows`; twelve prices where it differs by month.

    The `basis` is the month's highest demand interval, the mean of each day's highest, or the mean power.
    The interval is `interval_minutes`, or else 15 minutes for a monthly peak and an hour for daily peaks.
    """

    price_per_kw_month: float | tuple[float, ...]
    windows: tuple[Window, ...] = (Window(),)
    basis: str = MONTHLY_PEAK
    ratchet: Ratchet | None = None
    interval_minutes: int | None = None
    name: str = ""

    @property
    def interval_s(self) -> int:
        """The time over which power is averaged before a peak is taken [s]."""
        return 60 * (self.interval_minutes or (60 if self.basis == MEAN_DAILY_PEAK else 15))

    @property
    def is_simple(self) -> bool:
        """Whether it is one price on each month's peak, at any hour and with no ratchet."""
        is_one_price = not isinstance(self.price_per_kw_month, tuple)
        return is_one_price and self.basis == MONTHLY_PEAK and not self.ratchet and bool(self.timetable.all())

    @cached_property
    def timetable(self) -> Mask:
        """The slots of `modeling.economics.windows.SLOTS` that lie in any of the windows."""
        return np.asarray(np.any([window.timetable for window in self.windows], axis=0))

    @cached_property
    def monthly_prices(self) -> Array:
        """The price [currency/kW] in each month from January; nothing in a month without a window."""
        return np.asarray(self.price_per_kw_month, dtype=float) * self.timetable.any(axis=(1, 2))
