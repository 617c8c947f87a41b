"""What the rest of the period costs from each reserve: a dynamic programme, backwards over a grid.

It leaves out the rules on runs, rests and starts, and prices a breach of any other instead of barring it. So its values
are always finite, and only guide the search. They have a layer for each last setting where the change of flow is
limited, and twice as many where a daily level may or may not have been reached.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from modeling.physics import Array, Index
from modeling.progress import Progress, unwatched
from modeling.storage.schedule.moves import Moves
from modeling.storage.schedule.problem import Problem

_CELLS_AT_ONCE = 40_000  # few enough to stay in the processor's cache
_CELLS_KEPT = 50_000_000
_SPILL = 3  # how much more a failed m³ weighs than one that is pumped outside a unit's limits


class Sweep:
    """The programme's steps. Values go by layer and reserve along their first axis, and by trial along their second.

    Outside the `preferred` reserves [m³], each m³ costs as much in each step as pumping it does.
    """

    def __init__(self, problem: Problem, moves: Moves, preferred: tuple[float, float] = (0.0, np.inf)) -> None:
        self.problem, self.moves, self.grid = problem, moves, moves.grid
        settings, reserves = moves.settings, moves.grid.reserves
        self._flow = settings.at(settings.flow, reserves)
        low, high = (np.clip(each, 0, reserves[-1])[:, None] for each in problem.inner_bounds(settings))
        self._low, self._high = low, high
        begin, end = (each[:, None] for each in problem.bounds(settings))
        self._fixed = 3 * problem.weights.breach * ((reserves < begin) | (reserves > end))
        self._fixed += problem.weights.usual_m3 * np.abs(reserves - np.clip(reserves, *preferred))
        if problem.lenient:
            begin, end = (each[:, None] for each in settings.spans(settings.safe))
            unsafe = (reserves < begin) | (reserves > end)
            self._fixed += problem.weights.m3 / _SPILL * unsafe * self._flow * moves.hours
        self.flags = 1 if problem.daily_reserve is None else 2
        self.bands = 1 if self._neighbours is None else len(settings)
        self.size = self.flags * self.bands * len(self.grid)

    @cached_property
    def _neighbours(self) -> tuple[Index, Array] | None:
        """The settings that may follow each, and at which reserves they may not."""
        most = self.problem.rules.max_flow_change_m3h
        if most is None or (near := np.abs(self._flow[:, None] - self._flow) <= most).all():
            return None
        somewhere = near.any(axis=2)
        others = np.argsort(~somewhere, axis=1, kind="stable")[:, : somewhere.sum(axis=1).max()]
        return others.T, np.where(np.take_along_axis(near, others[..., None], 1), 0.0, np.inf).swapaxes(0, 1)[..., None]

    def at_end(self, problem: Problem) -> Array:
        """The values after the last step."""
        reserves, weights = self.grid.reserves, problem.weights
        if problem.end is None:
            values = -weights.usual_m3 * reserves
        else:
            values = weights.m3 * np.maximum(problem.end - reserves, 0) + weights.breach * (reserves < problem.end)
        return np.tile(values, self.flags * self.bands)[:, None]

    def back(
        self, problem: Problem, values: Array, steps: range, caps: Array | None = None
    ) -> Iterator[tuple[int, Array]]:
        """Each of these steps from the last, with the values at its start. `values` are those after them all.

        `problem` differs from the sweep's own in its steps at most. `caps` [kW] stand in for its caps, by step, charge
        and trial.
        """
        caps = problem.caps.power[..., None] if caps is None else caps
        closes, neighbours = problem.closes_day.tolist(), self._neighbours
        count = max(_CELLS_AT_ONCE // (self._flow.size * self.flags), 1)
        for stop in range(steps.stop, steps.start, -count):
            block = slice(max(stop - count, steps.start), stop)
            cells, shares, costs = self._block(problem, block, caps[block])
            for step in range(stop - 1, block.start - 1, -1):
                if self.flags > 1 and closes[step]:
                    values = self.at_midnight(values)
                cell = cells[step - block.start]
                found = (values[1:] - values[:-1]).take(cell, axis=0)
                found *= shares[step - block.start]
                found += values.take(cell, axis=0)
                found += costs[step - block.start]
                if neighbours is not None:
                    found = found.take(neighbours[0], axis=1)
                    found += neighbours[1]
                values = np.minimum.reduce(found, axis=1).reshape(self.size, -1)
                yield step, values

    def at_midnight(self, values: Array) -> Array:
        """The values just before a day ends, from those just after."""
        fresh = values[: len(values) // 2]
        return np.concatenate([fresh + self.problem.weights.day, fresh])

    def _block(self, problem: Problem, steps: slice, caps: Array) -> tuple[Index, Array, Array]:
        """By step, flag, setting and reserve: the cell in which the step ends, how far into it, and at what cost."""
        axis, weights, points = problem.axis, problem.weights, len(self.grid)
        hours = axis.hours[steps]
        ends, energy = self.moves.from_grid(axis.demand[steps], hours)
        held = np.minimum(np.maximum(ends, self._low), self._high)
        past = np.abs(ends - held)
        breached = past > 0
        if problem.lenient:
            breached &= ~(problem.swamped[steps, None, None] & (ends < held))
        costs = energy * axis.price[steps, None, None] + self._fixed
        costs += weights.m3 * past
        costs += weights.breach * breached
        costs = costs[..., None]
        for charge, rate in enumerate(problem.caps.rate[steps].T):
            if rate.any():
                above = (energy / hours[:, None, None])[..., None] - caps[:, charge, None, None]
                costs = costs + np.maximum(above, 0, out=above) * rate[:, None, None, None]
        place = np.minimum(self.grid.place(held), points - 1.000001)
        cells = place.astype(np.intp)
        shares = np.subtract(place, cells)[:, None, :, :, None]
        if self.bands > 1:
            cells += points * np.arange(self.bands)[:, None]
        if self.flags == 1:
            return cells[:, None], shares, costs[:, None]
        layer = self.bands * points
        reached = problem.reaches_daily(held) & ~problem.closes_day[steps, None, None]
        return np.stack([cells + layer * reached, cells + layer], axis=1), shares, costs[:, None]


class Values:
    """The values after each step. Where they are too many to keep, a part is worked out again when it is needed."""

    def __init__(self, sweep: Sweep, problem: Problem, progress: Progress = unwatched) -> None:
        self.sweep, self._problem, self._count = sweep, problem, len(problem.axis)
        self._length = min(max(_CELLS_KEPT // sweep.size, 1), self._count)
        self._rows = np.empty((self._length, sweep.size), dtype=np.float32)
        self._closes = problem.closes_day.tolist() if sweep.flags > 1 else None
        self._part = (self._count - 1) // self._length
        self._ends = {self._part: sweep.at_end(problem)}
        for part in range(self._part, -1, -1):
            self._ends[part - 1] = self._fill(part, progress)

    def _fill(self, part: int, progress: Progress = unwatched) -> Array:
        first, values = part * self._length, self._ends[part]
        steps = range(first, min(first + self._length, self._count))
        for step, before in self.sweep.back(self._problem, values, steps):
            self._rows[step - first] = values[:, 0]
            if not step % 32:
                # Single precision holds the differences only if what the values share is taken out.
                before -= before.min()
                progress(1 - step / self._count)
            values = before
        self._part = part
        return values

    def after(self, step: int) -> Array:
        """The values at the end of a step, but for a constant."""
        part, row = divmod(step, self._length)
        if part != self._part:
            self._fill(part)
        return self.sweep.at_midnight(self._rows[row]) if self._closes and self._closes[step] else self._rows[row]
