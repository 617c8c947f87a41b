import json
import re

import numpy as np
import pytest

from intake.document import parse_document
from intake.document.pumps import PumpSpec
from intake.document.syntax import read_data
from languages.locale import PSI_KPA, Locale
from modeling.messages import InputError
from study.audit import compute_audit
from study.pumps.workbench import study_duty, study_pump
from tests.needs import ROOT
from tests.pump_blocks import AUTO, LARGE, built, readings_of

POINT = {"flow_m3h": [800], "head_m": [56]}
HPDM = {
    "head_m": [457.7, 3.263e-2, -8.17e-6],
    "best_flow_m3h": 5334.6,
    "best_efficiency_pct": 88,
    "shape_exponent": 2.75,
}


def reading(tests, **pump):
    """Speed, head and power of the first reading, on a liquid of 1000 kg/m³."""
    read = built(LARGE | pump | {"tests": tests}, density_kg_m3=1000).series[0].as_read
    return read.speeds[0], read.heads[0], read.powers[0]


@pytest.mark.parametrize("rise", [300, 43.511 * PSI_KPA])
def test_a_pressure_rise_becomes_head(rise):
    assert reading({"flow_m3h": [800], "pressure_rise_kpa": [rise]})[1] == pytest.approx(30.591, abs=1e-3)


def test_gauges_add_their_heights_and_the_velocity_head():
    tests = {"flow_m3h": [800], "inlet_pressure_kpa": [-20], "outlet_pressure_kpa": [280]}
    tests |= {"inlet_gauge_height_m": 0.2, "outlet_gauge_height_m": 0.9}
    nozzles = {"inlet_diameter_m": 0.3, "outlet_diameter_m": 0.2}
    assert reading(tests, nozzles=nozzles)[1] == pytest.approx(30.591 + 2.047 + 0.7, abs=2e-3)


@pytest.mark.parametrize(
    ("pump", "speed"), [({}, 0.9), ({"rated_speed_rpm": 1770}, 0.75), ({"rated_frequency_hz": 60}, 0.75)]
)
def test_hertz_become_speed(pump, speed):
    assert reading(POINT | {"frequency_hz": [45]}, **pump)[0] == pytest.approx(speed)


@pytest.mark.parametrize(
    ("load", "shaft_kw"),
    [
        ({"torque_nm": [1000], "speed_rpm": [1432.39]}, 150),
        ({"efficiency_pct": [80]}, 152.548),
        ({"electrical_power_kw": [160], "motor": {"efficiency_pct": 95}}, 152),
        ({"electrical_power_kw": [160], "motor": {"efficiency_pct": 95}, "drive": {"efficiency_pct": 97}}, 147.44),
        (
            {
                "electrical_power_kw": [1.017 * (160 + 1.25 * 160 * (1 / 0.95 - 1)) + 0.01 * 160],
                "motor": {"efficiency_pct": 95, "rated_power_kw": 160},
                "drive": {},
            },
            160,
        ),
    ],
)
def test_every_kind_of_load_becomes_shaft_power(load, shaft_kw):
    assert reading(POINT | load)[2] == pytest.approx(shaft_kw, rel=1e-4)


def test_electrical_readings_meet_an_electrical_curve_with_no_motor_between():
    curve = {"flow_m3h": [0, 800, 1200], "head_m": [70, 56, 38.5], "electrical_power_kw": [90, 160, 200]}
    assert reading(POINT | {"electrical_power_kw": [161]}, curve=curve)[2] == 161


def test_a_reading_over_100_percent_is_named_and_left_out():
    tests = {"flow_m3h": [800, 100], "head_m": [56, 40], "shaft_power_kw": [146.7, 10]}
    result = built(LARGE | AUTO | {"tests": tests}, density_kg_m3=1000)
    (warning,) = result.warnings
    text = Locale().render(warning.message)
    assert "Reading 2 " in text and "109" in text
    assert result.pump.head(800) == pytest.approx(56)


def test_tests_on_a_viscous_liquid_are_not_taken_for_wear():
    oil = {"density_kg_m3": 900, "viscosity_cst": 300}
    pump = built(LARGE, **oil).pump
    tests = {
        "flow_m3h": [700],
        "head_m": [float(pump.head(700))],
        "shaft_power_kw": [float(pump.shaft_power(700, 1, 900))],
    }
    wear = built(LARGE | {"tests": tests}, **oil).calibration.wear
    assert pump.curve.best_efficiency < 0.7 and (wear.head, wear.efficiency) == (1, 1)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"tests": POINT | {"electrical_power_kw": [160]}}, "tests.motor.efficiency_pct"),
        ({"tests": [POINT, POINT | {"speed_rpm": [1, 2]}]}, "tests[1].speed_rpm"),
        ({"tests": {"flow_m3h": [1], "outlet_pressure_kpa": [300]}}, "tests.inlet_pressure_kpa"),
        ({"tests": POINT | {"speed_rpm": [900]}, "rated_speed_rpm": None}, "rated_speed_rpm"),
        ({"nameplate": {"flow_m3h": 1, "head_m": 1}}, "nameplate"),
        ({"curve": None}, "curve"),
        ({"tests": [{"flow_m3h": [800] * 700, "head_m": [56] * 700}] * 3}, "tests"),
        ({"curve": None, "tests": POINT}, "tests"),
        ({"curve": None, "coefficients": HPDM | {"head_m": [50, 1, 1]}}, "coefficients.head_m"),
        ({"curve": None, "coefficients": HPDM | {"best_flow_m3h": 50_000}}, "coefficients.best_flow_m3h"),
        (
            {"curve": None, "nameplate": {"flow_m3h": 100, "head_m": 40, "shaft_power_kw": 10}},
            "nameplate.shaft_power_kw",
        ),
        ({"limits": {"min_flow_m3h": 1300}}, "limits.min_flow_m3h"),
    ],
)
def test_a_faulty_pump_names_the_field(change, field):
    with pytest.raises(InputError) as refusal:
        built(LARGE | change)
    assert refusal.value.problems[0].field == field


