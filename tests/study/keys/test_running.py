"""When units start, how fast they run, and when none has to."""

import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, shaft_t, slowed_t, station_t
from tests.study.keys.covering import SPEED, THROTTLE, alone, baseline, close, covers, duty

CYCLE = {"control": "cycle", "drives": ["A"]}


def powers(scenario):
    return [regime.power_kw for regime in scenario.regimes]


@covers("scenarios.staging_flows_m3h")
def test_the_next_unit_starts_above_its_staging_flow():
    found = alone([70, 90, 180], THROTTLE | {"staging_flows_m3h": [80, 170]}, units=3, static_head=30)
    assert powers(found) == close([shaft_t(70), 2 * shaft_t(45), 3 * shaft_t(60)])


def test_a_unit_starts_sooner_where_the_demand_needs_it():
    found = alone([120], THROTTLE | {"staging_flows_m3h": [140]}, units=2, static_head=40)
    assert (powers(found), found.unmet_volume_m3) == (close([2 * shaft_t(60)]), 0)


def test_a_staging_flow_holds_past_the_last_point_of_the_curve():
    found = alone([160], THROTTLE | {"staging_flows_m3h": [170]}, units=2, static_head=10)
    assert [each.flow_m3h for each in found.regimes[0].units] == close([160])


def test_todays_staging_holds_under_todays_control_and_under_no_other():
    today = THROTTLE | {"staging_flows_m3h": [80]}
    found = audit(station_t([90], [today, THROTTLE, SPEED], units=2, static_head=30)).scenarios
    assert [each.energy_kwh for each in found] == close([2 * shaft_t(45), 2 * shaft_t(45), slowed_t(90, 30)])


def cycled(speed):
    """40 m³/h against 20 + 0.001·Q²."""
    flow = np.sqrt((50 * speed**2 - 20) / 0.002)
    return shaft_t(flow, speed) * 40 / flow


@covers("scenarios.run_speed")
def test_on_and_off_at_a_given_speed():
    assert alone([40], CYCLE | {"run_speed": 0.8}, static_head=20, resistance=0.001).energy_kwh == close(cycled(0.8))


def test_on_and_off_at_the_best_speed():
    speeds = np.linspace(0.682, 1, 2000)
    found = alone([40], CYCLE | {"run_speed": "best"}, static_head=20, resistance=0.001)
    assert found.energy_kwh == close(cycled(speeds).min(), 2e-4)
    assert duty(found).speed == approx(speeds[cycled(speeds).argmin()], abs=0.005)


def test_a_running_speed_that_cannot_keep_up_is_raised():
    found = alone([120], CYCLE | {"run_speed": 0.7}, static_head=10, resistance=0.001)
    assert (found.energy_kwh, found.unmet_volume_m3) == (close(slowed_t(120, 24.4)), 0)


@pytest.mark.parametrize(
    ("scenario", "field"),
    [
        (THROTTLE | {"staging_flows_m3h": [90, 80]}, "staging_flows_m3h"),
        (THROTTLE | {"staging_flows_m3h": [80, 160, 240]}, "staging_flows_m3h"),
        (CYCLE | {"staging_flows_m3h": [80]}, "staging_flows_m3h"),
        (SPEED | {"run_speed": 0.8}, "run_speed"),
        ({"control": "cycle", "run_speed": 0.8}, "run_speed"),
        (CYCLE | {"run_speed": 80}, "run_speed"),
        (CYCLE | {"run_speed": 1.1}, "run_speed"),
    ],
)
def test_settings_that_cannot_hold_are_refused(scenario, field):
    with pytest.raises(InputError) as refusal:
        alone([50], scenario, units=3)
    assert [problem.field for problem in refusal.value.problems] == [f"scenarios[0].{field}"]


@covers("station.gravity_flow")
@pytest.mark.parametrize(("given", "power"), [({}, 0), ({"gravity_flow": False}, shaft_t(60))])
def test_no_pump_runs_where_no_head_is_needed_unless_that_is_denied(given, power):
    data = station_t([60, 120], [THROTTLE], static_head=-10, resistance=0.001)
    data["station"] |= given
    assert powers(baseline(data)) == close([power, shaft_t(120)])


@covers("station.stopped_below_m3h")
@pytest.mark.parametrize(("given", "running"), [(None, [10, 90]), (0, [0.2, 0.3, 0.1, 10, 90]), (12, [90])])
def test_what_a_meter_reads_at_rest(given, running):
    series = {"start": "2025-03-01T00:00", "step_minutes": 60, "flow_m3h": [0.2, 0.3, 0.1, 0, 10, 90]}
    data = station_t([1], [THROTTLE], demand={"series": series})
    data["station"]["stopped_below_m3h"] = given
    assert baseline(data).energy_kwh == close(sum(map(shaft_t, running)), 1e-3)


@covers("pumps.curve.efficiency_includes_motor")
@pytest.mark.parametrize(("is_overall", "divisor"), [(True, 1), (False, 0.9)])
def test_an_overall_efficiency_holds_the_motor(is_overall, divisor):
    data = station_t([100], [THROTTLE])
    data["pumps"]["T"]["curve"]["efficiency_includes_motor"] = is_overall
    data["station"]["units"][0]["motor"] = {"efficiency_pct": 90}
    assert baseline(data).energy_kwh == close(shaft_t(100) / divisor)
