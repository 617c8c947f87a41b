from math import pi, sqrt

import pytest
from pytest import approx

from tests.documents import audit, codes, shaft_t, slowed_t
from tests.storage_documents import FLOW, POWER, level, runs_of, schedule_of, switch, tank_t
from tests.study.keys.covering import baseline, close, covers

NIGHT = {"price_per_kwh": 0.2, "periods": [{"from_hour": 0, "to_hour": 2, "price_per_kwh": 0.1}]}


def run(flows, scenario, unit="A", **options):
    result = audit(tank_t(flows, [scenario], **options))
    return result.scenarios[0], *runs_of(schedule_of(result), unit)


@covers(
    "station.storage.{area_m2,max_level_m,start_level_m,over_the_top}",
    "scenarios.levels.{start_m,stop_m}",
)
def test_a_unit_fills_the_band_and_rests_while_it_is_drawn():
    # 200 m³ take 10/3 h to fill at 60 m³/h, and 5 h to draw at 40.
    found, starts, stops = run([40] * 10, level())
    assert (starts, stops) == (approx([0, 500], abs=0.05), approx([200], abs=0.05))
    assert (found.energy_kwh, found.volume_m3, found.units[0].starts) == (close(5 * POWER), close(5 * FLOW), 2)
    storage = found.storage
    assert (storage.lowest_level_m, storage.highest_level_m, storage.end_level_m) == approx((1, 3, 2), abs=1e-3)


@covers("station.storage.{diameter_m,volumes.level_m,volumes.volume_m3}")
@pytest.mark.parametrize(
    ("shape", "band_m3"),
    [({"diameter_m": 10}, 50 * pi), ({"volumes": {"level_m": [0, 0.5, 2, 4], "volume_m3": [9, 9, 39, 239]}}, 120)],
)
def test_the_shape_gives_the_volume_between_the_levels(shape, band_m3):
    _, _, stops = run([0] * 3, level(), storage={"area_m2": None} | shape)
    assert stops == approx([60 * band_m3 / FLOW], rel=1e-4)


@covers("station.storage.side")
@pytest.mark.parametrize(("side", "levels", "heads"), [("discharge", (1, 3), (9, 7)), ("suction", (3, 1), (13, 11))])
def test_the_level_moves_the_static_head(side, levels, heads):
    # Q = √(1000·h), where h is what the pump has left over the static head, so dt = A·dh / √(1000·h).
    storage = {"side": side, "over_the_top": False, "start_level_m": levels[0]}
    _, _, stops = run([0] * 4, level(levels={"A": switch(*levels)}), storage=storage)
    assert stops == approx([60 * 200 * (sqrt(heads[0]) - sqrt(heads[1])) / sqrt(1000)], rel=2e-4)


@covers("station.storage.min_level_m")
def test_what_a_dry_tank_cannot_give_is_unmet():
    found, *_ = run([150] * 3, level(), storage={"min_level_m": 0.5})
    assert (found.unmet_volume_m3, found.unmet_hours, found.storage.end_level_m) == approx((100, 2, 0.5), rel=1e-3)
    assert {"dry_tank", "unmet_demand"} <= codes(found.warnings)


@covers("scenarios.levels.run_speed")
@pytest.mark.parametrize("keys", [{"run_speed": 0.95}, {"levels": {"A": switch(1, 3, run_speed=0.95)}, "run_speed": 1}])
def test_a_drive_runs_at_its_speed(keys):
    flow = sqrt(1000 * (50 * 0.95**2 - 40))
    found, *_ = run([40], level(drives=["A"], **keys))
    assert (found.volume_m3, found.energy_kwh) == approx((flow, shaft_t(flow, 0.95)), rel=2e-4)


def test_the_best_speed_takes_least_energy_for_a_cubic_metre():
    least = min(slowed_t(flow, 20 + 0.001 * flow**2) / flow for flow in range(30, 120))
    found, *_ = run([40], level(drives=["A"], run_speed="best"), static_head=20, resistance=0.001)
    assert found.specific_energy_kwh_m3 == approx(least, rel=3e-4)


@covers("scenarios.alternate")
def test_the_lead_passes_on_at_each_stop():
    _, starts, _ = run([40] * 30, level(alternate=True), "B", units=2)
    assert starts == approx([500, 1500], abs=0.2)


@covers(
    "scenarios.level_periods.{from_hour,to_hour,days,months,from_price_per_kwh,to_price_per_kwh}",
    "scenarios.level_periods.levels.{start_m,stop_m,run_speed}",
)
@pytest.mark.parametrize(
    ("period", "held"),
    [
        ({"from_hour": 0.75, "to_hour": 1.5}, (45, 90)),
        ({"from_hour": 23, "to_hour": 1, "days": "weekdays", "months": [3]}, (0, 60)),
        ({"days": "weekends"}, None),
        ({"months": [4]}, None),
        ({"to_price_per_kwh": 0.2}, (0, 120)),
        ({"from_price_per_kwh": 0.2, "to_hour": 3}, (120, 180)),
    ],
)
def test_a_period_has_levels_of_its_own(period, held):
    periods = [period | {"levels": {"A": switch(2, 4, run_speed=0.95)}}]
    scenario = level(levels={"A": switch(0.1, 0.2)}, level_periods=periods, drives=["A"])
    found, starts, stops = run([0] * 4, scenario, tariff=NIGHT)
    assert (*starts, *stops) == approx(held or ())
    assert found.volume_m3 == approx(sum(stops - starts) / 60 * sqrt(1000 * (50 * 0.95**2 - 40)), rel=2e-4)


@covers("scenarios.rules.{min_run_minutes,min_rest_minutes,max_starts_per_hour}")
@pytest.mark.parametrize(
    ("rules", "stop", "restart"),
    [
        ({}, 12, 24),
        ({"min_run_minutes": 18}, 18, 36),
        ({"min_rest_minutes": 20}, 12, 32),
        ({"max_starts_per_hour": 1}, 12, 60),
    ],
)
def test_timers_hold_a_unit(rules, stop, restart):
    found, starts, stops = run([50] * 2, level(levels={"A": switch(1, 1.1)}, rules=rules))
    assert (stops[0], starts[1]) == approx((stop, restart), abs=0.01)
    assert found.storage.rules == rules


@covers("scenarios.rules.{never_stop,step_minutes}")
def test_a_station_that_never_stops_overflows():
    found, _, stops = run([40] * 10, level(rules={"never_stop": True, "step_minutes": 30}))
    assert (len(stops), found.storage.overflow_m3) == (0, approx(300, rel=1e-3))
    assert found.storage.rules_note.message == "Under the rules: steps of 30 min, a unit always runs."


@covers("scenarios.rules.{min_flow_m3h,max_flow_m3h,max_flow_change_m3h,daily_level_m}")
@pytest.mark.parametrize(
    ("rule", "kept", "broken"),
    [("min_flow_m3h", 99, 101), ("max_flow_m3h", 101, 99), ("max_flow_change_m3h", 101, 99), ("daily_level_m", 1, 0.9)],
)
def test_levels_that_break_a_rule_are_told_of(rule, kept, broken):
    told = [codes(baseline(tank_t([40] * 48, [level(rules={rule: value})])).warnings) for value in (kept, broken)]
    assert ["rule_broken" in each for each in told] == [False, True]