def test_published_coefficients_give_the_published_field():
    pump = built({"coefficients": HPDM, "limits": {"min_flow_parabola": 2.558e-4, "max_flow_parabola": 9.09e-6}}).pump
    assert (round(pump.min_flow), round(pump.max_flow)) == (1380, 6181)
    assert (pump.head(4000, 0.8), pump.speed(4000, 300)) == pytest.approx((266.62, 0.83792), rel=2e-5)
    assert pump.efficiency(0.5 * 5334.6) == pytest.approx(0.88 * 0.8245, rel=1e-4)


@pytest.mark.parametrize("second", [{"efficiency_pct": [0, 1.6, -0.008]}, {"shaft_power_kw": [7, 0.065951]}])
def test_polynomials_for_efficiency_or_power(second):
    pump = built({"coefficients": {"head_m": [50, 0, -0.001]} | second}).pump
    assert pump.efficiency(100) == pytest.approx(0.8, rel=1e-3)


def test_a_nameplate_gives_an_estimate_through_its_duty():
    result = built({"nameplate": {"flow_m3h": 800, "head_m": 56, "efficiency_pct": 83}})
    assert (result.pump.head(800), result.pump.efficiency(800)) == pytest.approx((56, 0.83), rel=1e-4)
    assert result.is_estimate and result.warnings[0].decisive
    assert not any("best efficiency" in str(note.message) for note in result.notes)


@pytest.mark.parametrize(
    ("flow", "head", "rpm", "low", "high"), [(5, 20, 2900, 0.3, 0.62), (3300, 31.5, 745, 0.8, 0.9)]
)
def test_an_estimated_efficiency_is_usual_for_the_size_and_declared(flow, head, rpm, low, high):
    result = built({"rated_speed_rpm": rpm, "nameplate": {"flow_m3h": flow, "head_m": head}})
    assert low < result.pump.curve.best_efficiency < high
    assert "estimated from the specific speed" in str(result.notes[0].message)


def test_tests_alone_give_the_curve():
    tests = readings_of({"name": "affinity"}, [1, 0.9, 0.8, 0.7, 0.6], [0.2, 1.3, 0.7, 1.0, 0.45])
    pump = built({"rated_speed_rpm": 1450, "tests": tests}).pump
    assert (pump.head(800), pump.efficiency(800)) == pytest.approx((56, 0.83), rel=5e-3)


def test_an_audits_result_holds_the_calibration_of_a_tested_pump():
    document = json.loads((ROOT / "tests/cases/single_pospelov_3.json").read_text())
    expected = json.loads((ROOT / "tests/cases/single_pospelov_3.expected.json").read_text())
    tests = readings_of({"name": "pospelov-3", "gamma": 0.5}, [0.9, 0.8, 0.7], [1, 0.8, 0.9])
    document["pumps"]["main"] |= AUTO | {"tests": tests | {"fluid": {}}}
    result = compute_audit(parse_document(document))
    assert result.pumps[0].calibration.speed_model == pytest.approx({"name": "pospelov-3", "gamma": 0.5}, abs=1e-3)
    energies = [scenario["energy_kwh"] for scenario in expected.values()]
    assert [scenario.energy_kwh for scenario in result.scenarios] == pytest.approx(energies, rel=2e-3)


def test_the_manuals_pumps_build_and_agree_with_their_tests():
    examples = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/pumps.md").read_text(), re.DOTALL)
    blocks = [block for text in examples for block in read_data(text.encode())["pumps"].values()]
    warnings = [[warning.code for warning in built(block).warnings] for block in blocks]
    assert warnings == [[], [], ["nameplate_estimate"], []]


def test_the_loss_split_follows_the_formulas():
    block = LARGE | {"double_suction": True}
    split = study_pump(built(block), PumpSpec.parse(block), 1000).loss_split
    specific_speed = 3.65 * 1450 * (1 / 9) ** 0.5 / 56**0.75
    volumetric, hydraulic = 1 / (1 + 0.68 * specific_speed**-0.66), 1 - 0.42 / (np.log10(180.52) - 0.172) ** 2
    expected = specific_speed, 100 * volumetric, 100 * hydraulic, 83 / volumetric / hydraulic
    assert tuple(split.model_dump().values()) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("flow", "head", "zone"),
    [
        (640, 35.84, "preferred"),
        (300, 40, "allowed"),
        (300, 66, "limited-time"),
        (50, 40, "below-least-flow"),
        (1000, 15, "above-most-flow"),
        (5000, 0.01, "above-most-flow"),
        (200, 5, "too-slow"),
        (800, 60, "too-fast"),
    ],
)
def test_the_zone_of_a_duty(flow, head, zone):
    pump = built(LARGE | {"limits": {"min_flow_m3h": 240, "limited_time_head_m": [50, 0.03]}}).pump
    assert study_duty(pump, flow, head, 1000).zone == zone
