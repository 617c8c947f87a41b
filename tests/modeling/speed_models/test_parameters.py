import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from modeling.pumps.curve import Curve
from modeling.speed_models import SPEED_MODELS
from modeling.speed_models.pospelov_3 import nozzle_factor

CURVE = Curve(
    np.array([0.0, 50, 100, 150, 199]), np.array([50.0, 47, 40, 27, 5]), np.array([0, 0.6, 0.8, 0.6, 0.2]), (0, 199)
)
NOZZLES = {"published_form": True, "outlet_diameter_m": 0.2, "inlet_diameter_m": 0.3}
PEAKS = {"speeds": [0.5, 1], "best_efficiency_pct": [70, 80]}


def model(name, **values):
    return SPEED_MODELS[name].from_values(values)


@pytest.mark.parametrize("name", SPEED_MODELS)
def test_a_model_has_the_texts_that_reports_and_forms_show(name):
    kind = SPEED_MODELS[name]
    assert kind.name == name
    assert all([kind.label, kind.equation, kind.source, *(each.label and each.help for each in kind.parameters)])


@pytest.mark.parametrize(
    ("name", "values"),
    [("affinity", {}), ("vyazunov", PEAKS), ("pospelov-3", {"gamma": 0.0}), ("pospelov-3", {"gamma": 1} | NOZZLES)],
)
def test_a_model_is_written_as_it_was_read(name, values):
    found = model(name, **values)
    assert found.as_data() == {"name": name} | values
    assert found in {model(name, **values)}


@pytest.mark.parametrize(
    ("name", "others", "key", "low", "high"),
    [
        ("kolesnikov", {}, "k", 0.28, 1.54),
        ("pospelov-2", {}, "k", 0, 2),
        ("pospelov-2", {"k": 0.3}, "a", 1, 5),
        ("pospelov-3", {}, "gamma", -1.3, 2),
        ("pospelov-3", {}, "outlet_diameter_m", 0.005, 5),
        ("pospelov-3", {}, "inlet_diameter_m", 0.005, 5),
        ("vyazunov", PEAKS, "speeds", 0.05, 1.5),
        ("vyazunov", PEAKS, "best_efficiency_pct", 2, 99),
    ],
)
def test_a_parameter_is_taken_up_to_its_bounds(name, others, key, low, high):
    def given(value):
        return others | {key: [value, others[key][1]] if key in PEAKS else value}

    for inside, outside in ((low, low - 0.001), (high, high + 0.001)):
        assert model(name, **given(inside)).as_data()[key] == given(inside)[key]
        with pytest.raises(InputError, match=f"{key}: Must be from"):
            model(name, **given(outside))


@pytest.mark.parametrize("key", ["outlet_diameter_m", "inlet_diameter_m"])
def test_the_published_form_needs_both_nozzles(key):
    with pytest.raises(InputError, match="both nozzle diameters"):
        model("pospelov-3", published_form=True, **{key: 0.2})


def test_the_nozzle_factor_is_only_for_the_published_form_on_a_drive():
    published = model("pospelov-3", **NOZZLES)
    assert published.at_fixed_speed() == model("pospelov-3", **NOZZLES | {"published_form": False})
    assert published.at_fixed_speed().reference_curve(CURVE) is CURVE
    assert nozzle_factor(800, 0.1, 0.2, 0.3) == approx(2**0.5)


def test_published_parameters():
    found = {name: kind.published() and kind.published().as_data() for name, kind in SPEED_MODELS.items()}
    assert (found["kolesnikov"], found["vyazunov"]) == (None, None)
    assert found["pospelov-2"] == {"name": "pospelov-2", "a": 2.3, "k": 0.3}
    assert found["pospelov-3"] == {"name": "pospelov-3", "gamma": 0.5}


def test_what_calibration_fits():
    bounds = [SPEED_MODELS[name].fit_bounds() for name in ("kolesnikov", "pospelov-2", "pospelov-3", "vyazunov")]
    assert bounds == [[(0.28, 1.54)], [(1, 5), (0, 2)], [(-1.3, 2)], [(-0.1, 0.9)]]


@pytest.mark.parametrize(
    ("fall", "span", "speeds", "peaks"),
    [
        (0.25, (0.6, 1.2), (0.6, 1, 1.2), (72, 80, 84)),
        (0.25, (0.98, 0.99), (0.95, 1), (79, 80)),
        (2, (0.3, 1.4), (0.3, 1, 1.4), (2, 80, 99)),
    ],
)
def test_fitted_peaks_lie_on_a_line_through_the_rated_one(fall, span, speeds, peaks):
    found = SPEED_MODELS["vyazunov"].from_fit([fall], CURVE, span)
    assert (found.speeds, found.best_efficiency_pct) == (speeds, approx(peaks))


def test_peaks_count_against_the_one_at_rated_speed():
    assert model("vyazunov", speeds=[1, 1.2], best_efficiency_pct=[80, 84]).efficiency(0.6, 1.1) == approx(0.615)


@pytest.mark.parametrize(
    ("name", "values", "speeds"),
    [
        ("affinity", {}, (0.05, 1.5)),
        ("pospelov-3", {}, (0.05, 1)),
        ("pospelov-2", {"k": 0}, (0.05, 1)),
        ("pospelov-2", {"k": 0.5}, (0.05, 1)),
        ("pospelov-2", {"k": 1}, (0.05**0.5, 1)),
        ("pospelov-2", {"k": 1.9, "a": 3}, (0.5 ** (1 / 3), 1)),
    ],
)
def test_a_model_ends_where_a_twentieth_of_the_efficiency_is_left(name, values, speeds):
    assert model(name, **values).speed_range == approx(speeds)


def test_kolesnikovs_shape_keeps_a_tenth_near_run_out():
    efficiencies = model("kolesnikov", k=0.5).reference_curve(CURVE).efficiencies
    assert efficiencies[[0, 2, 4]] == approx([0, 0.8, 0.08], abs=1e-3)
