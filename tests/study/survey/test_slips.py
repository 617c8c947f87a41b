"""A reading that cannot be true is named with its likely slip, and left out."""

from math import sqrt

import pytest
from pytest import approx

from intake.document import parse_document
from modeling.messages import InputError
from tests.documents import audit, head_t, shaft_t
from tests.surveys import KPA, PLATE, THROTTLE, assessed, first_reading, motor_amps, motor_kw, surveyed_t

SHAFT, AMPS = shaft_t(100), motor_amps(shaft_t(100))
MOTOR = {"motor": PLATE}
TRUE = {
    "flow_m3h": [100],
    "inlet_pressure_kpa": [50],
    "outlet_pressure_kpa": [50 + 40 * KPA],
    "voltage_v": [400],
    "current_a": [AMPS],
}


def scaled(factor, *keys):
    return {key: [factor * TRUE[key][0]] for key in keys}


@pytest.mark.parametrize(
    "slipped, words",
    [
        (scaled(14.5, "inlet_pressure_kpa", "outlet_pressure_kpa"), "psi were entered as bar"),
        (scaled(0.01, "inlet_pressure_kpa", "outlet_pressure_kpa"), "bar or kgf/cm² were entered as kPa"),
        (scaled(0.145, "inlet_pressure_kpa", "outlet_pressure_kpa"), "psi were entered as kPa"),
        ({"inlet_pressure_kpa": TRUE["outlet_pressure_kpa"], "outlet_pressure_kpa": [50]}, "swapped"),
        ({"head_m": [131]}, "feet were entered as metres"),
        (scaled(4.4, "flow_m3h"), "gpm were entered as m³/h"),
        ({"electrical_power_kw": [motor_kw(SHAFT) / 3]}, "one phase"),
        ({"electrical_power_kw": [motor_kw(SHAFT) * 1000]}, "watts"),
        (scaled(3, "current_a"), "added up"),
        (scaled(1 / sqrt(3), "current_a"), "inside the delta"),
        (scaled(1 / sqrt(3), "voltage_v"), "one phase to neutral"),
        (scaled(1 / sqrt(3), "voltage_v") | {"power_factor": [0.84]}, "one phase to neutral"),
        (
            {"flow_m3h": [70], "head_m": [0.49 * 40], "current_a": [motor_amps(0.49 * SHAFT)]},
            "behind a drive, at about 70",
        ),
    ],
)
def test_the_slip_is_named(slipped, words):
    result = assessed(surveyed_t(TRUE | slipped, unit=MOTOR))
    [survey], [warning] = result.surveys, [each for each in result.warnings if each.code == "impossible_reading"]
    assert warning.decisive and "Reading 1 of A" in warning.message and words in warning.message
    assert (survey.readings[0].is_used, survey.head_factor, survey.wear_factor) == (False, 1, 1)


def test_a_slip_is_named_with_no_flow_read():
    tests = TRUE | scaled(14.5, "inlet_pressure_kpa", "outlet_pressure_kpa") | {"flow_m3h": None}
    assert "psi were entered as bar" in first_reading(tests, unit=MOTOR).queries[0].message


def test_the_true_reading_is_not_queried():
    reading = first_reading(TRUE, unit=MOTOR)
    assert reading.is_used and reading.queries == []
    assert (reading.head_m, reading.power_kw, reading.pump_efficiency_pct) == approx((40, motor_kw(SHAFT), 80), 1e-3)


def test_an_impossible_reading_stays_stored_and_the_others_count():
    tests = {"flow_m3h": [100, 100], "head_m": [580, 36], "shaft_power_kw": [SHAFT, SHAFT]}
    data = surveyed_t(tests)
    result = audit(data)
    assert parse_document(data).as_data()["station"]["units"][0]["tests"] == tests
    assert [each.is_used for each in result.surveys[0].readings] == [False, True]
    assert result.surveys[0].head_factor == approx(0.9, 1e-4)
    assert any(each.decisive and "Reading 1 of A" in each.message for each in result.warnings)


