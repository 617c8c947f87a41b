from dataclasses import replace

import numpy as np
import pytest

from modeling.calibration.misfit import Wear
from modeling.speed_models import SPEED_MODELS
from tests.pump_blocks import AUTO, LARGE, built, readings_of

SARBU = {"name": "sarbu-borza"}
POSPELOV_3 = {"name": "pospelov-3", "gamma": 0.5}
POSPELOV_2 = {"name": "pospelov-2", "a": 2.3, "k": 0.3}
FOUR = [0.9, 0.8, 0.7, 0.6], [1.0, 0.7, 1.1, 0.85]
THREE = [0.9, 0.75, 0.6], [1.0, 0.8, 0.9]


def auto(*series):
    return built(LARGE | AUTO | {"tests": list(series)})


def codes(notices):
    return [notice.code for notice in notices]


@pytest.mark.parametrize("points", [FOUR, THREE, ([1, 0.9, 0.8, 0.7], [1] * 4), ([0.7] * 4, [0.5, 0.8, 1, 1.2])])
@pytest.mark.parametrize(
    "model",
    [
        POSPELOV_3,
        POSPELOV_3 | {"gamma": -0.9},
        POSPELOV_3 | {"gamma": 1.4},
        POSPELOV_2,
        POSPELOV_2 | {"a": 2.0, "k": 0.9},
    ],
)
def test_noise_free_points_give_back_their_model(model, points):
    result = auto(readings_of(model, *points))
    assert result.pump.model.as_data() == pytest.approx(model, abs=2e-3)
    assert result.calibration.wear == Wear()
    assert "left out of its fit" in str(result.notes[0].message)


def test_without_tests_auto_is_the_default_and_says_so():
    result = built(LARGE | AUTO)
    assert (result.pump.model.name, result.plausible_models) == ("sarbu-borza", None)
    assert "default model stays" in str(result.notes[0].message)


def test_scatter_alone_rarely_moves_the_choice_off_the_default():
    chosen = [auto(readings_of(SARBU, *THREE, noise=0.01, seed=seed)).pump.model.name for seed in range(20)]
    assert chosen.count("sarbu-borza") >= 17


def test_one_point_cannot_choose_but_a_large_miss_is_not_kept_quiet():
    result = auto(readings_of(POSPELOV_3, [0.75], [1.0]))
    assert result.pump.model.name == "sarbu-borza"
    assert {"tests_disagree", "wear_or_speed"} <= set(codes(result.warnings))
    assert "pospelov-3" in {model.name for model in result.plausible_models}
    assert result.calibration.next_test(result.data_sheet).speed == 1


def test_wear_at_rated_speed_goes_into_the_curve_and_not_into_the_speed_model():
    tests = readings_of(POSPELOV_3, [1, *THREE[0]], [1, *THREE[1]], head=0.94, efficiency=0.9)
    result = auto(tests)
    assert (result.pump.head(800), result.pump.efficiency(800)) == pytest.approx((56 * 0.94, 0.83 * 0.9), rel=1e-4)
    assert result.pump.model.as_data() == pytest.approx(POSPELOV_3, abs=2e-3)
    assert result.calibration.wear_evidence == "measured"


def test_a_named_model_keeps_the_data_sheet_but_warns_of_wear_and_gives_the_range():
    result = built(LARGE | {"tests": readings_of(SARBU, [1, 0.8, 0.6], [1, 1, 1], head=0.94, efficiency=0.9)})
    assert result.pump.head(800) == pytest.approx(56)
    assert codes(result.warnings) == ["wear_unused"] and result.plausible_models


def test_the_same_shortfall_at_every_lower_speed_is_taken_for_wear():
    result = auto(readings_of(SARBU, *THREE, head=0.92, efficiency=0.9))
    assert (result.calibration.wear_evidence, result.pump.model.name) == ("inferred", "sarbu-borza")
    assert result.pump.head(800) == pytest.approx(56 * 0.92, rel=1e-3)


def test_a_shortfall_at_one_lower_speed_cannot_be_told_from_speed():
    result = auto(readings_of(SARBU, [0.8] * 3, [0.8, 0.9, 1.0], efficiency=0.9))
    assert result.calibration.wear_evidence == "confounded" and result.calibration.wear == Wear()
    assert "wear_or_speed" in codes(result.warnings)


def test_a_model_is_charged_for_readings_past_the_end_of_its_curve():
    tests = readings_of({"name": "affinity"}, [0.5, 0.6, 0.7], [1.1, 1.1, 1.1])
    result = built(LARGE | {"speed_model": POSPELOV_3, "tests": tests})
    assert "tests_disagree" in codes(result.warnings)
    assert all(getattr(model, "gamma", -1) < -0.8 for model in result.plausible_models)


def test_readings_without_power_still_calibrate_on_head():
    tests = readings_of(POSPELOV_3, *FOUR)
    del tests["shaft_power_kw"]
    result = auto(tests)
    assert result.pump.model.as_data() == pytest.approx(POSPELOV_3, abs=2e-3)
    assert result.calibration.chosen.left_out.power is None


def test_the_next_test_is_slow_and_can_be_reached_under_every_model():
    result = built(LARGE)
    test = result.calibration.next_test(result.data_sheet)
    assert test.speed <= 0.6 and 0 < test.flow <= 1200 * test.speed**2.5


def duty_powers(pump, models):
    """At 450 m³/h and 30 m, about three quarters of rated speed."""
    rivals = [replace(pump, model=model) for model in models]
    return [float(rival.shaft_power(450, rival.speed(450, 30), 1000)) for rival in rivals]


def test_the_plausible_models_hold_the_truth_about_nine_times_in_ten_and_narrow_with_tests():
    rng, widths, held = np.random.default_rng(1), {3: [], 12: []}, []
    for seed in range(20):
        truth = [SARBU, POSPELOV_3 | {"gamma": rng.uniform(-1, 0.5)}, POSPELOV_2 | {"k": rng.uniform(0.1, 0.6)}][
            seed % 3
        ]
        for count in widths:
            tests = readings_of(
                truth, np.linspace(0.6, 0.92, count), rng.uniform(0.6, 1.15, count), noise=0.015, seed=seed
            )
            result = built(LARGE | {"tests": tests})
            model = SPEED_MODELS[truth["name"]](**{key: value for key, value in truth.items() if key != "name"})
            true, *spanned = duty_powers(result.pump, [model, *result.plausible_models])
            held.append(0.9999 * min(spanned) <= true <= 1.0001 * max(spanned))
            widths[count].append(np.ptp(spanned) / true)
    assert np.mean(held) >= 0.85
    assert np.mean(widths[12]) < 0.75 * np.mean(widths[3])
