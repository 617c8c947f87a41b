"""Months, weekdays and hours of wall-clock times, and the typical days that repeat over them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from modeling.messages import InputError, join_path, message
from modeling.physics import Array, Mask, Times
from modeling.simulation.demand import Demand

ALL_MONTHS = tuple(range(1, 13))
WEEKDAYS = {"all": (0, 1, 2, 3, 4, 5, 6), "weekdays": (0, 1, 2, 3, 4), "weekends": (5, 6)}
# Any common year serves: only its months and weekdays are used.
TYPICAL_YEAR = np.arange("2023-01-01", "2024-01-01", dtype="datetime64[D]")


@dataclass(frozen=True)
class Season:
    """Some months (1 to 12), and in them all days, weekdays or weekends."""

    months: tuple[int, ...] = ALL_MONTHS
    days: str = "all"

    def holds(self, times: Times) -> Mask:
        """Which of these local times fall in the season."""
        month = times.astype("datetime64[M]").astype(np.int64) % 12 + 1
        weekday = (times.astype("datetime64[D]").astype(np.int64) + 3) % 7
        return np.isin(month, self.months) & np.isin(weekday, WEEKDAYS[self.days])


def hours_since_epoch(times: Times) -> Array:
    """Times as hours since the start of 1970 on the same clock."""
    return times.astype("datetime64[s]").astype(np.int64) / 3600


def month_hours(months: Times) -> Array:
    """The length [h] of each of these calendar months."""
    return ((months + 1).astype("datetime64[h]") - months.astype("datetime64[h]")).astype(float)


def clock_text(moment: np.datetime64) -> str:
    """A time to the minute, as text such as `2024-03-01 06:30`."""
    return str(np.datetime_as_string(moment, "m")).replace("T", " ")


def typical_year(days: Sequence[tuple[Season, Sequence[float]]]) -> Demand:
    """A year in which each day follows its season's flows [m³/h], given at equal steps from midnight.

    The station stands still on days that no season holds.
    """
    steps = int(np.lcm.reduce([len(flows) for _, flows in days]))
    flow = np.zeros((len(TYPICAL_YEAR), steps))
    taken = np.zeros(len(TYPICAL_YEAR), dtype=bool)
    for position, (season, flows) in enumerate(days):
        held = season.holds(TYPICAL_YEAR)
        if (held & taken).any():
            text = message("This day covers dates that an earlier one covers too. Give each its own months or days.")
            raise InputError(join_path(position), text)
        taken |= held
        flow[held] = np.repeat(flows, steps // len(flows))
    offsets = (np.arange(steps) * (86400 // steps)).astype("timedelta64[s]")
    return Demand(flow.ravel(), np.full(flow.size, 24 / steps), starts=(TYPICAL_YEAR[:, None] + offsets).ravel())
