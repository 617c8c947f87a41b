"""Tables of levels as the search holds them, where it starts from, and how it changes them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from random import Random

import numpy as np

from modeling.physics import Array, Mask, ratio
from modeling.storage.levels import LevelTable, Period, Switch, timetable
from modeling.storage.tables import DutyTable
from modeling.storage.task import Task

START, STOP, SPEED = range(3)
MARGIN = 0.01
"""No level is set nearer than this share of the storage's range to either of its ends."""
LEAST_BAND = 0.04
"""A unit's two levels are at least this share of the range apart."""
_SPEED_STEP = 0.02


@dataclass(frozen=True, eq=False)
class Candidates:
    """A candidate is an array over (`START`, `STOP`, `SPEED`), period and unit.

    Its levels are shares of the storage's range, from 0 where the reserve is spent to 1 where it is full.
    """

    task: Task
    periods: list[Period]

    @cached_property
    def _speed_limits(self) -> Array:
        return np.array([(unit.min_speed, unit.max_speed) for unit in self.task.station.units]).T

    def tidied(self, candidate: Array) -> Array:
        """The candidate inside its bounds, and on levels and speeds that can be typed into a controller."""
        start = np.clip(candidate[START], MARGIN, 1 - MARGIN - LEAST_BAND)
        stop = np.clip(candidate[STOP], start + LEAST_BAND, 1 - MARGIN)
        speed = np.clip((np.rint(candidate[SPEED] / _SPEED_STEP) * _SPEED_STEP).round(2), *self._speed_limits)
        return np.array([self._shares(self._levels(start)), self._shares(self._levels(stop)), speed])

    @cached_property
    def _scale(self) -> tuple[float, float, int]:
        tank = self.task.tank
        span = tank.max_level - tank.min_level
        spent = tank.min_level if tank.sign > 0 else tank.max_level
        return spent, tank.sign * span, max(2, int(np.ceil(-np.log10(span * MARGIN))))

    def _levels(self, shares: Array) -> Array:
        spent, span, decimals = self._scale
        return (spent + span * shares).round(decimals)

    def _shares(self, levels: Array) -> Array:
        return (levels - self._scale[0]) / self._scale[1]

    def table(self, candidate: Array) -> LevelTable:
        """The table that a tidied candidate stands for."""
        units = self.task.station.units
        columns = (*self._levels(candidate[:SPEED]).tolist(), candidate[SPEED].tolist())
        *rows, usual = (
            {
                unit.name: Switch(start, stop, speed if unit.on_drive else None)
                for unit, start, stop, speed in zip(units, *row, strict=True)
            }
            for row in zip(*columns, strict=True)
        )
        return LevelTable(usual, tuple(zip(self.periods, rows, strict=False)), self.task.levels.alternate)

    def staggered(self, lead_starts: Array, band: float, gap: float, speed: float = 1.0) -> Array:
        """In each period the most efficient unit starts at its `lead_starts`, and each other a `gap` later."""
        behind = gap * self._ranks
        start = np.maximum(lead_starts[:, None] - behind, MARGIN + min(gap, 0.02) * (self._ranks.max() - self._ranks))
        return self.tidied(np.array([start, start + band, np.full(start.shape, speed)]))

    @cached_property
    def _ranks(self) -> Array:
        station = self.task.station
        alone = DutyTable.of(station, self.task.tank, np.diag([unit.full_speed for unit in station.units]), 3)
        yields = ratio(alone.flow, alone.power)[:, 1] * np.where(alone.inside[:, 1], 1, 0.5)
        return np.argsort(np.argsort(-yields.round(9), kind="stable")).astype(float)

    @property
    def safest(self) -> Array:
        """Every unit keeps the reserve nearly full."""
        return self.staggered(np.full(len(self.periods), 0.85), 0.14, 0.1 / len(self._ranks), 2.0)

    def seeds(self) -> Iterator[Array]:
        """The same levels at all times, levels that fall as the price rises, and those that the task gives."""
        count, units = len(self.periods), len(self._ranks)
        dearness = self._dearness()
        shapes = [np.full(count, share) for share in (0.05, 0.2, 0.5, 0.8)]
        if dearness.any():
            shapes += [0.9 - depth * dearness for depth in (0.45, 0.88)]
            shapes += [np.where(dearness < edge, 0.9, low) for edge in (0.3, 0.7) for low in (0.05, 0.35)]
            shapes.append(np.where(self._before_dearer(dearness), 0.9, 0.05))
        speeds = (1.0, 0.9, 0.8) if np.ptp(self._speed_limits, axis=0).any() else (1.0,)
        yield self.safest
        for shape, (band, gap), speed in product(shapes, ((0.08, 0.05), (0.25, 0.5), (0.6, 0.3)), speeds):
            yield self.staggered(shape, band, gap / max(units - 1, 1), speed)
        if self.task.billing.charges:
            yield from self._shaving(dearness)
        yield from self.given()

    def _shaving(self, dearness: Array) -> Iterator[Array]:
        """Tables that let one unit or a few work ahead in the dear periods, and hold the others back to the last.

        A peak falls only once a unit is kept out of all its hours, which no small change leads to.
        """
        ranks = self._ranks
        sets = [*np.eye(len(ranks), dtype=bool), *(ranks < count for count in range(len(ranks)) if count != 1)]
        for working, edge, gap in product(sets, (0.0, 0.3, 0.7), (0.02, 0.5)):
            seed = self.staggered(np.full(len(self.periods), 0.94), LEAST_BAND, gap / max(len(ranks) - 1, 1))
            seed[START, dearness >= edge] = np.where(working, 0.94, MARGIN)
            seed[STOP] = seed[START] + LEAST_BAND
            yield self.tidied(seed)
        # One peak may count at all hours, while the prices still say when the working units should fill.
        filling = np.where(self._before_dearer(dearness), 0.94, MARGIN + LEAST_BAND)
        for working in sets if dearness.any() else ():
            start = np.where(working, filling[:, None], MARGIN)
            yield self.tidied(np.array([start, start + LEAST_BAND, np.ones(start.shape)]))

    def _before_dearer(self, dearness: Array) -> Mask:
        """The periods that are mostly followed by a dearer one, in which the reserve is best filled."""
        _, rows = timetable(self.periods[:-1], self.task.billing)
        return np.bincount(rows[:-1], np.sign(np.diff(dearness[rows])), len(self.periods)) > 0

    @property
    def has_given_periods(self) -> bool:
        """Whether the task gives levels for these very periods."""
        levels = self.task.levels
        return bool(levels.usual) and [period for period, _ in levels.periods] == self.periods[:-1]

    def given(self) -> Iterator[Array]:
        """The task's own levels, where it has any. A unit without levels comes last."""
        levels, units = self.task.levels, self.task.station.units
        if not levels.usual:
            return
        seed = self.staggered(np.zeros(len(self.periods)), LEAST_BAND, 0)
        for row, switches in enumerate(levels.rows if self.has_given_periods else [levels.usual] * len(self.periods)):
            for place, unit in enumerate(units):
                if switch := switches.get(unit.name):
                    seed[:SPEED, row, place] = self._shares(np.array([switch.start, switch.stop]))
                    if isinstance(switch.run_speed, float):
                        seed[SPEED, row, place] = switch.run_speed
        yield self.tidied(seed)
        # A short search is for other equipment, with which another unit may be the one to lead, or to run slower.
        lead = seed[START].argmax(axis=1)
        for place in range(len(units)) if self.task.effort < 1 else ():
            led, rows = seed.copy(), np.arange(len(self.periods))
            led[:SPEED, rows, place], led[:SPEED, rows, lead] = seed[:SPEED, rows, lead], seed[:SPEED, rows, place]
            for speed in (1.0, 0.9, 0.8) if units[place].on_drive else (1.0,):
                led[SPEED, :, place] = speed
                yield self.tidied(led)

    def _dearness(self) -> Array:
        """From 0 for the period with the lowest mean price to 1 for that with the highest."""
        billing = self.task.billing
        begins, rows = timetable(self.periods[:-1], billing)
        row = rows[np.searchsorted(begins, np.cumsum(billing.demand.hours) - billing.demand.hours / 2) - 1]
        prices = billing.prices + sum(
            each.mask * each.prices.sum() / (each.hours.sum() or 1) for each in billing.charges
        )
        totals = (np.bincount(row, billing.demand.hours * each, len(self.periods)) for each in (prices, 1.0))
        means = ratio(*totals).round(9)
        return ratio(means - means.min(), np.ptp(means))

    def varied(self, candidate: Array, random: Random, size: float) -> Array:
        """The candidate with one change, of about `size` as a share of the range."""
        changed, (_, periods, units) = candidate.copy(), candidate.shape
        rows = slice(None) if random.random() < 0.15 else random.randrange(periods)
        columns = slice(None) if random.random() < 0.3 else random.randrange(units)
        step, kind = random.gauss(0, size) * random.choice((0.25, 1, 1, 4)), random.random()
        if kind < 0.25 and np.ptp(self._speed_limits, axis=0).any():
            together = slice(None) if random.random() < 0.6 else columns
            changed[SPEED, rows, together] += np.copysign(_SPEED_STEP + abs(step) / 4, step)
        elif kind > 0.96 and units > 1:
            pair = random.sample(range(units), 2)
            changed[:SPEED, rows][..., pair] = candidate[:SPEED, rows][..., pair[::-1]]
        elif kind > 0.93 and periods > 1:
            changed[:, random.randrange(periods)] = candidate[:, random.randrange(periods)]
        else:
            changed[random.choice((START, STOP, slice(SPEED), slice(SPEED))), rows, columns] += step
            changed[START] = np.minimum(changed[START], np.maximum(changed[STOP] - LEAST_BAND, candidate[START] + step))
        return self.tidied(changed)
