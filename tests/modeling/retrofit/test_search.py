import numpy as np
import pytest

from modeling.retrofit.offer import Choices, Offer, Price
from modeling.retrofit.plan import Plan, UnitPlan
from modeling.retrofit.screening import Assessment
from modeling.retrofit.search import Search
from modeling.retrofit.shortlist import frontier

PRICES = {"restaging": Price(7), "drive": Price(100, 2), "trim": Price(30), "setpoint": Price(5)}


def offer(units, **changes):
    unit = (Choices(10, drive=True, trims=2),)
    return Offer((*[unit] * units, (Choices(0),)), PRICES, **changes)


def test_every_plan_is_listed_once():
    # Two units with 2·3 states each, two set-points, and two orders or optimal dispatch.
    assert len(set(offer(2).plans())) == len(list(offer(2).plans())) == 6 * 6 * 2 * 3


def test_under_optimal_dispatch_alike_units_are_not_told_apart():
    assert len(list(offer(2, alike=[[0, 1]], always_optimal=True).plans())) == 21 * 2


def test_a_plan_costs_the_sum_of_its_measures():
    plan = Plan((UnitPlan(drive=True, trim=2), UnitPlan(drive=True), UnitPlan()), setpoint=True, optimal=True)
    assert offer(2).price(plan) == 2 * 120 + 30 + 5 + 7


@pytest.mark.parametrize("seed", range(3))
def test_with_enough_work_every_plan_is_tried_however_rugged_the_values(seed):
    plans, generator = list(offer(2).plans()), np.random.default_rng(seed)
    values = {plan: Assessment(0, 0, generator.normal()) if generator.random() < 0.6 else None for plan in plans}
    found = Search(offer(2), values.get, work=len(plans)).run()
    assert list(found) == sorted(filter(values.get, plans), key=lambda plan: -values[plan].npv)


def test_the_work_is_bounded_on_sixteen_units():
    tried = []

    def assess(plan):
        tried.append(plan)
        return Assessment(0, 0, sum(unit.drive * (-1) ** place for place, unit in enumerate(plan.units)))

    best = next(iter(Search(offer(16, always_optimal=True), assess, work=200).run()))
    assert len(tried) == len(set(tried)) == 200
    assert [unit.drive for unit in best.units[:16]] == [True, False] * 8


def test_the_frontier_drops_plans_that_cost_more_and_save_no_more():
    points = {"cheap": (10, 50), "worse": (20, 40), "barely better": (30, 51), "dear": (100, 90), "loss": (0, -5)}
    ranked = {name: Assessment(price, saving, 5 * saving - price) for name, (price, saving) in points.items()}
    assert frontier(ranked) == ["dear", "cheap"]
