"""The plan, built forwards: after each step only the most promising ways to have come so far are kept.

Each way has its exact reserve and timers, so whatever plan is found keeps every rule.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modeling.physics import Array, Index, Mask
from modeling.progress import Progress
from modeling.storage.schedule.moves import Moves
from modeling.storage.schedule.problem import Problem
from modeling.storage.schedule.timers import BARRED
from modeling.storage.schedule.values import Sweep, Values

_SLOTS = 1 << 18
_LAST_RESORT = 30  # what a lenient plan or a missed day really weighs, against its weight in the values
_STEPS_BETWEEN_MARKS = 16
_WIDER = 5
_RETRIES = 3
_MOST_CANDIDATES = 60_000


class Ways(NamedTuple):
    """For each way: its reserve [m³] and cost so far, and where a rule needs them, its units' `timers`, whether it has
    `reached` the daily level today, and its last step's mean and final flow [m³/h].
    """

    reserve: Array
    cost: Array
    timers: Index | None = None
    reached: Mask | None = None
    flows: Array | None = None


class Stepper:
    """Takes ways one step further, under each setting of `moves`, guided by the values of a sweep."""

    def __init__(self, problem: Problem, moves: Moves, sweep: Sweep) -> None:
        settings, guides = moves.settings, sweep.moves.settings
        self.moves, self.sweep, self.count = moves, sweep, len(settings)
        self.timers = problem.timers(settings)
        self._timed, self._change = self.timers.longest > 1, problem.rules.max_flow_change_m3h
        self._low, self._high = problem.inner_bounds(settings)
        self._begin, self._end = problem.bounds(settings)
        self._bounded = bool((self._begin > 0).any() or (self._end < problem.tank.capacity).any())
        self._safe = settings.spans(settings.safe) if problem.lenient else None
        self._flow = settings.at(settings.flow, moves.grid.reserves).T
        self._inner = moves.grid.reserves[1:]
        middle = len(settings.reserves) // 2
        self._band = np.abs(settings.flow[:, [middle]] - guides.flow[: sweep.bands, middle]).argmin(axis=1)
        self.sets = np.unique(self.timers.counts, axis=0, return_inverse=True)[1].ravel()
        self._places = np.arange(sweep.size, dtype=float)
        self._slots = np.zeros(_SLOTS, dtype=np.intp)
        self.face(problem)

    def face(self, problem: Problem) -> None:
        """Turn to a problem that differs from the first in its steps and caps at most."""
        axis = problem.axis
        self.problem, self._last = problem, len(axis) - 1
        self._bands, self._powers = self.moves.locate(axis.demand)
        self._hours, self._prices, self._demand = axis.hours.tolist(), axis.price.tolist(), axis.demand.tolist()
        self._closes, self._swamped = problem.closes_day.tolist(), problem.swamped.tolist()
        self._capped = np.asarray(problem.caps.rate.any(axis=1)).tolist()
        self._uneven = np.asarray(axis.ahead.any(axis=1)).tolist()
        self._idle_until = int(np.argmax(np.append(axis.demand, 1) > 0))

    def first(self) -> Ways:
        """The one way in which the period begins."""
        problem, reserve = self.problem, np.array([self.problem.start])
        reached = None if problem.daily_reserve is None else problem.reaches_daily(reserve)
        return Ways(reserve, np.zeros(1), self.timers.all_rested if self._timed else None, reached)

    def step(self, ways: Ways, step: int, values: Array, width: int) -> tuple[Index, Ways] | None:
        """Up to `width` ways after the step, best first, or None at a dead end. `values` are those after it.

        With them comes each one's origin: the place of the way before it times `count`, plus its setting.
        """
        problem, hours, start = self.problem, self._hours[step], ways.reserve[:, None]
        cell = self._inner.searchsorted(ways.reserve)
        lines = self.moves.lines(self._bands[step], hours).take(cell, axis=0).reshape(-1, 3).dot(self._powers[step])
        lines = lines.reshape(-1, 4, self.count)
        slope = lines[:, 2]
        ends, energy = lines[:, 0] + slope * start, lines[:, 1] + lines[:, 3] * start
        lowest = highest = ends
        if self._uneven[step]:
            ends, lowest, highest = self._uneven_ends(start, ends, slope, problem.axis.ahead[step])
        allowed = highest <= self._high
        allowed &= (lowest >= self._low) | (self._begin <= 0) if self._swamped[step] else lowest >= self._low
        if step < self._idle_until:
            allowed |= (np.abs(ends - start) < 1e-6) & (self._begin <= self._end)
        if self._bounded:
            allowed &= (start >= self._begin) & (start <= self._end)
        cost = energy * self._prices[step]
        cost += ways.cost[:, None]
        if self._capped[step]:
            above = np.maximum(energy[..., None] / hours - problem.caps.power[step], 0)
            cost += above @ problem.caps.rate[step]
        if self._change is not None or self._safe is not None:
            flow = (ends - start) / hours + self._demand[step]
        if self._safe is not None:
            unsafe = (np.minimum(start, lowest) < self._safe[0]) & (self._safe[0] > 0)
            unsafe |= np.maximum(start, highest) > self._safe[1]
            failed = np.maximum(-lowest, 0)
            cost += _LAST_RESORT * problem.weights.m3 * (failed + unsafe * flow * hours / 3)
            ends = ends + failed * (ends > lowest)
            ends = np.maximum(ends, 0)
        if self._change is not None and ways.flows is not None:
            opening = self._flow_at(ways.reserve)
            allowed &= np.abs(flow - ways.flows[:, :1]) <= self._change * (1 - 1e-3)
            allowed &= np.abs(opening - ways.flows[:, 1:]) <= self._change * (1 - 1e-3)
        if ways.timers is not None:
            keys = self.timers.keys(ways.timers)
            allowed &= keys < BARRED
        if step == self._last and problem.end is not None:
            if problem.lenient:
                cost += _LAST_RESORT * problem.weights.m3 * np.maximum(problem.end - ends, 0)
            else:
                allowed &= ends >= problem.end

        origin = allowed.ravel().nonzero()[0]
        if not len(origin):
            return None
        ends, cost = ends.take(origin), cost.take(origin)
        place = self.sweep.grid.place(ends)
        points, reached = len(self.sweep.grid), None
        if self.sweep.bands > 1:
            place = place + points * self._band.take(origin % self.count)
        if ways.reached is not None:
            reached = ways.reached.take(origin // self.count)
            if self._closes[step]:
                cost += _LAST_RESORT * problem.weights.day * ~reached
            else:
                reached |= problem.reaches_daily(ends)
            place = place + points * self.sweep.bands * reached
            reached &= not self._closes[step]
        is_over = step == self._last and problem.end is not None
        promise = cost if is_over else cost + np.interp(place, self._places, values)
        if width == 1:
            kept = promise.argmin(keepdims=True)
        else:
            kept = self._varied(promise, place, origin, keys if ways.timers is not None else None, width)

        origin, ends = origin.take(kept), ends.take(kept)
        timers = flows = None
        if ways.timers is not None:
            timers = self.timers.after(ways.timers.take(origin // self.count, axis=0), origin % self.count)
        if self._change is not None:
            flows = np.array([flow.take(origin), self._flow_at(ends)[np.arange(len(ends)), origin % self.count]]).T
        return origin, Ways(ends, cost.take(kept), timers, None if reached is None else reached.take(kept), flows)

    def power(self, reserve: float, step: int, setting: int) -> float:
        """The mean power [kW] of a step that begins at this reserve [m³]."""
        lines = self.moves.lines(self._bands[step], self._hours[step])[self._inner.searchsorted(reserve)]
        constant, slope = lines[self.count + setting :: 2 * self.count].dot(self._powers[step]).tolist()
        return float(constant + slope * reserve) / self._hours[step]

    def _varied(self, promise: Array, place: Array, origin: Index, keys: Array | None, width: int) -> Index:
        """The most promising, of which no two are nearly alike.

        The values know nothing of the timers, so with those, half the room is for the best of each set of units in
        each part of the storage.
        """
        order = promise.argsort()
        per_point = max(4 * width, 256) / len(self.sweep.grid)
        likeness = place * per_point if keys is None else place * per_point / 2 + keys.take(origin)
        order = order[self._firsts(likeness.take(order))]
        if keys is None or len(order) <= width:
            return order[:width]
        part = (place.take(order) * (width**0.5 / len(self.sweep.grid))).astype(np.intp)
        leads = self._firsts(part * self.count + self.sets.take(origin.take(order) % self.count))
        leads &= leads.cumsum() <= width // 2
        return order[leads | ((~leads).cumsum() <= width - np.count_nonzero(leads))]

    def _firsts(self, likeness: Array | Index) -> Mask:
        """Where each whole number occurs for the first time."""
        slot, each = likeness.astype(np.intp) & (_SLOTS - 1), np.arange(len(likeness))
        self._slots[slot[::-1]] = each[::-1]
        return np.asarray(self._slots.take(slot) == each)

    def _flow_at(self, reserves: Array) -> Array:
        place = np.minimum(self.moves.grid.place(reserves), len(self._inner) - 1e-9)
        cell = place.astype(np.intp)
        below = self._flow.take(cell, axis=0)
        return np.asarray(below + (place - cell)[:, None] * (self._flow.take(cell + 1, axis=0) - below))

    @staticmethod
    def _uneven_ends(start: Array, ends: Array, slope: Array, ahead: Array) -> tuple[Array, Array, Array]:
        """The last, lowest and highest reserve of a step in which the demand changes.

        While the demand runs ahead the reserve is lower, and the units give more. `slope` is how much of a change in
        the reserve outlasts the step.
        """
        parts = len(ahead) + 1
        decay = np.clip(slope, 1e-6, 1 - 1e-9) ** (1 / parts)
        rise = (ends - start) * (1 - decay) / (1 - decay**parts)
        reserve, lowest, highest = start + 0 * ends, np.inf, -np.inf
        weight = (decay - 1) / np.log(decay)
        for drawn in np.diff(ahead, prepend=0, append=0).tolist():
            reserve = start + (reserve - start) * decay + rise - drawn * weight
            lowest, highest = np.minimum(lowest, reserve), np.maximum(highest, reserve)
        return reserve, np.asarray(lowest), np.asarray(highest)


@dataclass(frozen=True)
class DeadEnd:
    """No way got through this `step`. `marks` has the best way's reserve [m³] at the start of some earlier steps."""

    step: int
    marks: dict[int, float]


