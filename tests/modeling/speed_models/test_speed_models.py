import numpy as np
import pytest

from modeling.messages import InputError
from modeling.speed_models.pospelov_3 import nozzle_factor
from modeling.stations.system import System
from tests.pump_blocks import LARGE, built

X = 1063.9 / 1450
VYAZUNOV = {"name": "vyazunov", "speeds": [0.6, 1], "best_efficiency_pct": [80, 84]}
PUBLISHED_FORM = {"name": "pospelov-3", "published_form": True, "outlet_diameter_m": 0.2, "inlet_diameter_m": 0.3}


def pump_with(model):
    return built(LARGE | {"speed_model": model}).pump


@pytest.mark.parametrize(
    ("model", "flow", "head", "efficiency"),
    [
        ({"name": "affinity"}, X, X**2, 1),
        ({"name": "sarbu-borza"}, X, X**2, 0.99356),
        (VYAZUNOV, X, X**2, (80 + 10 * (X - 0.6)) / 84),
        ({"name": "kolesnikov", "k": 0.5}, 1, X**2, 1 - 0.5 * (1 - X**2)),
        ({"name": "pospelov-2", "a": 2.3, "k": 0.3}, 1, X**2.3, 0.84718),
        ({"name": "pospelov-3"}, 0.46114, X**2, 0.62849),
        (PUBLISHED_FORM, 0.46114 * 1.0188, X**2, 0.62849 * 1.0188),
    ],
)
def test_the_best_point_moves_as_published(model, flow, head, efficiency):
    pump = pump_with(model)
    assert pump.head(800 * flow, X) == pytest.approx(56 * head, rel=5e-5)
    assert pump.efficiency(800 * flow, X) == pytest.approx(0.83 * efficiency, rel=5e-5)


@pytest.mark.parametrize(
    "model", [{"name": "sarbu-borza"}, VYAZUNOV, {"name": "pospelov-2", "k": 1.2}, {"name": "pospelov-3"}]
)
def test_rated_speed_gives_the_data_sheet(model):
    pump = pump_with(model)
    assert (pump.head(400), pump.efficiency(400)) == pytest.approx((66.5, 0.6225), rel=1e-5)


def test_kolesnikov_replaces_the_efficiency_curve():
    pump = pump_with({"name": "kolesnikov", "k": 0.5})
    assert pump.efficiency(400) == pytest.approx(0.83 * (1 - 0.5**2.3), rel=1e-3)


def test_the_nozzle_factor():
    assert nozzle_factor(800, 56, 0.2, 0.3) == pytest.approx(1.0188, abs=5e-5)


def test_pospelov_3_with_a_gamma_of_minus_one_is_affinity():
    one, other = pump_with({"name": "pospelov-3", "gamma": -1}), pump_with({"name": "affinity"})
    assert one.shaft_power(300, 0.6, 1000) == pytest.approx(other.shaft_power(300, 0.6, 1000))


@pytest.mark.parametrize(("model", "lowest"), [({"name": "kolesnikov", "k": 1.54}, 0.592), (VYAZUNOV, 0.6)])
def test_a_drive_stays_inside_the_models_range_and_the_user_is_told(model, lowest):
    result = built(LARGE | {"speed_model": model})
    assert lowest <= result.pump.min_speed < lowest + 0.03
    assert [warning.code for warning in result.warnings] == ["speed_model_range"]


@pytest.mark.parametrize(
    ("model", "field"),
    [
        ({"name": "kolesnikov", "k": 2}, "speed_model.k"),
        ({"name": "pospelov-2"}, "speed_model.k"),
        ({"name": "affinity", "gamma": 1}, "speed_model.gamma"),
        ({"name": "auto", "k": 1}, "speed_model.k"),
        ({"name": "pospelov-3", "published_form": True}, "speed_model.published_form"),
        (VYAZUNOV | {"speeds": [0.6, 0.8]}, "speed_model.speeds"),
    ],
)
def test_a_faulty_parameter_is_named(model, field):
    with pytest.raises(InputError) as refusal:
        pump_with(model)
    assert refusal.value.problems[0].field == field


def test_sarbu_borza_never_draws_more_for_being_slowed():
    speeds = np.linspace(0.3, 1.2, 40)
    for flow in (0, 20, 100):
        assert (np.diff(built(LARGE).pump.shaft_power(flow * speeds, speeds, 1000)) > 0).all()


@pytest.mark.parametrize("share", [0, 0.32, 0.48, 0.64])
def test_pavlovs_closed_form_for_static_head(share):
    pump, static = pump_with({"name": "affinity"}), 70 * share
    speeds = np.linspace(np.sqrt(share) + 0.02, 1, 9)
    z = (70 * speeds**2 - static) / (70 - static)
    flows = 800 * np.sqrt(z)
    assert pump.speed(flows, System.through(static, 800, 56).head(flows)) == pytest.approx(speeds, rel=1e-4)
    follows_cube = pump.shaft_power(flows, speeds, 1000) == pytest.approx(speeds**3 * pump.shaft_power(800, 1.0, 1000))
    assert follows_cube == (share == 0)
