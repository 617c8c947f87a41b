"""Readings belong to a unit: what they change, what they leave, and what an overhaul is worth."""

import numpy as np
import pytest
from pytest import approx

from tests.documents import audit, codes, head_t, pump_t, shaft_t, station_t
from tests.surveys import PLATE, THROTTLE, assessed, motor_amps, read_t, surveyed_t

SHAFT = shaft_t(100)
OVERHAUL = THROTTLE | {"changes": {"A": {"wear_factor": 1}}}
ANNUITY = (1 - 1.08**-15) / 0.08


def worn_pump(head=0.9, power=1.1):
    tests = {"flow_m3h": [100], "head_m": [40 * head], "shaft_power_kw": [power * SHAFT]}
    return pump_t(tests=tests, speed_model={"name": "auto"})


def duty(data, scenario=0):
    unit = audit(data).scenarios[scenario].regimes[0].units[0]
    return unit.head_m / 40, unit.power_kw / SHAFT


def test_a_reading_changes_its_unit_and_not_its_twin_or_its_pump():
    result = audit(surveyed_t(read_t(head=0.9, power=1.1), scenarios=[THROTTLE, THROTTLE | {"order": ["B"]}], units=2))
    [survey] = result.surveys
    assert (survey.unit, survey.head_factor, survey.wear_factor) == ("A", approx(0.9, 1e-4), approx(1 / 1.1, 1e-4))
    assert survey.readings[0].pump_efficiency_pct == approx(80 * 0.9 / 1.1)
    assert [each.energy_kwh / 8760 for each in result.scenarios] == approx([1.1 * SHAFT, SHAFT], 1e-4)
    assert result.pumps[0].best_efficiency_pct == approx(80, 1e-4)


def test_a_difference_within_the_error_of_measurement_is_none():
    [survey] = audit(surveyed_t(read_t(head=0.99, power=1.015))).surveys
    assert (survey.head_factor, survey.wear_factor, survey.is_worn, survey.overhaul) == (1, 1, False, None)


@pytest.mark.parametrize("typed", [{}, {"wear_factor": 0.82}, {"wear_factor": 1 / 1.1, "head_factor": 0.9}])
@pytest.mark.parametrize("pump", [pump_t(), worn_pump()], ids=["data sheet", "pump's tests"])
def test_one_shortfall_from_several_sources_counts_once(typed, pump):
    data = surveyed_t(read_t(head=0.9, power=1.1), scenarios=[THROTTLE, OVERHAUL], unit=typed, pump=pump)
    assert (*duty(data), *duty(data, 1)) == approx((0.9, 1.1, 1, 1), 2e-4)


def test_a_typed_factor_and_the_pumps_tests_count_once():
    data = station_t([100], [THROTTLE], static_head=30, pump=worn_pump())
    assert duty(data) == approx((0.9, 1.1), 2e-4)
    data["station"]["units"][0]["wear_factor"] = 0.9 / 1.1
    assert duty(data) == approx((0.9, 1.1), 2e-4)


def test_what_a_reading_does_not_show_comes_from_the_other_sources():
    head_alone = {"flow_m3h": [100], "head_m": [36]}
    assert duty(surveyed_t(head_alone)) == approx((0.9, 1), 2e-4)
    assert duty(surveyed_t(head_alone, unit={"wear_factor": 0.81})) == approx((0.9, 1 / 0.9), 2e-4)
    assert duty(surveyed_t(head_alone, pump=worn_pump(0.95, 1.2))) == approx((0.9, 1.2), 2e-4)


@pytest.mark.parametrize("logged_head, logged_power", [(0.9, 1.1), (1, 1)], ids=["the same", "overhauled since"])
def test_a_log_takes_the_place_of_the_readings(logged_head, logged_power):
    flows = np.random.default_rng(0).uniform(70, 120, 200)
    times = np.datetime64("2025-01-01T00:00") + np.arange(200) * np.timedelta64(1, "h")
    rows = [f"{t},{q},{logged_head * head_t(q)},{logged_power * shaft_t(q)}" for t, q in zip(times, flows, strict=True)]
    files = {"log.csv": "\n".join(["Time,Flow (m3/h),Head (m),Power (kW)", *rows]).encode()}
    data = surveyed_t(read_t(head=0.9, power=1.1), scenarios=[{"control": "as-logged"}, THROTTLE, OVERHAUL])
    del data["demand"]
    data["log"] = {
        "file": "log.csv",
        "head": "Head (m)",
        "units": {"A": {"flow": "Flow (m3/h)", "power": "Power (kW)"}},
    }
    result = audit(data, files)
    as_new = sum(map(shaft_t, flows))
    assert [each.energy_kwh / as_new for each in result.scenarios] == approx([logged_power, logged_power, 1], 0.01)
    heads = [each.regimes[0].units[0] for each in result.scenarios[1:]]
    assert [each.head_m / head_t(each.flow_m3h) for each in heads] == approx([logged_head, 1], 0.01)
    assert result.surveys[0].is_worn == (logged_power > 1)


