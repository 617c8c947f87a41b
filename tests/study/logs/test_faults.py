"""Faulty readings are named, and neither fit nor judge the model nor count as demand."""

import numpy as np
import pytest
from pytest import approx

from tests.documents import codes
from tests.made_up_logs import MOTOR, TOTAL_FLOW, TOTALS, MadeUpLog, findings, shaft_power, spoil

EVERY_TAG = ("Flow", "Power", "Frequency", "Head", "Level")


def assert_true_model(study, log):
    assert [unit.wear_factor for unit in study.station.units] == approx(log.wear, rel=0.01)
    assert abs(study.log.agreement.nmbe) < 0.01 and study.log.agreement.cv_rmse < 0.03


@pytest.mark.parametrize("rows", [slice(0, 200), slice(150, 190), slice(300, 600)])
@pytest.mark.parametrize(("control", "noise"), [("speed", 0.005), ("throttle", 0), ("cycle", 0.005)])
def test_frozen_rows_leave_the_audit(control, noise, rows):
    log = MadeUpLog(control, noise=noise)
    assert log.columns["Flow (m3/h)"][rows.start] > 0
    volume = np.delete(log.columns["Flow (m3/h)"], rows).sum() / 4
    spoil(log, EVERY_TAG, rows)
    study = log.study(point=True, head="Head (m)")
    assert study.demand.total_hours == approx((log.rows - (rows.stop - rows.start) + 1) / 4)
    assert study.demand.volume_m3 == approx(volume, rel=0.01)
    assert findings(study)["frozen"].note.decisive == (rows.stop - rows.start > 120)
    assert_true_model(study, log)


@pytest.mark.parametrize(("tag", "hours"), [("Flow A", 100.25), ("Power A", 150), ("Frequency A", 150), ("Head", 150)])
def test_one_frozen_tag(log, tag, hours):
    first = int(np.flatnonzero(log.columns["Flow A (m3/h)"][200:])[3]) + 200
    spoil(log, tag, slice(first, first + 200))
    study = log.study(head="Head (m)")
    assert tag in findings(study)["frozen"].note.message
    assert study.demand.total_hours == approx(hours)
    assert study.log.outcome.energy_kwh / study.demand.volume_m3 == approx(log.energy_kwh / log.volume_m3, rel=0.02)
    assert_true_model(study, log)


def test_frozen_totals():
    log = MadeUpLog("throttle", wear=(0.9,) * 3)
    spoil(log, EVERY_TAG, slice(100, 400))
    result = log.audit(point=True, **TOTALS)
    assert result.demand.hours == approx(75.25)
    assert "frozen" in codes(each for each in result.warnings if each.decisive)


@pytest.mark.parametrize("control", ["speed", "throttle", "cycle"])
@pytest.mark.parametrize(("noise", "step"), [(0, 0), (0, 5), (0.005, 5), (0.005, 1)])
def test_steady_pumps_and_coarse_meters_are_not_faulty(control, noise, step):
    log = MadeUpLog(control, noise=noise, level_swing=0, substeps=3, minutes=5)
    for name, values in log.columns.items():
        size = step / (1 if name.startswith("Flow") else 5)
        values[:] = np.round(values / size) * size if step else values
    study = log.study(point=True, head="Head (m)")
    assert (findings(study), study.demand.total_hours) == ({}, approx(50))


@pytest.mark.parametrize("offsets", [{"Flow": 12}, {"Power": 0.6}, {"Frequency": 3}, {"Flow": 12, "Power": 0.4}])
@pytest.mark.parametrize(
    ("control", "logged"), [("speed", ("flow", "power", "frequency")), ("cycle", ("flow", "power"))]
)
def test_offsets_at_standstill_count_as_zero(control, logged, offsets):
    log, random = MadeUpLog(control), np.random.default_rng(0)
    for name, values in log.columns.items():
        values += (values == 0) * offsets.get(name.split()[0], 0) * random.uniform(0.7, 1.3, log.rows)
    study = log.study(logged=logged)
    assert (study.demand.volume_m3, study.log.outcome.energy_kwh) == approx((log.volume_m3, log.energy_kwh), rel=0.005)
    assert ("meter_offset" in findings(study)) == any(name.lower() in logged for name in offsets)
    assert_true_model(study, log)


