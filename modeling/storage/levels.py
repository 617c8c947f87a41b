"""The levels at which units start and stop, as an operator sets them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import gcd
from typing import Literal

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array, Index, Mask, Times
from modeling.simulation.calendar import Season
from modeling.storage.steps import clock_cuts

RunSpeed = float | Literal["best"] | None
"""A share of rated speed, `best` for the least energy for each m³, or None for the speed that is set otherwise."""

_SAME_PRICE = 1e-9


@dataclass(frozen=True)
class Switch:
    """The levels [m] at which a unit starts and stops, and its speed on a VFD."""

    start: float
    stop: float
    run_speed: RunSpeed = None


@dataclass(frozen=True)
class Period:
    """Some hours of the day in a season, while the price [currency/kWh] is `from_price` or more and below `to_price`.

    It runs over midnight where `to_hour` is the smaller.
    """

    from_hour: float = 0.0
    to_hour: float = 24.0
    season: Season = Season()
    from_price: float | None = None
    to_price: float | None = None

    def holds(self, times: Times, prices: Array) -> Mask:
        """Which of these local times, with their prices [currency/kWh], lie in the period."""
        second = times.astype("datetime64[s]").astype(np.int64) % 86400
        after, before = second >= _seconds(self.from_hour), second < _seconds(self.to_hour)
        inside = after & before if self.from_hour < self.to_hour else after | before
        prices = prices + _SAME_PRICE * np.maximum(np.abs(prices), 1)
        if self.from_price is not None:
            inside &= prices >= self.from_price
        if self.to_price is not None:
            inside &= prices < self.to_price
        return inside if self.season == Season() else inside & self.season.holds(times)


def _seconds(hour: float) -> int:
    return 60 * round(60 * hour)


@dataclass(frozen=True)
class LevelTable:
    """Each unit's switch by its name: that of the first of `periods` that holds, or else the `usual` one.

    A unit without a switch does not run. With `alternate`, the units pass their switches on to the next in the order
    each time that the station stops. `run_speed` is for a switch that has none of its own.
    """

    usual: Mapping[str, Switch] = field(default_factory=dict)
    periods: tuple[tuple[Period, Mapping[str, Switch]], ...] = ()
    alternate: bool = False
    run_speed: RunSpeed = None

    @property
    def rows(self) -> list[Mapping[str, Switch]]:
        """The switches of each period, and last the usual ones."""
        return [*(switches for _, switches in self.periods), self.usual]


def timetable(periods: list[Period], billing: Billing) -> tuple[Array, Index]:
    """The times [h from the start] at which another period takes over, and which: `len(periods)` stands for none."""
    if not periods:
        return np.zeros(1), np.zeros(1, dtype=np.intp)
    every = gcd(86400, *(_seconds(hour) for each in periods for hour in (each.from_hour, each.to_hour)))
    begins, times, step = clock_cuts(billing.demand, every)
    row = np.full(len(begins), len(periods))
    for position, period in reversed(list(enumerate(periods))):
        row[period.holds(times, billing.prices[step])] = position
    changes = np.diff(row, prepend=-1) != 0
    return begins[changes], row[changes]
