"""Readings that look like wear and are not, and wear that the readings cannot show."""

import pytest
from pytest import approx

from tests.documents import audit, codes, head_t, pump_t, shaft_t
from tests.surveys import PLATE, THROTTLE, assessed, motor_amps, motor_kw, read_t, surveyed_t

SHAFT = shaft_t(100)
PRICED = {"retrofit": {"overhaul": {"fixed": 100}}}
ALL_YEAR = {"running_hours": 8760}
BY_AMPS = {"flow_m3h": [100], "head_m": [40], "voltage_v": [400], "current_a": [motor_amps(SHAFT)]}
NAMEPLATE = {"rated_speed_rpm": 2900, "nameplate": {"flow_m3h": 100, "head_m": 40, "efficiency_pct": 80}}


def said(result):
    return " ".join(each.message for each in result.warnings)


@pytest.mark.parametrize(
    "tests, words",
    [
        (read_t() | {"flow_m3h": [100 / 3.6]}, "l/s were entered as m³/h"),
        (read_t(head=1.07, power=1.12), "more head than its curve"),
        ({"flow_m3h": [100, 100], "head_m": [40, 30], "electrical_power_kw": [1.05 * SHAFT] * 2}, "disagree"),
    ],
)
def test_no_overhaul_is_recommended_on_a_shortfall_that_has_a_likelier_cause(tests, words):
    result = audit(surveyed_t(tests, **PRICED))
    assert words in said(result) and "may not be wear" in result.surveys[0].finding.message
    assert [each.input for each in result.recommendation.questions] == ["survey_reading"]


def test_plain_wear_is_not_doubted():
    result = audit(surveyed_t(read_t(head=0.85, power=1.15), **PRICED))
    assert result.surveys[0].finding.message.startswith("A is worn") and result.recommendation.retrofit_rank == 1


def test_power_that_is_just_hp_for_kw_is_queried_and_still_counts():
    result = audit(surveyed_t(read_t(power=1 / 0.7457), **PRICED))
    assert "hp were entered as kW" in said(result) and result.surveys[0].wear_factor == approx(0.7457, 1e-3)


@pytest.mark.parametrize("more", [{"electrical_power_kw": [1.2 * motor_kw(SHAFT)]}, {"power_factor": [1]}])
def test_a_power_that_the_amps_contradict_is_queried(more):
    [survey] = assessed(surveyed_t(BY_AMPS | more, unit={"motor": PLATE})).surveys
    assert [each.code for each in survey.readings[0].queries] == list(more)
    assert "may not be wear" in survey.finding.message


def test_a_power_that_the_amps_bear_out_is_not_queried():
    tests = BY_AMPS | {"electrical_power_kw": [1.05 * motor_kw(SHAFT)]}
    assert not assessed(surveyed_t(tests, unit={"motor": PLATE})).warnings


def test_a_meter_at_zero_beside_a_pump_that_delivers_is_left_out():
    result = assessed(surveyed_t(read_t() | {"flow_m3h": [0]}))
    assert "impossible_reading" in codes(result.warnings)
    assert result.surveys[0].finding.message.startswith("No reading of A can be used")


def test_head_lost_alone_asks_where_the_gauge_is():
    assert "gauge_behind_valve" in codes(assessed(surveyed_t(read_t(head=0.85))).warnings)
    assert "gauge_behind_valve" not in codes(assessed(surveyed_t(read_t(head=0.85, power=1.1))).warnings)


def test_with_no_meter_the_finding_says_how_far_wear_would_move_the_flow():
    # A tenth of the head is lost at 100 m³/h, where a sound pump would give that head at √14,000 m³/h.
    result = audit(surveyed_t({"head_m": [0.9 * head_t(100)]}, **PRICED))
    assert result.surveys[0].readings[0].flow_m3h == approx(14000**0.5, 1e-3)
    assert "both are 15" in result.surveys[0].finding.message and "wear_not_measured" in codes(result.warnings)


def test_a_trim_in_the_baseline_is_not_counted_again_as_lost_head():
    today = THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 92}}}
    head = 0.92**2 * head_t(100 / 0.92)
    result = audit(surveyed_t({"flow_m3h": [100], "head_m": [head]}, scenarios=[today]))
    assert (result.surveys[0].head_factor, result.scenarios[0].regimes[0].units[0].head_m) == approx((1, head), 1e-3)