@pytest.mark.parametrize("power", [{"logged": ("flow", "power")}, {"logged": ("flow",), "total_power": "Power (kW)"}])
def test_the_meter_of_a_unit_that_never_runs_does_not_start_it(power):
    log, random = MadeUpLog("throttle", rotate=False), np.random.default_rng(0)
    assert not log.columns["Power C (kW)"].any()
    for name in log.names:
        flow = log.columns[f"Flow {name} (m3/h)"]
        flow += (flow == 0) * 6 * random.uniform(0.7, 1.3, log.rows)
    study = log.study(point=True, **power)
    assert (study.demand.volume_m3, study.log.outcome.energy_kwh) == approx((log.volume_m3, log.energy_kwh), rel=0.005)
    assert "meter_offset" in findings(study) and study.log.as_logged.ran.tolist() == [True, True, False]


def test_an_offset_of_the_total_flow():
    log = MadeUpLog("cycle", wear=(0.9,) * 3)
    log.columns["Flow (m3/h)"][log.columns["Flow (m3/h)"] == 0] = 15
    assert log.study(point=True, **TOTALS).demand.volume_m3 == approx(log.volume_m3, rel=0.005)


def test_an_offset_in_every_row_is_taken_off_where_the_power_shows_it():
    log = MadeUpLog("throttle", noise=0.001)
    for name in log.names:
        log.columns[f"Flow {name} (m3/h)"] += 15
    study = log.study(point=True)
    assert study.demand.volume_m3 == approx(log.volume_m3, rel=0.005)
    assert_true_model(study, log)


def test_a_dead_power_meter_keeps_the_demand(log):
    spoil(log, "Power", slice(450, 520), 0.0)
    study = log.study()
    assert study.demand.volume_m3 == approx(log.volume_m3, rel=0.002)
    assert "flow_without_power" in findings(study)
    assert_true_model(study, log)


@pytest.mark.parametrize("tag", ["Flow A", "Flow (", "Power B", "Head", "Level", "F"])
def test_a_long_blank_in_any_column_is_no_stop(tag):
    log = MadeUpLog("throttle", rotate=False, wear=(0.9, 0.85))
    spoil(log, tag, slice(96, 288), np.nan)
    study = log.study(point=True, logged=("flow", "power"), head="Head (m)", **TOTAL_FLOW)
    assert study.demand.volume_m3 / study.demand.total_hours == approx(log.volume_m3 / 150, rel=0.03)
    assert_true_model(study, log)


def batches(offset=6.0):
    """One throttled pump that runs for two days in three, with a flow meter that is restless at rest."""
    log = MadeUpLog("throttle", wear=(0.9,), rows=432, minutes=60, level_swing=0)
    random, hours = np.random.default_rng(0), np.arange(log.rows)
    on, flow = hours % 72 < 48, 80 + 25 * np.sin(hours / 3.7)
    truth = {"Flow A (m3/h)": flow, "Power A (kW)": shaft_power(flow, 1) / MOTOR / 0.9, "Head (m)": 50 - flow**2 / 1e3}
    log.columns |= {name: on * values * random.normal(1, 0.005, log.rows) for name, values in truth.items()}
    log.yearly_kwh = 8760 * log.columns["Power A (kW)"].mean()
    log.columns["Flow A (m3/h)"] += ~on * offset * random.uniform(0.7, 1.3, log.rows)
    return log


FILLERS = {
    "held": lambda first, rows: np.full(rows, first),
    "a straight line": lambda first, rows: np.linspace(first, 1.1 * first, rows),
    "a flickering digit": lambda first, rows: round(first, 4) + 1e-4 * (np.arange(rows) % 3 == 0),
}


@pytest.mark.parametrize(
    ("tags", "first", "filler"),
    [
        (EVERY_TAG, 130, "held"),
        (EVERY_TAG, 90, "a straight line"),
        (EVERY_TAG, 90, "a flickering digit"),
        ("Flow", 90, "held"),
        ("Power", 90, "held"),
    ],
)
def test_an_outage_of_whole_cycles_leaves_the_year_as_it_was(tags, first, filler):
    log = batches()
    for name, values in log.columns.items():
        if name.startswith(tags):
            values[first : first + 216] = FILLERS[filler](values[first], 216)
    study = log.study(point=True, logged=("flow", "power"), head="Head (m)")
    assert study.log.outcome.energy_kwh * study.demand.year_factor == approx(log.yearly_kwh, rel=0.02)
    assert findings(study)["frozen"].note.decisive


