"""What found levels and schedules are worth, and what the reader is told of their risks."""

import numpy as np
import pytest
from pytest import approx

from languages.locale import Locale
from reporting.summary import render_summary
from tests.documents import FLOWS_T, audit, codes, pump_t
from tests.storage_documents import FLOW, POWER, level, switch, tank_t

NIGHT = {"price_per_kwh": 0.3, "periods": [{"from_hour": 0, "to_hour": 12, "price_per_kwh": 0.1}]}
WELL = {"side": "suction", "over_the_top": None}
BEST, PLAN = {"name": "best", "control": "best-levels"}, {"name": "plan", "control": "schedule"}


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr("modeling.storage.best_levels.search._EFFORT", 60_000)


def warning(scenario, code):
    return next(each for each in scenario.warnings if each.code == code)


@pytest.mark.parametrize(("stop", "start", "short_share"), [(0.5, 1.4, 1), (1.6, 3, 0), (1, 2, 0.5)])
def test_the_npsh_available_rises_with_a_well(stop, start, short_share):
    # The pump needs 5 m, and has 4 m at the lowest level of 0.5 m: it is short below 1.5 m.
    pump = pump_t()
    pump["curve"]["npshr_m"] = [5] * len(FLOWS_T)
    storage = WELL | {"area_m2": 10, "min_level_m": 0.5, "start_level_m": start}
    data = tank_t([20] * 24, [level(levels={"A": switch(start, stop)})], storage=storage, pump=pump)
    data["station"]["npsh_available_m"] = 4
    unit = audit(data).scenarios[0].units[0]
    assert unit.low_npsh_hours / unit.running_hours == approx(short_share, abs=0.07)


@pytest.mark.parametrize(
    ("storage", "today", "words"),
    [({"start_level_m": 3}, switch(3, 3.8), "Pressures in the network"), (WELL, switch(1, 0.2), "does not back up")],
)
def test_a_reserve_that_is_given_up_stands_beside_the_recommendation(storage, today, words):
    data = tank_t([40] * 48, [level(levels={"A": today}), BEST], storage=storage) | {"tariff": NIGHT}
    result = audit(data)
    assert warning(result.scenarios[1], "less_reserve").values["baseline_m"] == approx(today["start_m"], abs=0.01)
    assert "less_reserve" not in codes(result.scenarios[0].warnings)
    advice = render_summary(result, Locale()).split("Energy and cost")[0]
    assert words in " ".join(advice.split())


@pytest.mark.parametrize(("peak", "is_tight"), [(98, True), (60, False)])
def test_levels_that_fail_on_a_little_more_demand_say_so(peak, is_tight):
    # The tank is best left low by the evening, when a tenth more than 98 m³/h is beyond the pump.
    day = [10] * 20 + [peak] * 4
    result = audit(tank_t(day * 3, [level(), BEST], storage={"max_level_m": 3, "area_m2": 30}) | {"tariff": NIGHT})
    assert result.scenarios[1].unmet_volume_m3 == 0
    assert ("tight_levels" in codes(result.scenarios[1].warnings)) == is_tight


def test_the_hours_before_a_weekday_peak_get_other_levels_than_those_after_it():
    peak = {"from_hour": 16, "to_hour": 20, "days": "weekdays", "price_per_kwh": 0.5}
    tariff = NIGHT | {"periods": [*NIGHT["periods"], peak]}
    settings = audit(tank_t([40] * 168, [level(), BEST]) | {"tariff": tariff}).scenarios[1].storage.settings
    assert {(12, 16), (20, 24)} <= {(each["from_hour"], each["to_hour"]) for each in settings["level_periods"]}


def test_levels_leave_a_demand_charge_to_the_small_unit():
    # The charged hours draw 160 m³ more than the small unit gives, and a full tank holds 200.
    charge = {"price_per_kw_month": 50, "from_hour": 12, "to_hour": 20}
    today = level(levels={"A": switch(3, 3.8), "B": switch(1, 2)})
    data = tank_t(([40] * 12 + [FLOW / 2 + 20] * 8 + [40] * 4) * 3, [today, BEST], units=2, storage={"area_m2": 50})
    data["pumps"]["half"] = half = pump_t()
    half["curve"]["flow_m3h"] = [flow / 2 for flow in FLOWS_T]
    data["station"]["units"][1] |= {"pump": "half", "motor": {"efficiency_pct": 90}}
    before, after = audit(data | {"tariff": {"price_per_kwh": 0.1, "demand_charges": [charge]}}).scenarios
    large = 50 * POWER * 3 / 31
    assert (before.demand_charge_cost, after.demand_charge_cost) == approx((large, large / 2 / 0.9), rel=0.01)


def test_an_open_question_weighs_a_schedule_without_foresight():
    # Only foresight pays for the investment, so no answer that leaves the plan alone can make it worth buying.
    flows = np.repeat([20, 70, 15, 75, 20, 60, 10], 24)
    data = tank_t(flows, [level(), PLAN]) | {"tariff": NIGHT}
    plan = audit(data).scenarios[1]
    reached = plan.as_reached()
    assert reached.npv < 0.74 * plan.npv
    data["scenarios"][1]["investment"] = 1.01 * reached.npv
    advice = audit(data).recommendation
    assert (advice.scenario, advice.questions) == (None, [])
    assert " ." not in warning(plan, "without_foresight").message
