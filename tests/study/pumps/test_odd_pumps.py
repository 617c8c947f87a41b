"""Whatever a pump's block holds, it is refused as input or gives finite figures and charts."""

import json

import numpy as np
import pytest

from intake.document.pumps import PumpSpec
from languages.locale import Locale
from modeling.messages import InputError
from reporting.charts import plotly_figure
from reporting.pump_charts.curves import PumpPlotter, speed_charts
from reporting.pump_charts.field import zoned_field_chart
from reporting.pump_charts.models import model_charts
from reporting.pump_charts.static_head import static_head_chart
from reporting.pump_charts.surface import surface_chart
from study.builders.readings import usable_readings
from study.pumps.calibration_summary import summarise_calibration
from study.pumps.workbench import joint_surface, study_duty, study_pump
from tests.pump_blocks import LARGE, built, readings_of

SOURCES = [
    {"curve": LARGE["curve"]},
    {"curve": LARGE["curve"] | {"npshr_m": [2, 2, 3, 5]}, "fit": "piecewise-linear"},
    {"curve": {"flow_m3h": [800], "head_m": [56], "efficiency_pct": [75]}, "fit": "power-law"},
    {"curve": {"flow_m3h": [300, 800, 1200], "head_m": [68, 56, 38], "electrical_power_kw": [120, 160, 200]}},
    {"curve": {"flow_m3h": [0, 800, 1800], "head_m": [70, 56, 0], "shaft_power_kw": [90, 150, 200]}},
    {"coefficients": {"head_m": [70, 0.001, -2e-5], "best_flow_m3h": 800, "best_efficiency_pct": 80}},
    {"coefficients": {"head_m": [70, 0.001, -2e-5], "efficiency_pct": [1, 0.2, -1.3e-4]}},
    {"coefficients": {"head_m": [70, -0.02], "shaft_power_kw": [90, 0.07]}},
    {"nameplate": {"flow_m3h": 800, "head_m": 56}},
    {},
]
MODELS = [
    {"name": "auto"},
    {"name": "kolesnikov", "k": 1.2},
    {"name": "pospelov-3", "gamma": 1},
    {"name": "sarbu-borza"},
]


def bent(value, rng):
    """The data with about one number in thirty far out of place."""
    if isinstance(value, dict):
        return {key: bent(each, rng) for key, each in value.items()}
    if isinstance(value, list):
        return [bent(each, rng) for each in value]
    if isinstance(value, str) or rng.random() > 0.035:
        return value
    return float(rng.choice([0, 1e-300, 1e-6, 1, 1e4, 1e7, *(value * np.array([-1, 1e-3, 0.1, 0.5, 2, 10, 1e3]))]))


def odd_pump(rng):
    block = {"rated_speed_rpm": 1450, "speed_model": rng.choice(MODELS)} | rng.choice(SOURCES)
    block["limits"] = {"min_flow_m3h": 100, "min_speed": 0.5, "max_speed": 1, "limited_time_head_m": [50, 0.03]}
    if count := rng.choice([0, 0, 1, 2, 5]):
        block["tests"] = readings_of(
            {"name": "affinity"}, rng.choice([1, 1, 0.8, 0.6], count), rng.uniform(0.1, 1.4, count)
        )
    return bent(block, rng), bent({"viscosity_cst": 100} if rng.random() < 0.2 else {}, rng)


def examine(block, fluid):
    result = built(block, **fluid)
    study, tests = study_pump(result, PumpSpec.parse(block), 1000), usable_readings(result.series)
    duty, plotter = (
        study_duty(result.pump, 500, 30, 1000, joint_surface(result)),
        PumpPlotter(result.pump, 1000, Locale()),
    )
    charts = [
        zoned_field_chart(plotter, study.pump, tests, duty),
        static_head_chart(plotter),
        surface_chart(plotter, joint_surface(result), result.pump.max_flow),
        *speed_charts(plotter, tests),
        *model_charts(plotter, result),
    ]
    data = [
        study.model_dump(),
        summarise_calibration(result).model_dump(),
        *(plotly_figure(each, Locale()) for each in charts),
    ]
    json.dumps(data, allow_nan=False)
    return study


@pytest.mark.parametrize("seed", range(3))
def test_an_odd_pump_is_refused_or_gives_finite_figures(seed):
    rng, accepted = np.random.default_rng(seed), 0
    for _ in range(20):
        try:
            study = examine(*odd_pump(rng))
        except InputError:
            continue
        assert study.best_power_kw > 0 and 0 < study.pump.best_efficiency_pct < 100
        accepted += 1
    assert accepted >= 5
