"""The level from event to event.

Between two events the demand and the speeds are constant, and the flow is straight in the reserve r. Then
dr/dt = flow − demand has a closed form, so a level is met at its very moment and volume is conserved exactly.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import expm1, inf, log1p

import numpy as np

from modeling.physics import Array, Index, ratio
from modeling.progress import Progress, unwatched
from modeling.simulation.demand import Demand
from modeling.storage.curves import Curves
from modeling.storage.steps import step_begins
from modeling.storage.stretches import Stretches

Decide = Callable[[float, float], tuple[int, float, float, float]]
"""Is told the time [h] and the reserve [m³]. It answers with a setting of the `Curves`, which holds until the reserve
falls to a lower or rises to a higher value [m³], or until a later time [h]: (setting, lower, higher, time)."""

_STEPS_BETWEEN_REPORTS = 20_000
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class Run:
    """A period in pieces. Each lies within one `step` of the demand, with one `setting` and on one straight part of
    its curve. `times` [h] and `reserves` [m³] are those at each piece's begin, and at last at the period's end.
    """

    curves: Curves
    demand: Demand
    times: Array
    reserves: Array
    step: Index
    setting: Index

    @cached_property
    def hours(self) -> Array:
        """How long each piece lasts [h]."""
        return np.diff(self.times)

    @cached_property
    def place(self) -> tuple[Index, Array]:
        """Each piece's mean reserve, as the point of `Curves.points` below it and the share of the way to the next."""
        points, first, change = self.curves.points, self.reserves[:-1], np.diff(self.reserves)
        below = points.below(self.setting, first + change / 2)
        width = points.reserves[below + 1] - points.reserves[below]
        # The reserve nears its balance as an exponential, so its mean lies past the middle.
        z = np.clip((points.flow[below + 1] - points.flow[below]) / width * self.hours, -1e12, 50.0)
        steep = np.abs(z) > 1e-4
        z_steep = np.where(steep, z, 1.0)
        along = np.where(steep, 1 / z_steep - 1 / np.expm1(z_steep), 0.5 - z / 12)
        return below, np.clip((first + along * change - points.reserves[below]) / width, 0, 1)

    def mean(self, values: Array) -> Array:
        """Each piece's mean of a value that is given at the curves' points."""
        below, share = self.place
        return np.asarray(values[below] * (1 - share) + values[below + 1] * share)

    def at_ends(self, values: Array) -> tuple[Array, Array]:
        """Such a value at each piece's begin, and at its end."""
        nodes, (below, _) = self.curves.points.reserves, self.place
        slope = (values[below + 1] - values[below]) / (nodes[below + 1] - nodes[below])
        begin, end = (values[below] + slope * (each - nodes[below]) for each in (self.reserves[:-1], self.reserves[1:]))
        return begin, end

    @cached_property
    def _imbalance(self) -> Array:
        """The volume [m³] that a piece at either end of the storage could not put into it, or take from it."""
        ends = self.reserves
        pinned = (ends[1:] == ends[:-1]) & ((ends[1:] <= 0) | (ends[1:] >= self.curves.tank.capacity))
        return (self.mean(self.curves.points.flow) - self.demand.flow_m3h[self.step]) * self.hours * pinned

    @cached_property
    def short(self) -> Array:
        """The demand [m³] that each piece fails: what a dry tank cannot give, or what spills from a full well."""
        return np.maximum(-self._imbalance, 0.0)

    @cached_property
    def overflow(self) -> Array:
        """What each piece spills [m³]."""
        return np.maximum(self._imbalance, 0.0) if self.curves.tank.side == "discharge" else self.short

    @cached_property
    def working(self) -> Array:
        """The share of each piece for which its units work. In an empty well they lift only what flows in."""
        if self.curves.tank.side == "discharge":
            return np.ones(len(self.step))
        return 1 - ratio(np.maximum(self._imbalance, 0.0), self.mean(self.curves.points.flow) * self.hours)

    @cached_property
    def pumped(self) -> Array:
        """The volume [m³] that each piece pumps."""
        return self.mean(self.curves.points.flow) * self.working * self.hours

    @cached_property
    def energy(self) -> Array:
        """The electrical energy [kWh] of each piece."""
        return self.mean(self.curves.points.power) * self.working * self.hours

    @property
    def gained_m3(self) -> float:
        """By how much the reserve ends above its start [m³]."""
        return float(self.reserves[-1] - self.reserves[0])

    def step_means(self, totals: Array) -> Array:
        """Totals of the pieces as a rate in each step of the demand: kW from kWh, or m³/h from m³."""
        return ratio(np.bincount(self.step, totals, len(self.demand.hours)), self.demand.hours)

    @cached_property
    def first_pieces(self) -> Index:
        """The first piece of each stretch of constant speeds."""
        return np.flatnonzero(np.diff(self.setting, prepend=-1))

    @cached_property
    def stretches(self) -> Stretches:
        """The stretches of constant speeds."""
        used, settings = np.unique(self.setting[self.first_pieces], return_inverse=True)
        return Stretches(self.times[self.first_pieces], settings, self.curves.speeds[:, used])


