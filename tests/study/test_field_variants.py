"""Other cases of the kinds in `tests/field_cases`. Pump W: H = 60x² − 0.0005·Q², shaft kW = x³·(14 + 0.09·Q/x)."""

import json

import numpy as np
import pytest
from pytest import approx

from tests.documents import audit, codes, station_t, water_kw
from tests.needs import ROOT
from tests.storage_documents import level, tank_t
from tests.study.checks.audits import YEAR, decisive
from tests.study.keys.covering import THROTTLE, close


def field_case(name, control=None, **blocks):
    data = json.loads((ROOT / "tests" / "field_cases" / f"{name}.json").read_text()) | blocks
    if control:
        data["scenarios"] = [
            {"name": "today", "control": control, "drives": ["P1"] * (control in ("speed", "optimal"))}
        ]
    return data


def regimes(flows, hours):
    return {"regimes": {"flow_m3h": flows, "hours": hours}}


def shaft_w(flow, speed=1):
    return speed**3 * (14 + 0.09 * flow / speed)


def slowed_w(flow, head):
    return shaft_w(flow, ((head + 0.0005 * flow**2) / 60) ** 0.5)


def energy(data):
    return audit(data).scenarios[0].energy_kwh


def metered(at_rest, running):
    flows = np.random.default_rng(0).permutation([*at_rest, *running])
    rows = [f"{np.datetime64('2025-03-01T00:00') + 60 * hour},{flow:.3f}" for hour, flow in enumerate(flows)]
    table = "\n".join(["Time,Flow (m3/h)", *rows]).encode()
    return audit(field_case("meter_noise_while_stopped", "throttle"), {"meter_noise_while_stopped.csv": table})


@pytest.mark.parametrize(("low", "high", "count"), [(-2, 2, 200), (-4, -2, 200), (0, 8, 200), (0, 0.5, 4)])
def test_a_meter_at_rest_reads_either_side_of_zero(low, high, count):
    running = np.linspace(60, 200, 100)
    result = metered(np.linspace(low, high, count), running)
    assert result.scenarios[0].energy_kwh == close(shaft_w(running).sum())


def test_low_flows_too_high_for_noise_are_kept_and_named():
    low, running = np.linspace(12, 26, 200), np.linspace(140, 160, 100)
    result = metered(low, running)
    assert result.scenarios[0].energy_kwh == close(shaft_w(low).sum() + shaft_w(running).sum())
    assert "low_flows_pumped" in codes(result.warnings) - decisive(result)


@pytest.mark.parametrize(("flow", "is_doubted"), [(0.2, True), (15, False)])
def test_a_typed_regime_of_meter_noise_is_asked_about(flow, is_doubted):
    result = audit(field_case("meter_noise_while_stopped", demand=regimes([flow, 150], [7760, 1000])))
    assert ("low_flows_pumped" in decisive(result), result.recommendation.scenario is None) == (is_doubted, is_doubted)


def test_a_stated_standstill_holds_where_storage_cuts_the_steps():
    data = tank_t([2, 50] * 12, [level()], step_minutes=120)
    data["station"]["stopped_below_m3h"] = 3
    result = audit(data)
    assert (result.demand.volume_m3, "standstill" in codes(result.warnings)) == (close(1200), True)


@pytest.mark.parametrize(("control", "power"), [("throttle", shaft_w(160)), ("optimal", slowed_w(160, 8.48))])
@pytest.mark.parametrize(
    "system",
    [
        {"points": {"flow_m3h": [0, 100, 200], "head_m": [-12, -4, 20]}},
        {"points": {"flow_m3h": [150, 200], "head_m": [6, 20]}},
    ],
)
def test_a_downhill_main_however_it_is_given(control, power, system):
    data = field_case("downhill_main", control)
    data["station"]["system"] = system
    assert energy(data) == close(3000 * power)


