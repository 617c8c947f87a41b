"""What lost head costs under each control, and what a log leaves open about the head."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.documents import codes
from tests.made_up_logs import DRIVE, MOTOR, TOTAL_FLOW, TOTALS, MadeUpLog, by_name, shaft_power

GAUGE = {"head": "Head (m)"}
DRIVES = {"name": "drives", "control": "speed", "drives": ["A"]}


def overhaul(log):
    return {"name": "overhaul", "control": "as-logged", "changes": {name: {"wear_factor": 1} for name in log.names}}


def decisive(notes):
    return codes(each for each in notes if each.decisive)


def one_pump(flow, head, speed=1.0):
    """A log of pump T alone, as new in its power, with these flows and this gauge."""
    log = MadeUpLog("throttle", wear=(1.0,), static_head=15, level_swing=0, rows=len(flow))
    log.columns |= {
        "Flow A (m3/h)": flow,
        "Head (m)": head,
        "Power A (kW)": (flow > 0) * shaft_power(flow, speed) / MOTOR,
    }
    return log


def saving(study, log):
    study = replace(study, log=log, station=log.station, billing=replace(study.billing, demand=log.as_logged.demand))
    before, after = (study.simulate(each).energy_kwh for each in study.document.scenarios)
    return before - after


@pytest.mark.parametrize("options", [{}, {"control": "series", "static_head": 15, "resistance": 0.004}])
def test_on_drives_an_overhaul_lowers_the_speed(options):
    new = MadeUpLog(wear=(1, 1, 1), **options)
    log = MadeUpLog(wear=(1, 0.9, 1), heads=(0.9, 0.95, 1), **options)
    result = log.audit(scenarios=[overhaul(log)], **GAUGE)
    assert result.scenarios[1].saving_kwh == approx(log.energy_kwh - new.energy_kwh, rel=0.03)
    excess = sum(unit.yearly_excess_kwh for unit in result.unit_calibrations)
    assert excess == approx((log.energy_kwh - new.energy_kwh) * 8760 / 150, rel=0.03)


def test_on_and_off_an_overhaul_shortens_the_running():
    on = np.arange(240) % 4 < 2
    worn, new = (np.sqrt((50 * left - 15) / (0.001 * left + 0.002)) for left in (0.85, 1))
    log = one_pump(on * worn, 15 + on * 0.002 * worn**2)
    log.resistance = 0.002
    logged, after = log.audit(point=True, scenarios=[overhaul(log)], logged=("flow", "power"), **GAUGE).scenarios
    assert after.units[0].running_hours == approx(30 * worn / new, rel=0.005)
    assert after.energy_kwh == approx(30 * worn / new * shaft_power(new, 1) / MOTOR, rel=0.005)
    assert after.volume_m3 == approx(logged.volume_m3)


@pytest.mark.parametrize("left", [0.85, 0.72])
@pytest.mark.parametrize(
    "system", [{"static_head_m": 15, "point": {"flow_m3h": 100, "head_m": 17}}, {"static_head_m": 15}, None]
)
def test_behind_a_valve_lost_head_costs_nothing(system, left):
    flow = (90 + 35 * np.sin(np.arange(240) / 4)) * (np.arange(240) % 24 > 3)
    log = one_pump(flow, left * (50 - 0.001 * flow**2))
    document = log.document(scenarios=[overhaul(log)], logged=("flow", "power"), **GAUGE)
    document["station"]["system"] = system
    result = log.audit(document)
    assert result.scenarios[1].saving_pct == approx(0, abs=0.1)
    assert by_name(result)[0].head_factor == approx(left, abs=0.005)
    assert by_name(result)[0].yearly_excess_kwh == approx(0, abs=100)


def test_with_no_gauge_an_overhaul_is_not_credited_with_head_and_says_so():
    log = MadeUpLog(wear=(0.99, 0.99, 0.99), heads=(0.9, 1, 1))
    document = log.document(scenarios=[overhaul(log)])
    after = log.audit(document).scenarios[1]
    assert after.saving_pct == approx(1, abs=0.2)
    assert "head_not_credited" in decisive(after.warnings)
    study = log.study(document)
    (other,) = study.log.alternatives()
    assert saving(study, other.log) == approx(log.energy_kwh - MadeUpLog(wear=(1, 1, 1)).energy_kwh, rel=0.05)


@pytest.mark.parametrize("gauge", [GAUGE, {}])
def test_a_steady_flow_cannot_tell_a_valve_from_friction(gauge):
    flow = 80 + 3 * np.sin(np.arange(240) / 4)
    log = one_pump(flow, 50 - 0.001 * flow**2)
    document = log.document(scenarios=[DRIVES], logged=("flow", "power"), **gauge)
    document["pumps"]["T"]["speed_model"] = {"name": "affinity"}
    assert any(each.decisive and "valve" in each.message for each in log.audit(document).warnings)
    study = log.study(document)
    (other,) = study.log.alternatives()
    driven = shaft_power(flow, np.sqrt((15 + 0.001 * flow**2) / 50)) / MOTOR / DRIVE
    assert saving(study, study.log) == approx((log.columns["Power A (kW)"] - driven).sum() / 4, rel=0.03)
    assert (other.input, other.is_open_question) == ("valve", True) and saving(study, other.log) < 0


def test_a_static_head_that_the_log_contradicts_is_said(log):
    document = log.document(**GAUGE)
    document["station"]["system"]["static_head_m"] = 10
    assert "static_head_differs" in decisive(log.audit(document).warnings)


def test_flow_that_returns_through_a_bypass_is_no_demand():
    delivered = 70 + 25 * np.sin(np.arange(240) / 4)
    head = 15 + 0.002 * delivered**2
    log = one_pump(np.sqrt((50 - head) / 0.001), head)
    log.columns["Flow (m3/h)"] = delivered
    result = log.audit(logged=("flow", "power"), **GAUGE, **TOTAL_FLOW)
    assert result.demand.volume_m3 == approx(delivered.sum() / 4, rel=0.001)
    assert "bypass_found" in codes(result.assumptions)


def test_a_drive_may_follow_the_inflow_of_a_station_that_cycles():
    on, flow = np.arange(241) % 4 > 1, np.sqrt(35 / 0.003)
    log = one_pump(on * flow, 15 + on * 0.002 * flow**2)
    log.resistance = 0.002
    (other,) = log.study(point=True, scenarios=[DRIVES], logged=("flow", "power"), **GAUGE).log.alternatives()
    assert other.input == "storage"
    assert other.log.as_logged.demand.flow_m3h[2:238] == approx(flow / 2, rel=1e-4)


@pytest.mark.parametrize("control", ["speed", "throttle", "cycle"])
def test_a_clean_log_leaves_nothing_open(control):
    log = MadeUpLog(control)
    assert list(log.study(point=True, **GAUGE).log.alternatives()) == []


def test_drift_gives_the_units_of_each_part_of_the_log(log):
    log.columns["Power B (kW)"][400:] *= 1.1
    (other,) = log.study().log.alternatives()
    assert (other.input, other.is_open_question) == ("drift", False)
    assert [unit.wear_factor for unit in other.log.station.units] == approx([0.95, 0.8, 0.8], abs=0.003)


def test_a_unit_that_ran_only_later_is_calibrated_for_the_audit_alone():
    log = MadeUpLog("throttle", wear=(0.95, 0.95, 0.75), rows=150)
    for quantity in ("Flow {} (m3/h)", "Power {} (kW)", "Frequency {} (Hz)"):
        assert not log.columns[quantity.format("C")][:76].any()
    result = log.audit(point=True, calibrate_until="2024-03-01T19:00:00")
    late = by_name(result)[2]
    assert (late.wear_factor, late.note.code) == (approx(0.75, abs=0.005), "calibrated_late")
    assert result.scenarios[0].energy_kwh == approx(log.energy_kwh, rel=0.005)
    assert result.validation.nmbe_pct < -5


def test_a_trimmed_pump_may_run_longer_at_a_station_that_cycles():
    on, flow = np.arange(240) % 4 < 2, np.sqrt(35 / 0.003)
    log = one_pump(on * flow, 15 + on * 0.002 * flow**2)
    log.resistance = 0.002
    trim = {"name": "trim", "control": "cycle", "changes": {"A": {"impeller_diameter_pct": 90}}}
    result = log.audit(point=True, scenarios=[trim], logged=("flow", "power"), **GAUGE)
    (logged, trimmed), slower = result.scenarios, np.sqrt((50 * 0.81 - 15) / 0.003)
    assert trimmed.unmet_volume_m3 == 0 and result.recommendation.scenario == "trim"
    expected = shaft_power(slower, 0.9) / (0.975 * MOTOR) * logged.volume_m3 / slower
    assert trimmed.energy_kwh == approx(expected, rel=0.005)


def test_an_overhaul_never_makes_a_unit_worse_than_its_log_shows_it():
    log = MadeUpLog("throttle", wear=(1.03, 1.03, 1.03))
    assert log.audit(point=True, scenarios=[overhaul(log)]).scenarios[1].saving_kwh == approx(0, abs=1e-6)


def test_wear_within_the_data_sheets_tolerance_may_be_no_wear():
    log = MadeUpLog("throttle", wear=(0.97, 0.97, 0.97))
    found = log.audit(point=True, scenarios=[overhaul(log) | {"investment": 1000}]).scenarios[1]
    assert found.saving_range_kwh[0] < 0 < found.saving_kwh and "may_not_pay" in decisive(found.warnings)


def test_a_unit_that_never_ran_may_be_as_new():
    log = MadeUpLog("throttle", wear=(0.85, 0.85, 1.0), rotate=False)
    first = {
        "name": "C first",
        "control": "throttle",
        "order": ["C", "A"],
        "staging_flows_m3h": [120],
        "investment": 500,
    }
    result = log.audit(point=True, scenarios=[first], logged=("flow", "power"))
    truth = log.energy_kwh - MadeUpLog("throttle", wear=(1.0, 0.85, 0.85), rotate=False).energy_kwh
    (question,) = result.recommendation.questions
    assert question.input == "unseen_units"
    assert question.answers[1].yearly_saving_kwh == approx(truth * 8760 / 150, rel=0.03)


def noisy_cycles(left=1.0):
    """Pump T on and off against 15 m and friction, with this share of its head. The first row is partly filled."""
    on, flow = (np.arange(480) % 12 < 6) * 1.0, np.sqrt((50 * left - 15) / (0.001 * left + 0.002))
    on[0] = 0.5
    log, random = one_pump(np.ceil(on) * flow, 15 + on * 0.002 * flow**2), np.random.default_rng(0)
    log.resistance = 0.002
    for name in ("Flow A (m3/h)", "Power A (kW)"):
        log.columns[name] *= on * random.normal(1, 0.006, 480)
    log.columns["Head (m)"] *= random.normal(1, 0.006, 480)
    return log


@pytest.mark.parametrize("point", [True, False])
def test_at_one_duty_the_noise_of_the_flow_is_no_system_curve(point):
    system = noisy_cycles().study(point=point, logged=("flow", "power")).station.system
    assert (system.static_head_m, system.resistance) == approx((15, 0.002), rel=0.02)


def test_one_stray_row_puts_no_valve_ahead_of_the_gauge():
    study = noisy_cycles(0.85).study(point=True, logged=("flow", "power"), **GAUGE)
    assert study.station.units[0].head_factor == approx(0.85, abs=0.01)


def test_batches_of_days_with_no_system_given_ask_about_a_valve():
    flow = (80 + np.sin(np.arange(900))) * (np.arange(900) % 150 > 30)
    log = one_pump(flow, 50 - 0.001 * flow**2)
    document = log.document(scenarios=[DRIVES | {"investment": 3000}], logged=("flow", "power"), **GAUGE)
    del document["station"]["system"]
    assert [each.input for each in log.audit(document).recommendation.questions] == ["valve"]


def test_totals_with_a_gauge_ahead_of_the_valve_are_read_as_throttled():
    log = MadeUpLog("throttle", wear=(0.9, 0.9, 0.9))
    study = log.study(**TOTALS, **GAUGE)
    assert study.log.calibration.heads.throttled
    assert [unit.wear_factor for unit in study.station.units] == approx(log.wear, rel=0.01)


def steady_drive():
    """The log of a pump that has lost a tenth of its head, and its energy after an overhaul."""
    flow = 70 + 0.5 * np.sin(np.arange(240) / 4)
    head = 15 + 0.002 * flow**2
    worn, new = (np.sqrt((head / left + 0.001 * flow**2) / 50) for left in (0.9, 1))
    log = one_pump(flow, head, worn)
    log.resistance, log.control = 0.002, "speed"
    log.columns |= {"Frequency A (Hz)": 50 * worn, "Power A (kW)": log.columns["Power A (kW)"] / DRIVE}
    return log, shaft_power(flow, new).sum() / MOTOR / DRIVE / 4


def test_an_overhaul_slows_a_drive_that_holds_one_speed():
    log, overhauled = steady_drive()
    found = log.audit(point=True, scenarios=[overhaul(log)], **GAUGE).scenarios[1]
    assert found.energy_kwh == approx(overhauled, rel=0.005)


def test_one_duty_with_no_gauge_and_no_friction_given_may_hide_lost_head():
    log, overhauled = steady_drive()
    result = log.audit(scenarios=[overhaul(log) | {"investment": 1000}])
    low, high = result.scenarios[1].saving_range_kwh
    assert low < log.columns["Power A (kW)"].sum() / 4 - overhauled < high
    assert [each.input for each in result.recommendation.questions] == ["lost_head"]


def drive_on(log, flow, needed, point=False):
    """The audit of a drive on a throttled pump, and what it truly saves."""
    document = log.document(("flow", "power"), point, [DRIVES | {"investment": 2000}], **GAUGE)
    driven = (flow > 0) * shaft_power(flow, np.sqrt((needed + 0.001 * flow**2) / 50)) / MOTOR / DRIVE
    return log.audit(document), (log.columns["Power A (kW)"] - driven).sum() / 4


@pytest.mark.parametrize(("static_head", "swing", "running"), [(6, 2, 96), (6, 20, 96), (34, 2, 56)])
def test_with_a_static_head_alone_the_range_reaches_pipes_with_little_friction(static_head, swing, running):
    rows = np.arange(480)
    flow = (75 + swing * np.sin(rows / 4)) * (rows % 96 < running)
    log = one_pump(flow, (flow > 0) * (50 - 0.001 * flow**2))
    log.static_head = static_head
    result, truth = drive_on(log, flow, static_head + 3e-4 * flow**2)
    low, high = result.scenarios[1].saving_range_kwh
    assert low < truth < high
    assert any(each.decisive and "valve" in each.message for each in result.warnings)


@pytest.mark.parametrize("persists", [True, False])
def test_the_range_holds_the_saving_whether_or_not_an_offset_stays_while_running(persists):
    rows, noise = np.arange(480), np.random.default_rng(0).normal(1, 0.01, 480)
    flow = (75 + 8 * np.sin(rows / 4)) * (rows % 96 < 56)
    log = one_pump(flow, (flow > 0) * (50 - 0.001 * flow**2))
    log.resistance = 0.002
    log.columns["Power A (kW)"] *= noise
    log.columns["Flow A (m3/h)"] = flow + 10 * (persists | (flow == 0))
    result, truth = drive_on(log, flow, 15 + 0.002 * flow**2, point=True)
    low, high = result.scenarios[1].saving_range_kwh
    assert low < truth < high
    assert "meter_offset" in [each.input for each in result.scenarios[1].sensitivity]


def test_a_steady_head_over_a_low_lift_does_not_wander():
    flow = 75 + 2.5 * np.sin(np.arange(240) / 4)
    log = one_pump(flow, 50 - 0.001 * flow**2)
    log.static_head = 2
    assert "unsteady_head" not in codes(log.audit(logged=("flow", "power")).warnings)
