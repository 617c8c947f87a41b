"""The hours, days and months in which a price or a charge holds."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from modeling.physics import Index, Mask, Times
from modeling.simulation.calendar import ALL_MONTHS, Season

QUARTER_HOUR_S = 900
SLOTS = (12, 2, 96)
"""A tariff's timetable: months, by working days and days off, by quarters of an hour."""


@dataclass(frozen=True)
class Holidays:
    """Days that a tariff bills as weekends: single `dates`, and a (month, day) for each that comes `every_year`."""

    dates: tuple[date, ...] = ()
    every_year: tuple[tuple[int, int], ...] = ()

    def days_off(self, days: Times) -> Mask:
        """Which of these days are holidays, Saturdays or Sundays."""
        months = days.astype("datetime64[M]")
        month_and_day = 100 * (months.astype(np.int64) % 12 + 1) + (days - months).astype(np.int64) + 1
        yearly = np.isin(month_and_day, [100 * month + day for month, day in self.every_year])
        return np.asarray(yearly | ~np.is_busday(days, holidays=np.array(self.dates, "datetime64[D]")))


@dataclass(frozen=True)
class Window:
    """The time between two hours of the day, in a season. It runs over midnight where `to_hour` is the smaller.

    Each moment goes by its own date, so a window of weekdays from 22 to 6 ends on Friday at midnight.
    """

    from_hour: float = 0.0
    to_hour: float = 24.0
    season: Season = Season()

    @property
    def timetable(self) -> Mask:
        """The `SLOTS` that lie in the window."""
        hour = np.arange(SLOTS[2]) / 4
        after, before = hour >= self.from_hour, hour < self.to_hour
        hours = after & before if self.from_hour < self.to_hour else after | before
        days = np.array([self.season.days != "weekends", self.season.days != "weekdays"])
        return np.isin(ALL_MONTHS, self.season.months)[:, None, None] & days[:, None] & hours


def slots_of(times: Times, holidays: Holidays) -> Index:
    """The place of each local time in a flattened timetable of `SLOTS`."""
    day, second = np.divmod(times.astype("datetime64[s]").astype(np.int64), 86400)
    days = np.arange(day.min(), day.max() + 1).astype("datetime64[D]")
    kind_of_day = 2 * (days.astype("datetime64[M]").astype(np.int64) % 12) + holidays.days_off(days)
    return np.asarray(kind_of_day[day - day.min()] * SLOTS[2] + second // QUARTER_HOUR_S)