def walk(curves: Curves, demand: Demand, decide: Decide, progress: Progress = unwatched) -> Run:
    """The period under a controller, from the tank's start level. `progress` is told the share that is done."""
    capacity, lines = curves.tank.capacity, curves.lines
    times, reserves, steps, settings = array("d"), array("d"), array("q"), array("q")
    time, reserve, until = 0.0, curves.tank.start_reserve, 0.0
    low = high = 0.0
    for step, (end, drawn) in enumerate(zip(step_begins(demand)[1:].tolist(), demand.flow_m3h.tolist(), strict=True)):
        if not step % _STEPS_BETWEEN_REPORTS:
            progress(step / len(demand.hours))
        while time < end:
            if time >= until or reserve <= low or reserve >= high:
                setting, low, high, until = decide(time, reserve)
                nodes, flows, slopes = lines[setting]
                last = len(slopes)
            cell = bisect_right(nodes, reserve, 1, last) - 1
            net = flows[cell] + slopes[cell] * (reserve - nodes[cell]) - drawn
            if net < 0:
                cell = bisect_left(nodes, reserve, 1, last) - 1
                target = nodes[cell] if nodes[cell] > low else low
            else:
                target = nodes[cell + 1] if nodes[cell + 1] < high else high
            times.append(time)
            reserves.append(reserve)
            steps.append(step)
            settings.append(setting)
            stop = end if end < until else until
            if target == reserve or -_NEGLIGIBLE < net < _NEGLIGIBLE:
                time = stop
                continue
            slope, needed = slopes[cell], (target - reserve) / net
            bend = slope * needed
            if bend:
                needed = log1p(bend) / slope if bend > -1 else inf
            if time + needed <= stop:
                time, reserve = time + needed, target
            else:
                moved = reserve + (net * expm1(slope * (stop - time)) / slope if slope else net * (stop - time))
                time, reserve = stop, moved if (target - moved) * net > 0 else target
    times.append(time)
    reserves.append(min(max(reserve, 0.0), capacity))
    lasting = np.append(np.diff(times) > 0, True)
    step_of, setting_of = (np.asarray(each, dtype=np.intp)[lasting[:-1]] for each in (steps, settings))
    return Run(curves, demand, np.asarray(times)[lasting], np.asarray(reserves)[lasting], step_of, setting_of)


def follow(curves: Curves, demand: Demand, stretches: Stretches) -> Run:
    """The period under given stretches, whatever the level does."""
    settings = np.array(curves.settings_of(stretches.speeds))[stretches.settings].tolist()
    begins = [*stretches.begins.tolist(), inf]

    def decide(time: float, reserve: float) -> tuple[int, float, float, float]:
        # A stretch that begins with a step does so but for rounding.
        place = max(bisect_right(begins, time + _NEGLIGIBLE) - 1, 0)
        return settings[place], -inf, inf, begins[place + 1]

    return walk(curves, demand, decide)