def test_a_gear_in_the_baseline_is_not_counted_again_as_wear():
    today = THROTTLE | {"changes": {"A": {"transmission_pct": 90}}}
    result = audit(surveyed_t(read_t(power=1 / 0.9), scenarios=[today]))
    assert (result.surveys[0].wear_factor, result.scenarios[0].energy_kwh) == approx((1, 8760 * SHAFT / 0.9), 1e-3)


def test_factors_that_offset_each_other_make_no_wear():
    [survey] = assessed(surveyed_t(read_t(head=0.965, power=0.982))).surveys
    assert (survey.head_factor * survey.wear_factor, survey.is_worn) == (approx(0.965 / 0.982, 1e-3), False)


def test_a_shut_off_test_does_not_rate_a_pump_whose_shape_is_guessed():
    tests = {"flow_m3h": [0, 100], "head_m": [44, 40], "shaft_power_kw": [0.42 * SHAFT, SHAFT]}
    [survey] = assessed(surveyed_t(tests, pump=NAMEPLATE)).surveys
    assert (survey.head_factor, survey.wear_factor) == (1, 1)


def test_the_gap_ends_at_the_best_pump_for_the_duty_and_not_at_its_own_best_point():
    [survey] = assessed(surveyed_t(read_t(40), unit=ALL_YEAR)).surveys
    assert survey.achievable_efficiency_pct < 80
    share = 1 - survey.pump_efficiency_pct / survey.achievable_efficiency_pct
    assert survey.gap.yearly_kwh == approx(8760 * shaft_t(40) * share, 1e-4)


def test_recirculation_is_a_valves_loss_and_no_fault_of_the_pump():
    tests = read_t(100) | {"flow_m3h": [25]}
    [survey] = assessed(surveyed_t(tests, unit=ALL_YEAR | {"recirculation_m3h": 100})).surveys
    assert (survey.pump_efficiency_pct, survey.readings[0].pump_efficiency_pct) == approx((80, 80), 1e-3)
    assert survey.gap.parts[0].yearly_kwh == approx(0.75 * 8760 * SHAFT, 1e-3)


def test_an_overhaul_is_ranked_beside_running_an_unread_twin_whose_state_is_in_doubt():
    result = audit(surveyed_t(read_t(head=0.9, power=1.1), units=2, **PRICED))
    options = {each.measures[0].code: each for each in result.retrofits if each.measures}
    assert [options[each].saving_kwh for each in ("restaging", "overhaul")] == approx([876 * SHAFT] * 2, 1e-3)
    assert options["restaging"].saving_range_kwh[0] <= 0 < options["overhaul"].saving_range_kwh[0]
    assert options["restaging"].measure_next.code == "unread_units"


def test_a_vertical_pump_with_no_stages_given_says_so():
    def notes(**more):
        return codes(assessed(surveyed_t(read_t(), pump=NAMEPLATE | {"type": "vertical"} | more)).surveys[0].notes)

    assert "one_stage" in notes() and "one_stage" not in notes(stages=3)


def test_advice_on_speed_says_whose_tests_take_the_reading():
    pump = {key: value for key, value in pump_t().items() if key != "speed_model"}
    scenarios = [THROTTLE, {"control": "speed", "drives": ["A"]}]
    advice = audit(surveyed_t(read_t(), [40], scenarios, pump=pump, static_head=14)).scenarios[1].measure_next
    assert advice.code == "speed_model" and "the pump's tests" in advice.message


def test_a_phase_voltage_on_a_worn_pump_is_not_put_down_to_a_drive():
    tests = BY_AMPS | {"head_m": [34], "voltage_v": [231]}
    words = said(assessed(surveyed_t(tests, unit={"motor": PLATE})))
    assert "one phase to neutral" in words and "drive" not in words


def test_head_lacking_over_a_wet_well_asks_for_the_gauges_height():
    tests = {"flow_m3h": [100], "inlet_pressure_kpa": [0], "outlet_pressure_kpa": [350]}
    assert "gauge_heights" in codes(assessed(surveyed_t(tests)).warnings)
    assert "gauge_heights" not in codes(assessed(surveyed_t(tests | {"outlet_gauge_height_m": 0})).warnings)
