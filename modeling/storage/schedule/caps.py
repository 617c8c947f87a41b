"""Demand charges, searched as a cap on the power of each month or day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from modeling.economics.billing import Billing
from modeling.economics.charges import MEAN_DAILY_PEAK, MEAN_LOAD
from modeling.economics.metering import MeteredCharge
from modeling.physics import Array, Index, ratio
from modeling.progress import Progress
from modeling.simulation.demand import Demand
from modeling.storage.schedule.axis import Axis
from modeling.storage.schedule.problem import Caps, Problem
from modeling.storage.schedule.values import Sweep

_TRIALS = 10
_CEILINGS = 40
_HEADROOM = 1 + 1e-6


@dataclass(frozen=True, eq=False)
class Peaks:
    """A charge on peaks. Each step lies in one `span`, a month or a day, whose peak pays its `price` [currency/kW].

    `rate` is that price for the steps within the charge's hours, and zero for the rest.
    """

    metered: MeteredCharge
    span: Index
    month_of_span: Index
    price: Array
    rate: Array

    def highest(self, power: Array) -> Array:
        """The peak [kW] of each span, from the power [kW] of each step."""
        return np.maximum.reduceat(power * (self.rate > 0), np.flatnonzero(np.diff(self.span, prepend=-1)))

    def paid_anyway(self, peaks: Array) -> Array:
        """The power [kW] of each span that a ratchet bills, after these peaks [kW]."""
        ratchet, meter = self.metered.charge.ratchet, self.metered.meter
        if ratchet is None:
            return np.zeros(len(peaks))
        paid, weights = (np.bincount(self.month_of_span, self.price * each, len(meter.months)) for each in (peaks, 1))
        return ratchet.floor(ratio(paid, weights), meter.month_of_year, meter.period_repeats)[self.month_of_span]


def charged(billing: Billing, axis: Axis) -> tuple[Axis, list[Peaks]]:
    """The steps with any charge on the mean load taken into their prices, and the charges on peaks, dearest first."""
    price, found = axis.price, []
    for each in replace(billing, demand=Demand(axis.demand, axis.hours, starts=axis.starts)).charges:
        month = each.meter.month_of(86400 * axis.days)
        if each.charge.basis == MEAN_LOAD:
            per_kwh = ratio(each.prices, np.bincount(month, each.hours, len(each.prices)))
            price = price + per_kwh[month] * each.hours / axis.hours
            continue
        daily = each.charge.basis == MEAN_DAILY_PEAK
        _, first, span = np.unique(axis.days if daily else month, return_index=True, return_inverse=True)
        counts = np.bincount(span, each.hours) > 0
        per_kw = ratio(each.prices, np.bincount(month[first], counts, len(each.prices)))[month[first]] * counts
        if (per_kw > 0).any():
            found.append(Peaks(each, span, month[first], per_kw, np.maximum(per_kw[span], 0) * each.mask))
    return replace(axis, price=price), sorted(found, key=lambda peaks: -peaks.price.sum())


def as_caps(charges: Sequence[Peaks], steps: int, powers: Sequence[Array] | None = None) -> Caps:
    """Caps at these powers [kW], given for each charge and span; without them, caps that never bind."""
    rate, power = np.zeros((steps, len(charges))), np.full((steps, len(charges)), np.inf)
    for column, each in enumerate(charges):
        rate[:, column] = each.rate
        if powers is not None:
            power[:, column] = powers[column][each.span] * _HEADROOM
    return Caps(rate, power)


class CapSearch:
    """One charge at a time, the programme runs under several caps at once, and each span keeps the cheapest."""

    def __init__(self, problem: Problem, charges: Sequence[Peaks], cells: int, passes: int) -> None:
        self._problem, self._charges, self._passes = problem, charges, passes
        self._sweep = Sweep(problem, problem.moves(cells, best_only=True))
        power = self._sweep.moves.settings.power
        self._pool = np.unique(np.append(power, 0.0))
        tops = np.unique(np.append(power.max(axis=1), 0.0))
        if len(tops) > _TRIALS:
            tops = tops[np.abs(tops[:, None] - np.linspace(0, tops[-1], _TRIALS)).argmin(axis=0)]
        self._first = np.unique(self._pool.searchsorted(tops))

    def run(self, order: Sequence[int], reserves: Array | None, progress: Progress) -> list[Array]:
        """The caps [kW] of each charge and span, after searching the charges in this order.

        `reserves` [m³] at the start of each step, from an earlier plan, tell where a span is likely to begin.
        """
        powers = [np.full(len(each.price), np.inf) for each in self._charges]
        for turn, column in enumerate(order):
            charge = self._charges[column]
            spans = np.arange(len(charge.price))
            tried = np.tile(self._first, (len(spans), 1))
            for number in range(self._passes):
                done = (turn * self._passes + number) / len(order) / self._passes
                costs = self._costs(powers, column, self._pool[tried], reserves, partial(progress, done))
                best = tried[spans, _cheapest(charge, self._pool[tried], costs)]
                powers[column] = np.maximum(self._pool[best], charge.paid_anyway(self._pool[best]))
                below = np.where(tried < best[:, None], tried, 0).max(axis=1)
                above = np.where(tried > best[:, None], tried, len(self._pool) - 1).min(axis=1)
                sides = (np.linspace(end, best, _TRIALS // 2 + 1, axis=1)[:, 1:] for end in (below, above))
                tried = np.rint(np.hstack(list(sides))[:, :-1]).astype(np.intp)
        return powers

    def _costs(
        self, powers: list[Array], column: int, tried: Array, reserves: Array | None, tick: Callable[[], None]
    ) -> Array:
        """For each span and cap [kW] that is tried, what the period costs from there on, but for that span's charge."""
        problem, sweep, charge = self._problem, self._sweep, self._charges[column]
        steps, trials, grid = len(problem.axis), tried.shape[1], sweep.grid.reserves
        caps = np.repeat(as_caps(self._charges, steps, powers).power[..., None], trials, axis=2)
        caps[:, column] = tried[charge.span] * _HEADROOM
        edges = np.append(np.flatnonzero(np.diff(charge.span, prepend=-1)), steps).tolist()
        values, costs = sweep.at_end(problem), np.zeros(tried.shape)
        for span in range(len(tried) - 1, -1, -1):
            tick()
            values = np.repeat(values, trials, axis=1)
            for _, before in sweep.back(problem, values, range(edges[span], edges[span + 1]), caps):
                values = before
            fresh = values.reshape(sweep.flags, sweep.bands, len(grid), trials)[0].min(axis=0)
            fees = charge.price[span] * tried[span]
            if not span or reserves is not None:
                reserve = problem.start if reserves is None else reserves[edges[span]]
            else:
                reserve = grid[((fresh + fees).min(axis=1) + problem.weights.usual_m3 * grid).argmin()]
            costs[span] = [np.interp(reserve, grid, each) for each in fresh.T]
            values = values[:, [(costs[span] + fees).argmin()]]
        return costs


def _cheapest(charge: Peaks, tried: Array, costs: Array) -> Index:
    """Each span's best cap. A ratchet ties the spans together, so they are tried under one ceiling after another."""
    if charge.metered.charge.ratchet is None:
        return np.asarray((costs + charge.price[:, None] * tried).argmin(axis=1))
    spans, found = np.arange(len(tried)), []
    ceilings = np.unique(tried)
    for ceiling in ceilings[::-1][:: len(ceilings) // _CEILINGS + 1]:
        allowed = np.where(tried <= np.maximum(ceiling, tried.min(axis=1, keepdims=True)), costs, np.inf)
        for free in (np.zeros(len(spans)), charge.paid_anyway(np.full(len(spans), ceiling))):
            for _ in range(3):
                best = (allowed + charge.price[:, None] * np.maximum(tried, free[:, None])).argmin(axis=1)
                free = charge.paid_anyway(tried[spans, best])
                found.append((costs[spans, best].sum() + charge.price @ np.maximum(tried[spans, best], free), best))
    return np.asarray(min(found, key=lambda each: each[0])[1])
