"""All that a search for a plan needs, in reserves and steps, and the same for a tank and a well."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Mask, Times, ratio
from modeling.storage.rules import Rules
from modeling.storage.schedule.axis import Axis
from modeling.storage.schedule.moves import Grid, Moves
from modeling.storage.schedule.settings import Settings
from modeling.storage.schedule.timers import Timers
from modeling.storage.tank import Tank
from modeling.storage.walk import Run

SAME_LEVEL = 1e-3  # [m]


@dataclass(frozen=True, eq=False)
class Caps:
    """Demand charges as caps: a step pays `rate` [currency/kW] for its power above `power` [kW].

    Both have a row for each step and a column for each charge. The rate is zero outside a charge's hours.
    """

    rate: Array
    power: Array

    def __getitem__(self, steps: slice) -> "Caps":
        return Caps(self.rate[steps], self.power[steps])


@dataclass(frozen=True)
class Weights:
    """Costs [currency] by which a plan is steered: of a `breach` of a limit, of each `m3` past it, and of a `day`
    without the daily level. `usual_m3` is about what pumping a m³ costs.
    """

    usual_m3: float
    breach: float
    m3: float
    day: float


@dataclass(frozen=True, eq=False)
class Problem:
    """The reserve [m³] begins at `start`, stays between `floor` and `ceiling`, and ends at `end` or above.

    Where `end` is None, each m³ that is left is worth what it usually costs. A `lenient` plan may run units outside
    their limits, fail a demand that is beyond the station, and end short; it does as little of each as it can.
    """

    tank: Tank
    rules: Rules
    settings: Settings
    axis: Axis
    caps: Caps
    weights: Weights
    start: float
    end: float | None
    floor: float
    ceiling: float
    lenient: bool = False

    def during(self, steps: slice) -> Self:
        """The same over some of the steps, with no rule for its end unless that is the period's."""
        end = self.end if steps.stop >= len(self.axis) else None
        return replace(self, axis=self.axis[steps], caps=self.caps[steps], end=end)

    def moves(self, cells: int, best_only: bool = False) -> Moves:
        """What the settings that the rules allow somewhere, or the best of those, do on a grid of so many cells."""
        low, high = self.bounds(self.settings)
        usable, demand = low < high, self.axis.demand
        kept = usable & self.settings.best if best_only and (usable & self.settings.best).any() else usable
        # One barred setting stands for none, and the search fails at its first step.
        settings = self.settings[kept if kept.any() else np.arange(1)]
        return Moves(settings, Grid.of(self.tank, cells), demand.min(), demand.max(), float(self.axis.hours[0]))

    def bounds(self, settings: Settings) -> tuple[Array, Array]:
        """The reserves [m³] between which each setting may run."""
        low, high = settings.within(self.rules)
        if self.lenient:
            return low, high
        safe_from, safe_to = settings.spans(settings.safe)
        return np.maximum(low, safe_from), np.minimum(high, safe_to)

    def inner_bounds(self, settings: Settings) -> tuple[Array, Array]:
        """The reserves [m³] between which a step under each setting must end, which leaves room for rounding."""
        low, high = self.bounds(settings)
        margin = max(self.floor, self.tank.capacity - self.ceiling)
        return (
            np.where(low > 0, low + margin, self.floor),
            np.where(high < self.tank.capacity, high - margin, self.ceiling),
        )

    def timers(self, settings: Settings) -> Timers:
        """The rules on runs, rests and starts, for these settings."""
        return Timers.of(self.rules, float(self.axis.hours[0]), settings.kinds, settings.speeds > 0)

    @cached_property
    def swamped(self) -> Mask:
        """The steps in which a lenient plan may fail the demand, since at times it is more than any setting gives."""
        axis = self.axis
        ahead = np.pad(axis.ahead, ((0, 0), (1, 1)))
        peak = axis.demand + np.diff(ahead).max(axis=1) * (ahead.shape[1] - 1) / axis.hours
        return np.asarray((peak > self.settings.flow[:, 0].max() * (1 - 1e-6)) & self.lenient)

    @cached_property
    def daily_reserve(self) -> float | None:
        """The reserve [m³] at the daily level, with room for rounding; None where any level meets that rule."""
        level, tank = self.rules.daily_level_m, self.tank
        if level is None or level >= tank.max_level:
            return None
        margin = self.floor if tank.sign > 0 else tank.capacity - self.ceiling
        return float(tank.reserve(max(level, self.least_daily_level))) - tank.sign * margin

    @property
    def least_daily_level(self) -> float:
        """The lowest level itself cannot be met by whole steps, so this one [m], just above it, counts as well."""
        return self.tank.min_level + 0.002 * (self.tank.max_level - self.tank.min_level)

    def reaches_daily(self, reserves: Array) -> Mask:
        """Which reserves [m³] are at the daily level or below it."""
        assert self.daily_reserve is not None
        return reserves <= self.daily_reserve if self.tank.sign > 0 else reserves >= self.daily_reserve

    def days_missed(self, run: Run) -> Times:
        """The start of each day on which a run does not reach the daily level."""
        if (level := self.rules.daily_level_m) is None:
            return self.axis.starts[:0]
        first = np.flatnonzero(np.append(True, self.closes_day[:-1]))
        levels = self.tank.level(np.interp(np.append(self.axis.begins, np.inf), run.times, run.reserves))
        lowest = np.minimum.reduceat(np.minimum(levels[:-1], levels[1:]), first)
        return self.axis.starts[first[lowest > max(level, self.least_daily_level) + SAME_LEVEL]]

    @cached_property
    def closes_day(self) -> Mask:
        """The last step of each day. Its end is not counted for the daily level, as it belongs to two days."""
        return np.diff(self.axis.days, append=-1) != 0


def weights_of(tank: Tank, settings: Settings, axis: Axis, rate: Array) -> Weights:
    """Weights that outbid what a breach could save, in energy or in demand charges at a `rate` as in `Caps`."""
    price, power = float(np.abs(axis.price).mean()) or 1.0, float(settings.power.max()) or 1.0
    usual = price * (float(ratio(power, settings.flow.max())) or 1.0)
    charges = float(rate.sum(axis=1).max()) * power
    storing = usual * tank.capacity + price * power * float(axis.hours[0])
    return Weights(usual, storing + charges, 10 * (storing + charges) / tank.capacity, 3 * storing + 2 * charges)