@pytest.mark.parametrize("control", ["throttle", "bypass", "cycle", "speed", "optimal"])
def test_a_station_that_gravity_serves_alone(control):
    result = audit(field_case("downhill_main", control, demand=regimes([80, 100], [5760, 3000]), retrofit={}))
    assert (result.scenarios[0].energy_kwh, result.scenarios[0].unmet_volume_m3, len(result.retrofits)) == (0, 0, 1)


@pytest.mark.parametrize(("head", "power"), [(-3, 0), (-9999, shaft_w(80))])
def test_a_negative_head_in_a_file_is_no_error_code(head, power):
    rows = [f"2025-01-01 0{hour}:00,{duty}" for hour, duty in enumerate(["80,-5", "200,20", f"80,{head}", "200,20"])]
    data = field_case("negative_head_in_a_regime", demand={"file": "a.csv", "head": "Head"})
    result = audit(data, {"a.csv": "\n".join(["Time,Flow (m3/h),Head (m)", *rows]).encode()})
    assert result.scenarios[0].energy_kwh == close(2 * shaft_w(200) + power)


@pytest.mark.parametrize("fit", ["polynomial", "power-law", "piecewise-linear"])
@pytest.mark.parametrize("flows", [[0, 144, 252], [100, 200]])
def test_a_flat_efficiency_under_any_fit(fit, flows):
    data = field_case("flat_efficiency_curve", demand=regimes([144], [YEAR]))
    data["station"]["system"] = {"static_head_m": 30}
    data["pumps"]["PU"]["fit"] = fit
    data["pumps"]["PU"]["curve"] |= {"efficiency_pct": [72] * len(flows), "efficiency_flow_m3h": flows}
    assert energy(data) == close(YEAR * water_kw(144, 40, 999.57) / 0.72, 2e-3)


@pytest.mark.parametrize("loads", [[75, 100], [100, 75, 50], [25, 50, 75, 100]])
def test_a_motor_below_any_table_keeps_its_idle_loss(loads):
    def loss(load):
        return 1.3 + 1.6 * load**2

    data, shaft = field_case("motor_below_its_table"), slowed_w(100, 10)
    efficiencies = [45 * load / (0.45 * load + loss(load / 100)) for load in loads]
    data["station"]["units"][0]["motor"]["by_load"] = {"load_pct": loads, "efficiency_pct": efficiencies}
    assert energy(data) == close(YEAR * (shaft + loss(shaft / 45)))


@pytest.mark.parametrize("static_head", [16, 30, 45])
def test_the_default_speed_model_stays_near_affinity_at_shut_off(static_head):
    data = field_case("default_model_near_shut_off")
    data["station"]["system"]["static_head_m"] = static_head
    powers = [regime.power_kw for regime in audit(data).scenarios[0].regimes]
    assert powers == sorted(powers)
    assert powers == approx(slowed_w(np.array(data["demand"]["regimes"]["flow_m3h"]), static_head), rel=0.15)


@pytest.mark.parametrize("heads", [[10, 16, 22, 28, 34, 40], [20, 20, 20, 30, 31, 32]])
def test_system_points_of_other_shapes(heads):
    data = field_case("system_points_not_a_parabola", "speed")
    data["station"]["system"]["points"]["head_m"] = heads
    assert energy(data) == close(1752 * slowed_w(np.arange(40, 201, 40), np.array(heads[1:])).sum())


@pytest.mark.parametrize(("static_head", "flow"), [(0, 40), (10, 40), (30, 150), (38, 40)])
def test_the_best_speed_on_other_systems(static_head, flow):
    data = field_case("on_and_off_at_the_best_speed", demand=regimes([flow], [YEAR]))
    data["station"]["system"]["static_head_m"] = static_head
    speeds = np.linspace(0.5, 1, 20000)
    flows = np.sqrt(np.maximum(60 * speeds**2 - static_head, 1e-9) / (0.0005 + (40 - static_head) / 200**2))
    least = (shaft_w(flows, speeds) * flow / flows)[flows >= flow].min()
    assert audit(data).scenarios[1].energy_kwh == close(YEAR * least, 5e-4)