def test_a_flow_read_off_the_curve_says_nothing_about_wear():
    result = audit(surveyed_t({"head_m": [head_t(120)], "electrical_power_kw": [1.04 * shaft_t(120)]}))
    [survey] = result.surveys
    assert (survey.head_factor, survey.wear_factor, survey.wear_is_measured) == (1, 1, False)
    assert survey.readings[0].flow_source == "curve"
    assert survey.readings[0].flow_m3h == approx(120, rel=survey.readings[0].flow_error_pct / 100)
    assert result.scenarios[0].energy_kwh == approx(8760 * SHAFT, 1e-4)


def test_an_overhaul_with_a_price_is_ranked_for_the_worn_unit_alone():
    data = surveyed_t(read_t(power=1.15), flows=[200], units=2, retrofit={"overhaul": {"fixed": 3000}})
    data["station"]["units"][1]["tests"] = read_t()
    best = audit(data).retrofits[0]
    assert best.scenario["changes"] == {"A": {"wear_factor": 1}}
    assert best.npv == approx(ANNUITY * 0.15 * SHAFT * 876 - 3000, 1e-3)


def test_an_overhaul_with_no_price_says_what_it_saves_and_may_cost():
    [survey] = audit(surveyed_t(read_t(head=0.9, power=1.15))).surveys
    saving = 0.15 * SHAFT * 8760
    assert (survey.overhaul.yearly_saving_kwh, survey.overhaul.max_price) == approx(
        (saving, ANNUITY * saving / 10), 1e-3
    )
    assert "A is worn" in survey.finding.message and "15,300 EUR" in survey.finding.message


def test_behind_a_valve_an_overhaul_for_head_alone_saves_nothing():
    [survey] = audit(surveyed_t(read_t(head=0.9))).surveys
    assert survey.overhaul.yearly_saving_kwh == 0 and "no energy" in survey.finding.message


def test_the_error_of_amps_goes_into_the_range():
    def width(tests, rated):
        plate = PLATE | {"rated_power_kw": rated, "current_a": 28.3 * rated / 15}
        tests = tests or {"current_a": [motor_amps(1.25 * SHAFT, plate)], "voltage_v": [400]}
        data = surveyed_t({"flow_m3h": [100], "head_m": [40]} | tests, unit={"motor": plate})
        overhaul = audit(data).surveys[0].overhaul
        return np.ptp(overhaul.yearly_saving_range_kwh) / overhaul.yearly_saving_kwh

    assert width({"shaft_power_kw": [1.25 * SHAFT]}, 18.5) < width(None, 18.5) < width(None, 37) / 2


def test_running_hours_that_the_baseline_contradicts_are_warned_of():
    data = surveyed_t(read_t(power=1.15), unit={"running_hours": 3000})
    assert "other_running_hours" in codes(audit(data).warnings)
    data["station"]["units"][0]["running_hours"] = 8000
    assert "other_running_hours" not in codes(audit(data).warnings)


def test_a_shortfall_against_a_guessed_efficiency_is_not_called_wear_lightly():
    pump = {"type": "end-suction", "rated_speed_rpm": 2900, "nameplate": {"flow_m3h": 100, "head_m": 32}}

    def found(efficiency):
        tests = {"flow_m3h": [100], "head_m": [32], "efficiency_pct": [efficiency]}
        return audit(surveyed_t(tests, pump=pump, retrofit={"overhaul": {"fixed": 100}}))

    assert not found(70).surveys[0].is_worn and len(found(70).retrofits) == 1
    assert found(60).surveys[0].is_worn and "wear_by_nameplate" in codes(found(60).warnings)


def test_any_condition_is_found_again_and_its_gap_adds_up():
    random = np.random.default_rng(3)
    for _ in range(25):
        head, power, flow = random.uniform(0.8, 0.96), random.uniform(1.04, 1.3), random.uniform(40, 130)
        shaft = power * shaft_t(flow)
        tests = {"flow_m3h": [flow], "head_m": [head * head_t(flow)], "shaft_power_kw": [shaft]}
        [survey] = assessed(surveyed_t(tests, unit={"motor": PLATE, "running_hours": 5000})).surveys
        gap, parts = survey.gap, [each.yearly_kwh for each in survey.gap.parts]
        assert (survey.head_factor, survey.wear_factor) == approx((head, 1 / power), 2e-4)
        assert min(parts) >= 0 and sum(parts) == approx(gap.yearly_kwh)
        # What is left is the useful work at the best pump's efficiency, and an IE4 motor's of 12 to 30 kW.
        best = max(survey.achievable_efficiency_pct, survey.pump_efficiency_pct * power / head)
        useful = 5000 * shaft * survey.pump_efficiency_pct / best
        assert 0.925 < useful / (gap.yearly_energy_kwh - gap.yearly_kwh) < 0.95