def test_a_drained_station_is_not_frozen():
    log = batches()
    spoil(log, EVERY_TAG, slice(120, 360), 0.0)
    study = log.study(point=True, logged=("flow", "power"), head="Head (m)")
    assert "frozen" not in findings(study) and study.demand.total_hours == approx(432)


@pytest.mark.parametrize(
    ("tag", "value", "code"),
    [("Flow A", 0, "power_without_flow"), ("Head", -1, "flow_without_head"), ("Flow C", 444, "logger_code")],
)
def test_readings_that_the_pumps_cannot_have_given_are_missing(tag, value, code):
    log = MadeUpLog("throttle", rotate=False, wear=(0.9, 0.9, 0.9))
    options = {"point": True, "logged": ("flow", "power"), "head": "Main (m)" if tag == "Head" else "Head (m)"}
    clean = log.study(**options)
    spoil(log, "Main" if tag == "Head" else tag, slice(96, 192), value)
    study = log.study(**options)
    assert code in findings(study)
    assert study.log.outcome.energy_kwh / study.demand.total_hours == approx(log.energy_kwh / 150, rel=0.02)
    assert study.log.head_beyond_system == approx(clean.log.head_beyond_system, abs=0.1)


def test_a_set_point_and_a_restless_meter_do_not_start_a_standby_unit():
    log = MadeUpLog(wear=(0.95, 0.88, 0.8, 1), heads=(1,) * 4, rotate=False)
    log.columns["Frequency D (Hz)"][:] = 35
    log.columns["Flow D (m3/h)"] += np.random.default_rng(0).uniform(1, 3, log.rows)
    assert log.study().log.outcome.energy_kwh == approx(log.energy_kwh, rel=0.005)


def test_the_counters_of_a_standby_unit_count_nothing():
    log = MadeUpLog("throttle", rotate=False)
    document = log.document(point=True, logged=("flow", "power"))
    log.columns |= {"Counter C (m3)": np.full(log.rows, 48211.0), "Counter C (kWh)": np.full(log.rows, 9150.5)}
    document["log"]["units"]["C"] = {"flow": "Counter C (m3)", "power": "Counter C (kWh)"}
    study = log.study(document)
    assert (study.demand.volume_m3, study.log.outcome.energy_kwh) == approx((log.volume_m3, log.energy_kwh), rel=0.005)


def test_no_overhaul_is_sold_on_a_meter_that_is_out_of_scale():
    log = MadeUpLog("throttle", wear=(1 / 1.73,) * 2, rows=200)
    changes = {name: {"wear_factor": 1} for name in log.names}
    overhaul = {"name": "overhaul", "control": "as-logged", "changes": changes, "investment": 5000}
    (question,) = log.audit(point=True, scenarios=[overhaul]).recommendation.questions
    as_read, if_off = question.answers
    assert (question.input, as_read.answer.message) == ("meter_scale", "The logged power is right.")
    assert if_off.yearly_saving_kwh == approx(0, abs=1)


def test_running_against_a_shut_valve_is_named():
    log = batches(offset=0)
    log.columns["Power A (kW)"][log.columns["Flow A (m3/h)"] == 0] = shaft_power(0, 1) / MOTOR / 0.9
    warnings = log.audit(point=True, logged=("flow", "power")).warnings
    assert "energy_without_flow" in codes(each for each in warnings if each.decisive)


def test_a_counter_at_rest_is_known_by_the_counters_beside_it():
    log = MadeUpLog("throttle", rotate=False)
    document = log.document(point=True, logged=("flow", "power"))
    for name in log.names:
        flow = log.columns[f"Flow {name} (m3/h)"]
        log.columns[f"Volume {name} (m3)"] = 48211 + (np.cumsum(flow) - flow) / 4
        document["log"]["units"][name]["flow"] = f"Volume {name} (m3)"
    assert log.study(document).demand.volume_m3 == approx(log.volume_m3, rel=0.005)
