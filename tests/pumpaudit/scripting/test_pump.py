"""Duties of pump T against its closed form: H = 50x² − 0.001Q² and η = 0.016q − 0.00008q²."""

import numpy as np
import pandas as pd
import pytest

import pumpaudit
from tests.documents import pump_t, station_t

SCENARIOS = [{"name": "Throttling", "control": "throttle"}]
LIMITS = {"min_flow_m3h": 30, "max_flow_m3h": 130, "min_speed": 0.6}
PUMP = pumpaudit.Pump(pump_t(limits=LIMITS), fluid={"density_kg_m3": 1000})


def test_every_way_of_asking_gives_the_closed_form():
    random = np.random.default_rng(1)
    speed, rated = random.uniform(0.6, 1, 50), random.uniform(35, 125, 50)
    flow, efficiency = speed * rated, 0.016 * rated - 0.00008 * rated**2
    head = 50 * speed**2 - 0.001 * flow**2
    expected = np.array([speed, flow, head, 100 * efficiency, 9.80665 * flow * head / 3600 / efficiency])
    for duty in (
        PUMP.duty(speed, flow_m3h=pd.Series(flow)),
        PUMP.duty(speed_rpm=1450 * speed, head_m=head),
        PUMP.duty(flow_m3h=flow, head_m=head),
    ):
        table = pd.DataFrame(duty.table())[["speed", "flow_m3h", "head_m", "efficiency_pct", "shaft_power_kw"]]
        assert pytest.approx(expected, rel=1e-3) == table.to_numpy().T
        assert duty.usable.all()


@pytest.mark.parametrize(
    ("arrangement", "running", "squared_flow"),
    [("parallel", 1, 20.5 / 0.005), ("parallel", 2, 20.5 / 0.017), ("series", 2, 61 / 0.006)],
)
def test_a_pump_meets_the_stations_system(arrangement, running, squared_flow):
    audit = station_t([50], SCENARIOS, static_head=20, resistance=0.004)
    audit["station"]["arrangement"] = arrangement
    duty = pumpaudit.run(audit).pump("A").duty(0.9, running=running)
    assert type(duty.flow_m3h) is float and duty.flow_m3h == pytest.approx(squared_flow**0.5, rel=1e-4)


@pytest.mark.parametrize(
    ("asked", "zone", "on_request"),
    [
        ({"speed": 0.8, "head_m": 33}, "no-flow", False),
        ({"speed": 0.8, "system": {"static_head_m": 33}}, "no-flow", False),
        ({"flow_m3h": 500}, "off-curve", False),
        ({"head_m": 0}, "off-curve", False),
        ({"system": {"static_head_m": 0}}, "off-curve", False),
        ({"flow_m3h": 10}, "below-least-flow", True),
        ({"flow_m3h": 140}, "above-most-flow", True),
        ({"speed": 0.55, "flow_m3h": 50}, "too-slow", True),
        ({"flow_m3h": 100, "head_m": 45}, "too-fast", True),
    ],
)
def test_no_figure_is_given_off_the_curve_or_outside_the_limits(asked, zone, on_request):
    duty = PUMP.duty(**asked)
    assert (duty.zone, duty.usable) == (zone, False)
    assert np.isnan([duty.shaft_power_kw, duty.efficiency_pct]).all()
    assert np.isfinite(PUMP.duty(**asked, outside_limits=True).shaft_power_kw) == on_request


def test_arrays_are_broadcast():
    assert PUMP.duty([[0.8], [1]], flow_m3h=[60, 70, 80]).head_m[1, 2] == pytest.approx(43.6, rel=1e-4)
    assert PUMP.duty([], flow_m3h=50).table() == []


@pytest.mark.parametrize(
    ("asked", "field"),
    [
        ({"speed": 1450, "flow_m3h": 50}, "speed"),
        ({"flow_m3h": [1, np.nan]}, "flow_m3h"),
        ({"head_m": "high"}, "head_m"),
        ({"speed": [1, 0.9], "flow_m3h": [1, 2, 3]}, "flow_m3h"),
        ({"speed": np.ones((1000, 1)), "flow_m3h": np.ones(1000)}, "flow_m3h"),
        ({"speed": 1, "flow_m3h": 50, "head_m": 40}, "head_m"),
        ({"speed": 1}, "system"),
        ({"system": {"static_head_m": 30}, "running": 0}, "running"),
    ],
)
def test_a_bad_question_names_its_argument(asked, field):
    with pytest.raises(pumpaudit.InputError) as caught:
        PUMP.duty(**asked)
    assert caught.value.problems[0].field == field