def test_the_search_runs_a_new_drive_on_and_off_where_that_is_cheaper():
    best = audit(field_case("on_and_off_at_the_best_speed", "cycle", retrofit={"drive": {"fixed": 3000}})).retrofits[0]
    assert (best.scenario["run_speed"], best.energy_kwh) == ("best", close(43911, 2e-4))


@pytest.mark.parametrize(("speed", "fails"), [(0.94, True), (0.98, False)])
def test_a_running_speed_too_low_to_open_the_check_valve(speed, fails):
    data = field_case("cannot_start_against_static_head", demand=regimes([50], [YEAR]))
    data["station"]["system"]["static_head_m"] = 33
    data["scenarios"][0] |= {"drives": ["P1"], "run_speed": speed}
    assert ("cannot_start" in decisive(audit(data))) == fails


def test_the_search_trims_no_further_than_the_pump_can_start():
    """Shut-off is 36 m: at 95 % of the diameter it clears 32 m, and at 92.5 % it does not, though 35 m are given."""
    data = field_case("cannot_start_against_static_head", "throttle", retrofit={"trim": {"fixed": 100}})
    data["station"]["system"]["static_head_m"] = 32
    assert audit(data).retrofits[0].scenario["changes"] == {"P1": {"impeller_diameter_pct": 95}}


@pytest.mark.parametrize("measure", [{"control": "throttle", "order": ["P2"]}, {"control": "optimal"}])
def test_a_twin_with_a_shaft_curve_is_not_preferred_for_its_missing_motor(measure):
    data = field_case("same_pump_by_shaft_power")
    data["station"]["units"].append({"name": "P2", "pump": "W"})
    data["scenarios"][1] = {"name": "the twin", "investment": 500} | measure
    result = audit(data)
    assert (result.recommendation.scenario, result.scenarios[1].saving_range_kwh[0] <= 0) == (None, True)


def test_a_staging_flow_settles_what_a_further_point_changed():
    three, four = (field_case("three_points_decide_the_staging") for _ in range(2))
    for key, value in {"flow_m3h": 450, "head_m": 35, "efficiency_pct": 68}.items():
        four["pumps"]["W"]["curve"][key].append(value)
    for data in (three, four):
        data["scenarios"][0]["staging_flows_m3h"] = [360]
    results = audit(three), audit(four)
    assert results[0].scenarios[1].saving_kwh == approx(results[1].scenarios[1].saving_kwh, rel=0.03)
    assert [decisive(each) for each in results] == [set(), set()]


@pytest.mark.parametrize(("hours", "meets"), [(1, True), (10, False)])
def test_one_shortfall_decides_both_the_advice_and_the_warning(hours, meets):
    """Trimmed to 95 %, pump T gives 123 of 135 m³/h at 30 m: 0.002 % of the volume in an hour, 0.02 % in ten."""
    trimmed = THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 95}}, "investment": 1}
    result = audit(station_t([60, 135], [THROTTLE, trimmed], [YEAR - hours, hours], static_head=30))
    assert (bool(result.recommendation.scenario), "different_volume" not in decisive(result)) == (meets, meets)


def test_the_search_sells_no_overhaul_behind_a_valve():
    data = field_case("log_overhaul_behind_a_valve", "as-logged", retrofit={"overhaul": {"fixed": 500}})
    result = audit(data, {data["log"]["file"]: (ROOT / "tests" / "field_cases" / data["log"]["file"]).read_bytes()})
    assert (result.recommendation.retrofit_rank, len(result.retrofits)) == (None, 2)
    assert result.retrofits[1].saving_kwh == approx(0, abs=0.005 * result.scenarios[0].energy_kwh)