@pytest.mark.parametrize("how", ["frequency", "block", "baseline"])
def test_amps_on_a_drive_give_no_power(how):
    tests = (
        TRUE
        | {
            "frequency": {"frequency_hz": [40], "flow_m3h": [80], "head_m": [25.6]},
            "block": {"drive": {}},
            "baseline": {},
        }[how]
    )
    scenario = THROTTLE | {"drives": ["A"] if how == "baseline" else []}
    reading = first_reading(tests, unit=MOTOR, scenarios=[scenario])
    assert reading.power_kw is None and "kW" in reading.queries[0].message and reading.queries[0].decisive


def test_amps_under_half_load_are_warned_of():
    plate = PLATE | {"rated_power_kw": 45, "current_a": 84.9}
    reading = first_reading(TRUE | {"current_a": [motor_amps(SHAFT, plate)]}, unit={"motor": plate})
    assert reading.power_error_pct > 20 and reading.queries[0].decisive and "30" in reading.queries[0].message


@pytest.mark.parametrize("left_out", ["current_a", "power_factor", "voltage_v"])
def test_a_nameplates_missing_figure_follows_from_the_others(left_out):
    plate = {key: value for key, value in PLATE.items() if key != left_out}
    assert first_reading(TRUE, unit={"motor": plate}).power_kw == approx(motor_kw(SHAFT), 2e-3)


def test_a_nameplate_that_does_not_add_up_is_not_used():
    reading = first_reading(TRUE, unit={"motor": PLATE | {"current_a": 28.3 * sqrt(3)}})
    assert reading.power_kw is None and "star or delta" in reading.queries[0].message


def test_with_no_motor_its_losses_are_not_blamed_on_the_pump():
    tests = {"flow_m3h": [100], "head_m": [40], "electrical_power_kw": [SHAFT / 0.9]}
    [survey] = assessed(surveyed_t(tests, unit={"motor": None})).surveys
    assert survey.wear_factor == 1 and survey.readings[0].queries[0].code == "motor"


def test_head_left_of_the_best_point_declines_to_give_a_flow():
    reading = first_reading({"head_m": [head_t(40)]})
    assert reading.flow_m3h is None and "20 %" in reading.queries[0].message
    right = first_reading({"head_m": [head_t(130)]})
    assert (right.flow_m3h, right.flow_error_pct) == approx((130, 33.1 / (130 * 0.26) * (3**2 + 1.5**2) ** 0.5), 0.01)


def test_head_and_power_that_disagree_on_the_flow_are_queried():
    reading = first_reading({"head_m": [head_t(90)], "shaft_power_kw": [shaft_t(130)]})
    assert reading.queries[0].decisive and "different flows" in reading.queries[0].message


def test_every_stage_of_typing_gives_an_answer():
    keys = list(TRUE)
    for chosen in range(2 ** len(keys)):
        for value in (None, 0, 1e6):
            odd = {key: [value or (1 if key == "voltage_v" else value)] for key in keys[chosen % 5 :][:1]}
            tests = {key: TRUE[key] for at, key in enumerate(keys) if chosen >> at & 1} | odd
            assert assessed(surveyed_t(tests, unit=MOTOR | {"running_hours": 4000})).model_dump_json()


@pytest.mark.parametrize(
    "unit, field",
    [
        ({"tests": {"flow_m3h": [1, 2], "current_a": [3]}}, "tests.current_a"),
        ({"tests": [{"flow_m3h": [1] * 60}] * 2}, "tests"),
        ({"tests": {"drawdown": {"fall_m": [1], "fall_seconds": [9], "rise_seconds": [9]}}}, "tests.drawdown"),
        ({"motor": {"efficiency_class": "IE3"}}, "motor.rated_power_kw"),
        ({"motor": {"efficiency_class": "IE1", "poles": 8, "rated_power_kw": 9}}, "motor.efficiency_pct"),
        ({"motor": PLATE | {"efficiency_pct": None, "current_a": 16}}, "motor.efficiency_pct"),
    ],
)
def test_what_is_refused_names_its_field(unit, field):
    with pytest.raises(InputError) as caught:
        parse_document(surveyed_t(TRUE, unit=unit))
    assert caught.value.problems[0].field == f"station.units[0].{field}"
