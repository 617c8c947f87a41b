"""Faults that other tools have had. Those about curves, readings, views and stored runs are tested with those."""

import pytest
from pytest import approx

from tests.documents import FLOWS_T, audit, codes, pump_t, station_t

THROTTLE = {"control": "throttle"}
DRIVE = {"control": "speed", "drives": ["A"]}


def only_regime(data, scenario=0):
    return audit(data).scenarios[scenario].regimes[0]


def test_efficiency_is_read_at_the_flow_moved_back_to_rated_speed():
    unit = only_regime(station_t([80], [DRIVE], static_head=25.6)).units[0]
    assert (unit.speed, unit.efficiency_pct, unit.shaft_power_kw) == approx((0.8, 80, 6.974), rel=1e-4)


def test_static_head_keeps_the_speed_above_the_flow_ratio():
    result = audit(station_t([50], [THROTTLE, DRIVE], static_head=30, resistance=0.001))
    scenario = result.scenarios[1]
    assert (scenario.regimes[0].units[0].speed, scenario.energy_kwh) == approx((0.83666, 6.602), rel=1e-4)
    assert (scenario.losses.useful_kwh, scenario.losses.pump_kwh) == approx((4.427, 2.176), abs=1e-3)
    assert {each.method: each for each in result.classic_estimates}["cube-law"].energy_kwh == approx(1.703, abs=1e-3)


def test_parallel_flows_are_not_simply_added():
    regime = only_regime(station_t([200], [THROTTLE], units=2, static_head=30, resistance=0.001))
    assert (regime.delivered_m3h, regime.head_m) == approx((126.49, 46), rel=1e-4)


def test_one_drive_among_two_pumps_is_not_two_drives():
    scenarios = audit(station_t([150], [DRIVE, DRIVE | {"drives": ["A", "B"]}], units=2)).scenarios
    assert [scenario.energy_kwh for scenario in scenarios] == approx([22.235, 21.419], rel=1e-4)


def test_a_slowed_pump_that_cannot_reach_the_header_gives_no_flow():
    scenario = audit(station_t([50], [DRIVE], pump=pump_t(limits={"max_speed": 0.8}))).scenarios[0]
    assert (scenario.volume_m3, scenario.unmet_volume_m3) == (0, 50)
    assert "unmet_demand" in codes(scenario.warnings)


@pytest.mark.parametrize("control", ["throttle", "bypass", "cycle", "speed", "optimal"])
def test_demand_above_the_top_speed_is_unmet(control):
    scenario = audit(station_t([120], [DRIVE | {"control": control}])).scenarios[0]
    assert (scenario.volume_m3, scenario.unmet_volume_m3, scenario.unmet_hours) == approx((100, 20, 1), rel=1e-4)


@pytest.mark.parametrize("control", ["throttle", "bypass", "cycle", "speed", "optimal"])
def test_nothing_runs_at_zero_demand(control):
    scenario = audit(station_t([0, 100], [DRIVE | {"control": control}], hours=[8, 16], units=2)).scenarios[0]
    assert scenario.energy_kwh == approx(217.93, rel=1e-4)
    assert scenario.regimes[0].units == []


@pytest.mark.parametrize("motor", [{"efficiency_pct": 90}, {"efficiency_pct": 90, "rated_power_kw": 22}])
def test_an_electrical_curve_holds_the_motor_losses_already(motor):
    pump = pump_t()
    del pump["curve"]["efficiency_pct"]
    pump["curve"]["electrical_power_kw"] = [15.134 + 0.05 * (flow - 100) for flow in FLOWS_T]
    data = station_t([100], [THROTTLE], pump=pump)
    data["station"]["units"][0]["motor"] = motor
    regime = only_regime(data)
    assert regime.power_kw == approx(15.134, rel=1e-4)
    assert regime.units[0].shaft_power_kw <= 0.9 * 15.1341


def test_specific_energy_is_total_energy_over_total_volume():
    scenario = audit(station_t([100, 20], [THROTTLE])).scenarios[0]
    at_20 = 9.80665 * 20 * 49.6 / 3600 / 0.288
    assert scenario.specific_energy_kwh_m3 == approx((13.6203 + at_20) / 120, rel=1e-4)
    assert scenario.kwh_per_m3_per_100m == approx(0.2724 / (scenario.wire_to_water_pct / 100), rel=1e-3)


def test_a_drive_on_a_pump_at_full_speed_loses_money_and_never_pays_back():
    data = station_t([100], [THROTTLE, DRIVE | {"investment": 1000}], hours=[8760])
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 97}
    result = audit(data)
    scenario = result.scenarios[1]
    assert scenario.saving_kwh == approx(-13.6203 * 8760 * (1 / 0.97 - 1), rel=1e-3)
    assert (scenario.payback_years, scenario.discounted_payback_years, scenario.irr_pct) == (None, None, None)
    assert result.recommendation.scenario is None


def test_unmet_demand_never_shows_up_as_a_saving():
    result = audit(station_t([150], [THROTTLE, THROTTLE | {"order": ["A"]}], units=2))
    assert result.scenarios[1].energy_kwh < result.scenarios[0].energy_kwh
    assert result.scenarios[1].saving_kwh == 0
    assert {"unmet_demand", "different_volume"} <= codes(result.scenarios[1].warnings)
    assert result.recommendation.scenario is None
