"""Faulty readings are named, and neither fit nor judge the model nor count as demand."""

import numpy as np
import pytest
from pytest import approx

from tests.documents import codes
from tests.made_up_logs import TOTAL_FLOW, TOTALS, MadeUpLog, findings, spoil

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
