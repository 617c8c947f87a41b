"""The few plans that are worth showing, out of the hundreds tried."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping

import numpy as np

from modeling.retrofit.plan import Measure, Plan
from modeling.retrofit.screening import Assessment

MAX_SHORTLIST = 14
_MOST_DRIVE_COUNTS = 4
# A dearer plan joins the frontier only if it adds this share of the largest saving.
_FRONTIER_STEP = 0.04


def shortlist(ranked: Mapping[Plan, Assessment]) -> list[Plan]:
    """The best of each kind of measure alone, the best for each number of drives, and the frontier."""
    ranked = _without_idle_measures(ranked)
    kinds = _best_by(ranked, lambda plan: plan.purchases if len(plan.purchases) <= 1 and plan.measures else None)
    counts = _best_by(ranked, lambda plan: plan.measures.count("drive") if plan.purchases == {"drive"} else None)
    return list(dict.fromkeys([*kinds, *counts[:_MOST_DRIVE_COUNTS], *frontier(ranked)]))[:MAX_SHORTLIST]


def _without_idle_measures(ranked: Mapping[Plan, Assessment]) -> dict[Plan, Assessment]:
    """A plan that adds to a better one and saves just the same holds a measure with no effect, as on an idle unit.

    One that gets there another way stays: an overhaul, beside running the healthy twin in the worn unit's place.
    """
    kept, by_saving = {}, defaultdict[str, list[set[Measure]]](list)
    for plan, found in ranked.items():
        better = by_saving[f"{found.yearly_saving:.6g}"]
        if not any(each <= set(plan.measures) for each in better):
            better.append(set(plan.measures))
            kept[plan] = found
    return kept


def _best_by(ranked: Mapping[Plan, Assessment], group_of: Callable[[Plan], Hashable | None]) -> list[Plan]:
    best: dict[Hashable, Plan] = {}
    for plan in ranked:
        if (group := group_of(plan)) is not None:
            best.setdefault(group, plan)
    return list(best.values())


def frontier(ranked: Mapping[Plan, Assessment]) -> list[Plan]:
    """Plans that save more than every cheaper one, in steps that are large enough to be a choice."""
    step = _FRONTIER_STEP * max((found.yearly_saving for found in ranked.values()), default=0.0)
    efficient, most = [], 0.0
    for plan in sorted(ranked, key=lambda plan: (ranked[plan].investment, -ranked[plan].npv)):
        if ranked[plan].yearly_saving > most:
            efficient.append(plan)
            most = ranked[plan].yearly_saving
    kept: list[Plan] = []
    for plan in sorted(efficient, key=lambda plan: -ranked[plan].npv):
        gaps = np.array([ranked[other].yearly_saving for other in kept]) - ranked[plan].yearly_saving
        if (np.abs(gaps) > step).all():
            kept.append(plan)
    return kept
