"""Storage as a measure and in a log, on pump T with a tank that is filled over its top."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from intake.document import parse_document
from languages.locale import Locale
from modeling.messages import InputError
from reporting.scope import Scope
from reporting.sections import storage
from tests.documents import audit, codes, shaft_t
from tests.storage_documents import FLOW, POWER, level, runs_of, schedule_of, switch, tank_t
from tests.study.keys.covering import close, covers, csv

CHEAP_NIGHT = {"price_per_kwh": 0.3, "periods": [{"from_hour": 0, "to_hour": 12, "price_per_kwh": 0.1}]}


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr("modeling.storage.best_levels.search._EFFORT", 200_000)


@covers("scenarios.added_storage_m3")
def test_added_storage_widens_the_band():
    # 200 m³ more make the area 150 m², so the band holds 300 m³, which fill at 60 m³/h.
    result = audit(tank_t([40] * 10, [level(added_storage_m3=200)]))
    assert runs_of(schedule_of(result), "A")[1] == approx([300], abs=0.05)


@covers("retrofit.storage.{added_m3,price}")
def test_the_search_finds_new_levels_and_a_larger_tank():
    # The dear half of a day draws 480 m³. The tank holds 200, and the larger one all of it.
    retrofit = {"storage": {"added_m3": 400, "price": 900}, "restaging_price": 50}
    today = level(levels={"A": switch(0.5, 0.7)})
    data = tank_t([40] * 96, [today], storage={"max_level_m": 2, "start_level_m": 0.1}, retrofit=retrofit)
    result = audit(data | {"tariff": CHEAP_NIGHT})
    best, levels_alone = result.retrofits[:2]
    assert ([each.code for each in best.measures], best.investment) == (["storage", "restaging"], 950)
    assert ([each.code for each in levels_alone.measures], levels_alone.investment) == (["restaging"], 50)
    moved_a_year = 365 * 0.2 * POWER / FLOW
    assert best.yearly_saving_cost == approx(480 * moved_a_year, rel=0.06)
    assert levels_alone.yearly_saving_cost == approx(196 * moved_a_year, rel=0.1)
    scope = Scope(parse_document(data | {"tariff": CHEAP_NIGHT}), result, Locale())
    table = next(each for each in storage.blocks(scope) if getattr(each, "title", "").endswith("Retrofit option 1"))
    assert list(table.rows[-1][2:4]) == list(best.scenario["levels"]["A"].values())
    again = audit(data | {"tariff": CHEAP_NIGHT, "retrofit": None, "scenarios": [data["scenarios"][0], best.scenario]})
    assert (again.scenarios[1].control, again.scenarios[1].npv) == ("level", approx(best.npv))


def test_more_storage_needs_a_baseline_that_uses_it():
    with pytest.raises(InputError, match="More storage needs"):
        audit(tank_t([40] * 4, [{"control": "throttle"}], retrofit={"storage": {"added_m3": 1}}))


@cache
def minutes_of(side):
    """Time, flow, power and level of floats at 1 and 3 m in 100 m², against 40 m³/h and 38 m at level zero."""
    sign, height, on, rows = 1 if side == "discharge" else -1, 2.0, False, []
    for minute in range(48 * 60):
        if not 1 < height < 3:
            on = sign * (height - 2) < 0
        flow = on * np.sqrt((12 - sign * height) / 0.001)
        rows.append((np.datetime64("2025-03-03T00:00") + minute, flow, on and shaft_t(flow), height))
        height += sign * (flow - 40) / 6000
    return rows


def logged(side, rows=None, **log):
    switches = switch(1, 3) if side == "discharge" else switch(3, 1)
    scenarios = [{"control": "as-logged"}, level(levels={"A": switches})]
    data = tank_t([0], scenarios, storage={"side": side, "over_the_top": False}, static_head=38)
    del data["demand"]
    units = {"A": {"flow": "Flow (m3/h)", "power": "Power (kW)"}}
    data["log"] = {"file": "log.csv", "units": units, f"{side}_level": "Level (m)"} | log
    lines = [(time, *(f"{each:.4f}" for each in row)) for time, *row in rows or minutes_of(side)]
    return audit(data, {"log.csv": csv(("Time", "Flow (m3/h)", "Power (kW)", "Level (m)"), *lines)})


@covers("log.discharge_level")
@pytest.mark.parametrize("side", ["discharge", "suction"])
def test_the_floats_that_made_a_log_save_nothing_against_it(side):
    rows, (today, floats) = minutes_of(side), logged(side).scenarios
    assert today.energy_kwh == close(sum(row[2] for row in rows) / 60, rel=1e-3)
    assert today.storage.end_level_m == approx(rows[-1][3], abs=1e-3)
    sign = 1 if side == "discharge" else -1
    assert floats.volume_m3 - sign * floats.storage.stored_m3 == approx(40 * 48, rel=1e-3)
    assert floats.storage.stretches.level_m[0] == 2
    assert floats.storage.stretches.minutes[:4] == approx(today.storage.stretches.minutes[:4], abs=3)
    assert abs(floats.saving_pct) < 0.1
    assert floats.saving_range_kwh[0] <= 0 <= floats.saving_range_kwh[1]


def test_a_gap_in_the_log_and_a_noisy_gauge_leave_the_draw_right():
    noise = np.random.default_rng(1).normal(0, 0.002, 48 * 60)
    rows = [(*row[:3], row[3] + each) for row, each in zip(minutes_of("discharge"), noise, strict=True)]
    floats = logged("discharge", rows[:1000] + rows[1120:]).scenarios[1]
    assert floats.volume_m3 - floats.storage.stored_m3 == approx(40 * 46, rel=2e-3)
    assert abs(floats.saving_pct) < 0.3


def test_a_level_that_does_not_suit_the_storage_is_told_of():
    rows = minutes_of("suction")
    with pytest.raises(InputError, match="mostly outside"):
        logged("suction", [(*row[:3], row[3] + 5) for row in rows])
    with pytest.raises(InputError, match="column of the level"):
        logged("suction", suction_level=None)
    assert "level_against_flow" in codes(logged("suction", [(*row[:3], 2 * row[3] - 2) for row in rows]).warnings)
