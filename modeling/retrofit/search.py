"""A local search from several starts, within a fixed amount of work. It tries every plan where the work allows."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from modeling.progress import Progress, unwatched
from modeling.retrofit.measures import MEASURES
from modeling.retrofit.moves import Move, exchanges, set_units, single_moves
from modeling.retrofit.offer import Offer
from modeling.retrofit.plan import Measure, Plan
from modeling.retrofit.screening import Assessment

# A plan under today's control solves about this much faster than one with optimal dispatch.
_PLAIN_WORK = 0.3
# Most refusals need no solve, and one for the budget needs nothing at all.
_REFUSED_WORK = 0.4
_UNAFFORDABLE_WORK = 0.02
_MOST_UNITS_FOR_EVERY_DRIVE_SET = 4
_PURCHASES = (*MEASURES, "replacement", "addition")


@dataclass(frozen=True)
class Effort:
    """`work` counts plans with optimal dispatch, each solved in `regimes` regimes."""

    regimes: int
    work: int

    @classmethod
    def for_units(cls, units: int) -> "Effort":
        """The effort for a station of this many units."""
        return next(effort for most, effort in EFFORTS.items() if units <= most)


EFFORTS = {4: Effort(128, 340), 8: Effort(48, 700), 12: Effort(32, 600), math.inf: Effort(24, 450)}


class _OutOfWork(Exception):
    pass


class Search:
    """`assess` gives None for a plan that must not be proposed. `progress` is told the share of the work done.

    A measure has to add `least_gain` to the NPV, so that of two equal plans the simpler wins.
    """

    def __init__(
        self,
        offer: Offer,
        assess: Callable[[Plan], Assessment | None],
        work: float,
        least_gain: float = 0.0,
        progress: Progress = unwatched,
    ) -> None:
        self._offer, self._assess, self._progress = offer, assess, progress
        self._work, self._spent, self._least_gain = work, 0.0, least_gain
        self._tried: dict[Plan, Assessment | None] = {}

    def run(self) -> dict[Plan, Assessment]:
        """Every plan that was tried and may be proposed, the best first."""
        with contextlib.suppress(_OutOfWork):
            self._explore()
        return {plan: found for plan in self._ranked() if (found := self._tried[plan])}

    def _explore(self) -> None:
        roots = dict.fromkeys(self._offer.allowed(replace(self._offer.root, optimal=each)) for each in (True, False))
        for root in roots:
            self._climb(root)
        for plan in self._drive_sets(roots):
            self._score(plan)
        for purchase in _PURCHASES:
            alone = [plan for plan in self._ranked() if plan.purchases == {purchase}]
            for start in alone[:1]:
                self._climb(start, lambda plan, kept=start.purchases: plan.purchases == kept)  # type: ignore[misc]
        self._climb(self._ranked()[0], exchanging=True)
        self._restart_with_other_measures()
        expanded: set[Plan] = set()
        while waiting := [plan for plan in self._ranked() if plan not in expanded]:
            expanded.add(waiting[0])
            self._climb(waiting[0], exchanging=True)

    def _drive_sets(self, roots: Iterable[Plan]) -> Iterator[Plan]:
        """Every set of drives on a small station; on a large one, the first units and all of them."""
        places = range(len(self._offer.choices) - 1)
        few = len(places) <= _MOST_UNITS_FOR_EVERY_DRIVE_SET
        for root, count in itertools.product(roots, places):
            for chosen in itertools.combinations(places, count + 1) if few else [places[: count + 1]]:
                yield self._offer.allowed(set_units(chosen, root, drive=True))

    def _restart_with_other_measures(self) -> None:
        """Measures compete for the same loss, so a better plan with a kind, or without it, can lie far away."""
        for purchase in _PURCHASES:
            ranked = self._ranked()
            wanted = purchase not in ranked[0].purchases

            def fits(plan: Plan, purchase: Measure = purchase, wanted: bool = wanted) -> bool:
                return (purchase in plan.purchases) == wanted

            competes = purchase not in MEASURES or MEASURES[purchase].competes
            if competes and (start := next(filter(fits, ranked), None)):
                self._climb(start, fits)
                if (best := self._ranked()[0]) != ranked[0]:
                    self._climb(best, exchanging=True)

    def _climb(self, plan: Plan, fits: Callable[[Plan], bool] = lambda plan: True, exchanging: bool = False) -> None:
        while True:
            better = self._sweep(plan, single_moves(self._offer, plan), fits)
            if better == plan and exchanging:
                better = self._sweep(plan, exchanges(self._offer, plan), fits)
            if better == plan:
                return
            plan = better

    def _sweep(self, plan: Plan, moves: Iterable[Move], fits: Callable[[Plan], bool]) -> Plan:
        """Value every move, then make those that gain, the best first and each for as long as it still gains."""

        def score_after(move: Move, start: Plan) -> float:
            moved = self._offer.allowed(move(start))
            return self._score(moved) if fits(moved) else -math.inf

        here = self._score(plan)
        gaining = [(score, move) for move in moves if (score := score_after(move, plan)) > here]
        for _, move in sorted(gaining, key=lambda each: -each[0]):
            while score_after(move, plan) > self._score(plan):
                plan = self._offer.allowed(move(plan))
        return plan

    def _score(self, plan: Plan) -> float:
        if plan not in self._tried:
            if self._spent >= self._work:
                raise _OutOfWork
            self._progress(self._spent / self._work)
            if self._offer.price(plan) > self._offer.budget:
                self._tried[plan] = None
                self._spent += _UNAFFORDABLE_WORK
            else:
                self._tried[plan] = self._assess(plan)
                self._spent += (1.0 if plan.optimal else _PLAIN_WORK) * (1.0 if self._tried[plan] else _REFUSED_WORK)
        found = self._tried[plan]
        return found.npv - self._least_gain * len(plan.measures) if found else -math.inf

    def _ranked(self) -> list[Plan]:
        return sorted(self._tried, key=self._score, reverse=True)
