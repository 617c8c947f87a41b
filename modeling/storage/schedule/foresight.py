"""What a schedule keeps without foresight.

At midnight two days are planned from the mean demand of the week before, with the day's own prices for both. At each
step the station sees its level and the present demand, and takes the setting that the plan values most.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from modeling.physics import Index
from modeling.progress import Progress, part_of
from modeling.storage.schedule.planner import Found, Planner
from modeling.storage.schedule.problem import Caps, Problem
from modeling.storage.schedule.search import Stepper, Ways
from modeling.storage.schedule.values import Sweep, Values
from modeling.storage.task import Reachable

_DAYS_BACK = 7
_SPARES = (0.0, 0.1, 0.25, 0.5, 0.8)  # shares of the storage that a plan keeps back against a wrong forecast
_WAYS_AHEAD = 12
_SAME_VOLUME = 1e-4


def without_foresight(planner: Planner, found: Found, progress: Progress) -> Reachable | None:
    """The period run day by day, keeping back as little as holds the levels; None if nothing holds them.

    The caps on power are those of the plan, as an operator would set them. More is kept back if that keeps the rules
    or the caps better.
    """
    problem, billing = found.problem, planner.task.billing
    may_fail = 1.01 * found.run.short.sum() + _SAME_VOLUME * problem.tank.capacity
    is_tight = bool(planner.charges or problem.rules.given.keys() - {"step_minutes"})
    best: tuple[tuple[int, float], Reachable] | None = None
    for spare in _SPARES[2 if is_tight and not planner.is_thorough else 0 :]:
        operator = _Operator(planner, found, spare)
        settings, progress = operator.run(progress), part_of(progress, 1, 1)
        run = None if settings is None else planner.run_of(operator.stepper, settings)
        if run is None or run.short.sum() > may_fail:
            continue
        cost = billing.bill_of(run.step_means(run.energy)).cost - problem.weights.usual_m3 * run.gained_m3
        overrides = operator.overrides + max(len(problem.days_missed(run)) - len(problem.days_missed(found.run)), 0)
        if best is None or (overrides, cost) < best[0]:
            best = (overrides, cost), Reachable(run, spare, overrides)
        if not (planner.is_thorough and (operator.overrides or operator.passed_caps)):
            break
    return best[1] if best else None


class _Operator:
    """One run of the period. `overrides` counts the steps in which a rule had to give way to the levels."""

    def __init__(self, planner: Planner, found: Found, spare: float) -> None:
        problem, moves, capacity = found.problem, found.stepper.moves, found.problem.tank.capacity
        self._problem = replace(problem, caps=Caps(problem.caps.rate, problem.caps.power.copy()))
        self._charges, self.overrides, self.passed_caps = planner.charges, 0, False
        # A rule can keep a unit running, so then there must be room to spare as well as a reserve.
        room = min(spare, 1 - spare) / 2 if problem.rules.given.keys() - {"step_minutes"} else 0.0
        guide = problem.moves(planner.cells(problem, 2e6, 32), best_only=True)
        self._sweep = Sweep(problem, guide, (spare * capacity, (1 - room) * capacity))
        self.stepper, self._ahead = Stepper(problem, moves, self._sweep), Stepper(problem, moves, self._sweep)

    def run(self, progress: Progress) -> Index | None:
        """The setting of each step, or None where no setting holds the levels."""
        problem, stepper = self._problem, self.stepper
        ways, chosen = stepper.first(), list[int]()
        for first, last in pairwise([0, *(np.flatnonzero(problem.closes_day) + 1).tolist()]):
            progress(first / len(problem.axis))
            expected = self._expected(first, last)
            values = Values(self._sweep, expected)
            stepper.face(replace(problem.during(slice(first, last)), end=None))
            if ways.timers is not None:
                self._ahead.face(replace(expected, end=None))
            for step in range(last - first):
                found = self._step(ways, step, values, chosen[-1] if chosen else None)
                if found is None:
                    return None
                if self._charges:
                    self._raise_caps(first + step, stepper.power(ways.reserve.item(), step, found[0]))
                chosen.append(found[0])
                ways = found[1]
        return np.array(chosen)

    def _expected(self, first: int, last: int) -> Problem:
        """Today and tomorrow as they look at this step. Before a day has passed, the mean so far stands for all."""
        axis = self._problem.axis
        day = max(round(24 / axis.hours[0]), 1)
        problem, days = self._problem.during(slice(first, last + day)), min(first // day, _DAYS_BACK)
        past = axis.demand[first - days * day : first].reshape(days, day) if days else axis.demand[: first + 1, None]
        count, known = len(problem.axis), axis.price[first:last]
        # The first day may be a part of one, and the hours that it lacks get its mean price.
        prices = np.append(known, np.append(np.full(max(day - len(known), 0), known.mean()), known))[:count]
        guess = {"demand": np.resize(past.mean(axis=0), count), "price": prices, "ahead": np.zeros((count, 0))}
        return replace(problem, axis=replace(problem.axis, **guess))

    def _step(self, ways: Ways, step: int, values: Values, before: int | None) -> tuple[int, Ways] | None:
        stepper, after = self.stepper, values.after(step)
        found = stepper.step(ways, step, after, 1)
        if found is None:
            found = stepper.step(ways._replace(timers=None, flows=None), step, after, 1)
            if found is None:
                return None
            self.overrides += 1
            timers = None if ways.timers is None else stepper.timers.after(ways.timers, found[0])
            return found[0].item(), found[1]._replace(timers=timers)
        if ways.timers is None or (before is not None and stepper.sets[before] == stepper.sets[found[0].item()]):
            return found[0].item(), found[1]
        return self._after_looking_ahead(ways, step, values)

    def _after_looking_ahead(self, ways: Ways, step: int, values: Values) -> tuple[int, Ways]:
        """A switching binds the steps after it, so it is weighed over as many as it binds."""
        ahead, first = self._ahead, self.stepper.step(ways, step, values.after(step), _WAYS_AHEAD)
        assert first is not None
        origins, later = [np.arange(len(first[0]))], first[1]
        for each in range(step + 1, min(step + ahead.timers.longest + 1, len(ahead.problem.axis))):
            if (found := ahead.step(later, each, values.after(each), _WAYS_AHEAD)) is None:
                break
            origins.append(found[0] // ahead.count)
            later = found[1]
        way = 0
        for each_step in reversed(origins):
            way = each_step.item(way)
        return first[0].item(way), Ways(*(None if each is None else each[[way]] for each in first[1]))  # type: ignore[arg-type]

    def _raise_caps(self, step: int, power: float) -> None:
        """What has been drawn once is paid for, so the rest of its span may draw it too."""
        caps = self._problem.caps
        for column, charge in enumerate(self._charges):
            if caps.rate.item(step, column) and power > 1.001 * caps.power.item(step, column):
                caps.power[step : charge.span.searchsorted(charge.span[step], side="right"), column] = power
                self.passed_caps = True
