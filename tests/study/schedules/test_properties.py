import itertools
from functools import cache

import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, codes
from tests.storage_documents import FLOW, POWER, schedule_of, tank_t
from tests.study.schedules.random_audits import broken_rules, course, loosened, random_audit

SEEDS = (1, 2, 5, 11, 13, 14, 17)
GRID_TOLERANCE = 3e-3
STEPS = 8
PLANS = np.array(list(itertools.product([False, True], repeat=2 * STEPS))).reshape(-1, 2, STEPS)


@cache
def planned(seed):
    data = random_audit(seed)
    return data, audit(data)


def test_the_seeds_have_every_rule():
    assert len({name for seed in SEEDS for name in random_audit(seed)["scenarios"][0]["rules"]}) == 9


@pytest.mark.parametrize("seed", SEEDS)
def test_every_rule_is_kept(seed):
    data, result = planned(seed)
    waived = {"daily_level_m"} if "daily_level_waived" in codes(result.scenarios[0].warnings) else set()
    assert broken_rules(data, schedule_of(result)) == waived


@pytest.mark.parametrize("seed", SEEDS)
def test_volume_is_conserved(seed):
    data, result = planned(seed)
    storage, found, plan = data["station"]["storage"], result.scenarios[0], schedule_of(result)
    stored = storage["area_m2"] * (found.storage.end_level_m - storage["start_level_m"])
    pumped = sum(data["demand"]["series"]["flow_m3h"]) + (stored if storage["side"] == "discharge" else -stored)
    assert (found.volume_m3, plan["flow_m3h"] @ plan["minutes"] / 60) == approx((pumped, pumped), rel=1e-5)
    assert course(data, plan)[0][-1] == approx(found.storage.end_level_m, abs=2e-3)


@pytest.mark.parametrize("seed", (1, 13, 14))
def test_loosening_never_makes_a_plan_dearer(seed):
    data, result = planned(seed)
    excess = {name: audit(each).scenarios[0].cost / result.scenarios[0].cost - 1 for name, each in loosened(data)}
    assert {name: each for name, each in excess.items() if each > GRID_TOLERANCE} == {}


def allowed_plans(flows, rules):
    """Of all plans for two units of `FLOW`, those that keep the rules in a tank of 400 m³ that begins at 100."""
    pumped = FLOW * PLANS.sum(axis=1)
    stored = 100 + np.cumsum(pumped - flows, axis=1)
    kept = (stored.min(axis=1) >= 0) & (stored.max(axis=1) <= 400) & (stored[:, -1] >= 100)
    kept &= (pumped.min(axis=1) >= FLOW * rules.get("never_stop", 0)) & (
        pumped.max(axis=1) <= rules.get("max_flow_m3h", 200)
    )
    kept &= np.abs(np.diff(pumped)).max(axis=1) <= rules.get("max_flow_change_m3h", 200)
    edges = np.diff(PLANS.astype(np.int8), prepend=0)
    starts, stops = edges > 0, edges < 0
    waits = [
        (starts, stops, rules.get("min_run_minutes", 0) / 60),
        (stops, starts, rules.get("min_rest_minutes", 0) / 60),
        (starts, starts, 1 / rules.get("max_starts_per_hour", 1)),
    ]
    for first, then, hours in waits:
        for gap in range(1, int(hours)):
            kept &= ~(first[..., :-gap] & then[..., gap:]).any(axis=(1, 2))
    return PLANS[kept]


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_is_the_cheapest_of_all_or_there_is_none(seed):
    random = np.random.default_rng(seed)
    flows, prices = random.uniform(20, 170, STEPS), random.uniform(-0.02, 0.3, STEPS)
    offered = {"min_run_minutes": 180, "min_rest_minutes": 120, "max_starts_per_hour": 0.2, "never_stop": True}
    offered |= {"max_flow_m3h": 150, "max_flow_change_m3h": 150}
    rules = {"step_minutes": 60} | {name: value for name, value in offered.items() if random.random() < 0.4}
    periods = [{"from_hour": at, "to_hour": at + 1, "price_per_kwh": price} for at, price in enumerate(prices.tolist())]
    per_kw = float(random.choice([0, 20]))
    charges = [{"price_per_kw_month": per_kw, "from_hour": 2, "to_hour": 6}]
    tariff = {"price_per_kwh": 0.1, "periods": periods, "demand_charges": charges}
    data = tank_t(flows, [{"control": "schedule", "rules": rules}], units=2, tariff=tariff)
    power = POWER * allowed_plans(flows, rules).sum(axis=1)
    if not len(power):
        with pytest.raises(InputError, match="No plan was found"):
            audit(data)
        return
    costs = power @ prices + per_kw * STEPS / 744 * power[:, 2:6].max(axis=1)
    assert audit(data).scenarios[0].cost == approx(costs.min(), rel=1e-3)
