"""The search for levels: many simple tables, then small random changes to the best of them.

The cost is full of steps, as one more start falls on the other side of a change of price, so no gradient helps. The
random numbers have a fixed seed, and the effort is counted in events, so a result is the same on every machine.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import log
from random import Random

import numpy as np

from modeling.messages import InputError, Notice, message
from modeling.physics import Array, Times
from modeling.storage.best_levels.candidates import Candidates
from modeling.storage.best_levels.periods import ways_to_divide
from modeling.storage.best_levels.scoring import ASSUMED_STARTS_PER_HOUR, Score, Scorer
from modeling.storage.compliance import breaches
from modeling.storage.curves import Curves
from modeling.storage.rules import Rules
from modeling.storage.steps import local_times, sample_of_days
from modeling.storage.task import Plan, Task

MAX_UNITS = 8
_EFFORT = 2_000_000  # pieces walked for eight switches; it grows with the root of their number
_SAMPLE_DAYS, _SAMPLE_PIECES = 21, 2500
_RIVALS = 4
_REPAIRS = 3
_LITTLE_EFFORT = 0.1
_MORE_DEMAND = 0.1
_SLIGHT = 1e-4  # of the demand


def plan(task: Task) -> Plan:
    """The cheapest table that was found. A long period is searched on a sample of its days, and checked on all."""
    if len(task.station.units) > MAX_UNITS:
        text = message(
            "Levels are searched for up to {limit} units. Name those that may run in the order.", limit=MAX_UNITS
        )
        raise InputError("order", text, "too_large")
    search = _Search(task)
    best, candidates = search.best()
    notices = []
    if not task.rules.max_starts_per_hour and breaches(
        best.run, Rules(max_starts_per_hour=ASSUMED_STARTS_PER_HOUR / 2)
    ):
        text = message(
            "No limit on starts is given, so the levels were chosen for up to {count} starts of a unit in an hour. "
            "Check what the motors allow, and give it among the rules.",
            count=ASSUMED_STARTS_PER_HOUR,
        )
        notices.append(Notice("starts_assumed", text))
    if task.effort >= 1 and not best.failures:
        notices += search.tight_margin(best, candidates)
    return Plan(best.run, candidates.table(best.candidate), tuple(notices))


class _Search:
    def __init__(self, task: Task) -> None:
        self._task, self._random = task, Random(0)
        self._quiet = replace(task, progress=lambda share: task.progress(self._done))
        self._curves, self._done = Curves(task.station, task.tank, thinned=True), 0.0
        self._ways = [Candidates(task, periods) for periods in ways_to_divide(task.billing)]
        if task.effort < 1:
            self._ways = [each for each in self._ways if each.has_given_periods] or self._ways
        switches = len(task.station.units) * max(len(each.periods) for each in self._ways)
        self._effort = task.effort * _EFFORT * max(switches / 8, 0.25) ** 0.5
        self._days = self._days_to_sample()

    def _days_to_sample(self) -> int:
        demand = self._task.demand
        cycles = float(demand.volume_m3 / self._task.tank.capacity)
        pieces_a_day = (len(demand.hours) + 12 * cycles) / (demand.total_hours / 24)
        return int(np.clip(_SAMPLE_PIECES / pieces_a_day, 3, _SAMPLE_DAYS))

    def _scorer(self, candidates: Candidates, dates: Times | None = None) -> Scorer:
        billing = sample_of_days(self._task.billing, self._days, dates)
        whole = billing is self._task.billing
        return Scorer(candidates, replace(self._quiet, billing=billing), self._curves, must_refill=whole)

    def best(self) -> tuple[Score, Candidates]:
        scorers = [self._scorer(each) for each in self._ways]
        rivals = [(score, scorer) for scorer in scorers for score in self._best_seeds(scorer)]
        rounds = log(len(rivals), 2)
        # Each round halves the rivals, and doubles the effort of those that are left.
        while len(rivals) > 1:
            share = 0.5 / rounds / len(rivals)
            rivals = [(self._improved(score, scorer, share, 0.15), scorer) for score, scorer in rivals]
            rivals = sorted(rivals, key=lambda each: each[0].cost)[: len(rivals) // 2]
        best, scorer = rivals[0]
        best = self._improved(best, scorer, 0.35, 0.06)
        if scorer.task.billing is not self._task.billing:
            best = self._held_throughout(best, scorer.candidates)
        return best, scorer.candidates

    def tight_margin(self, found: Score, candidates: Candidates) -> Iterator[Notice]:
        """The levels are fitted to this very demand, so they are tried on a higher one, against the safest."""
        billing = self._task.billing
        demand = replace(billing.demand, flow_m3h=billing.demand.flow_m3h * (1 + _MORE_DEMAND))
        scorer = Scorer(candidates, replace(self._quiet, billing=replace(billing, demand=demand)), self._curves, False)
        tried = _tried(scorer, found.candidate)
        if tried is None or tried.run.short.sum() <= _SLIGHT * demand.volume_m3:
            return
        safest = _tried(scorer, candidates.safest)
        if safest and (lost := float(tried.run.short.sum() - safest.run.short.sum())) > _SLIGHT * demand.volume_m3:
            text = message(
                "These levels are fitted to the given demand, and leave little margin. With {more_pct} more, "
                "{volume_m3} would be spilt or go unmet that safer levels would pump. For a margin, give a narrower "
                "range of levels.",
                more_pct=100 * _MORE_DEMAND,
                volume_m3=lost,
            )
            yield Notice("tight_levels", text, decisive=True)

    def _best_seeds(self, scorer: Scorer) -> list[Score]:
        """A search with little effort, which is given levels for its own periods, only refines those."""
        candidates = scorer.candidates
        refines = self._task.effort < _LITTLE_EFFORT and candidates.has_given_periods
        starts = [candidates.safest, *candidates.given()] if refines else candidates.seeds()
        seeds = {seed.tobytes(): seed for seed in starts}
        scores = [score for seed in seeds.values() if (score := _tried(scorer, seed))]
        return sorted(scores, key=lambda each: each.soft_cost)[:_RIVALS] or [scorer.score(scorer.candidates.safest)]

    def _improved(self, best: Score, scorer: Scorer, share: float, size: float) -> Score:
        """A change that costs a little more is taken too, less and less so, which gets over the steps in the cost."""
        now, begun, done = best, scorer.work, self._done
        while (spent := (scorer.work - begun) / (share * self._effort)) < 1:
            self._done = min(done + 0.9 * share * spent, 1.0)
            candidate = scorer.candidates.varied(now.candidate, self._random, size * (1 - 0.7 * spent))
            scorer.work += 20
            if (candidate != now.candidate).any() and (tried := _tried(scorer, candidate)):
                if (
                    tried.soft_cost
                    <= now.soft_cost + 0.002 * scorer.usual_cost * (1 - spent) ** 2 * self._random.random()
                ):
                    now = tried
                best = min(best, tried, key=lambda each: each.cost)
        return best

    def _held_throughout(self, found: Score, candidates: Candidates) -> Score:
        """Days on which the table fails join the sample. If that does not mend it, it is moved towards the safest."""
        whole, demand = Scorer(candidates, self._quiet, self._curves, must_refill=True), self._task.demand
        checked, dates = [whole.score(found.candidate)], []
        for _ in range(_REPAIRS):
            if not checked[-1].failures:
                break
            days = local_times(demand, np.array(checked[-1].failures)).astype("datetime64[D]")
            dates += [*days, *(days - 1), *(days - 2)]
            scorer = self._scorer(candidates, np.array(dates))
            found = self._improved(scorer.score(found.candidate), scorer, 0.1, 0.06)
            checked.append(whole.score(found.candidate))
        best = min(checked, key=lambda each: each.cost)
        for share in (0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0):
            if not checked[-1].failures:
                break
            blend = candidates.tidied(best.candidate + share * (candidates.safest - best.candidate))
            checked.append(_tried(whole, blend) or best)
        checked += [_tried(whole, given) or best for given in candidates.given()]
        return min(checked, key=lambda each: each.cost)


def _tried(scorer: Scorer, candidate: Array) -> Score | None:
    """None for levels at which the units would switch too often to be followed."""
    try:
        return scorer.score(candidate)
    except InputError:
        scorer.work += 20_000
        return None