def search(
    stepper: Stepper, values: Values, width: int, progress: Progress, retries: int = _RETRIES
) -> Index | DeadEnd:
    """The setting of each step. From a dead end the search goes back, further each time, and keeps more ways."""
    axis = stepper.problem.axis
    span = max(round(6 / axis.hours[0]), 3 * stepper.timers.longest, _STEPS_BETWEEN_MARKS)
    origins: list[Index] = []
    marks: dict[int, Ways] = {}
    ways, wide, wide_until, tries, furthest = stepper.first(), width, -1, 0, 0
    while (step := len(origins)) < len(axis):
        if not step % _STEPS_BETWEEN_MARKS:
            marks[step] = ways
            progress(step / len(axis))
        found = stepper.step(ways, step, values.after(step), wide if step <= wide_until else width)
        if found is not None:
            origins.append(found[0])
            ways = found[1]
            continue
        tries, furthest = tries + 1 if step <= wide_until else 1, max(furthest, step)
        if tries > retries:
            return DeadEnd(furthest, {at: float(each.reserve[0]) for at, each in marks.items()})
        wide = max(min(width * _WIDER**tries, _MOST_CANDIDATES // stepper.count), width)
        wide_until = max(wide_until, step + _STEPS_BETWEEN_MARKS)
        back = max(step - span * 3 ** (tries - 1), 0) // _STEPS_BETWEEN_MARKS * _STEPS_BETWEEN_MARKS
        ways = marks[back]
        del origins[back:]
    return _traced(origins, stepper.count)


def _traced(origins: list[Index], count: int) -> Index:
    """The settings, among `count`, along the way that is best after the last of these steps."""
    settings, way = np.empty(len(origins), dtype=np.intp), 0
    for step in range(len(origins) - 1, -1, -1):
        way, settings[step] = divmod(origins[step].item(way), count)
    return settings
