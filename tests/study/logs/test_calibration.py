"""The truth of a made-up station comes back from its log, whichever columns that has."""

import numpy as np
import pytest
from pytest import approx

from tests.documents import codes
from tests.made_up_logs import TOTAL_FLOW, TOTAL_POWER, TOTALS, MadeUpLog, by_name, wear_of

STATIONS = {
    "drives": {},
    "drives, averaged rows": {"substeps": 5},
    "on and off": {"control": "cycle", "substeps": 10},
    "series": {"control": "series", "static_head": 15, "resistance": 0.006},
}
COLUMNS = {
    "all": {},
    "head": {"head": "Head (m)"},
    "no frequency": {"logged": ("flow", "power")},
    "one flow meter": {"logged": ("power", "frequency"), **TOTAL_FLOW},
    "one power meter": {"logged": ("flow", "frequency"), **TOTAL_POWER},
}


@pytest.mark.parametrize("columns", COLUMNS)
@pytest.mark.parametrize("station", STATIONS)
def test_wear_and_system_curve_come_back(station, columns):
    log = MadeUpLog(**STATIONS[station])
    study = log.study(**COLUMNS[columns])
    assert [unit.wear_factor for unit in study.station.units] == approx(log.wear, rel=0.015)
    assert study.station.system.static_head_m == approx(log.static_head, abs=0.3)
    assert study.station.system.resistance == approx(log.resistance, rel=0.05)
    assert study.log.outcome.energy_kwh == approx(log.energy_kwh, rel=0.005)
    assert study.log.outcome.volume_m3 == approx(log.volume_m3, rel=0.001)
    assert abs(study.log.agreement.nmbe) < 0.01 and study.log.agreement.cv_rmse < 0.02


def test_head_from_pressures(log):
    log.columns["In (kPa)"] = 9.80665 * log.columns["Level (m)"]
    log.columns["Out (bar)"] = 0.0980665 * (log.columns["Head (m)"] + log.columns["Level (m)"])
    document = log.document(suction_pressure="In (kPa)", discharge_pressure="Out (bar)")
    del document["station"]["system"]
    system = log.study(document).station.system
    assert (system.static_head_m, system.resistance) == approx((22, 2e-4), rel=0.01)


def test_lost_head_is_kept_apart_from_extra_power():
    log = MadeUpLog(heads=(1, 0.95, 0.9))
    inferred, gauged = log.audit(), log.audit(head="Head (m)")
    for result in (inferred, gauged):
        assert [unit.head_factor for unit in by_name(result)] == approx(log.heads, abs=0.005)
        assert [unit.excess_power_pct for unit in by_name(result)] == approx([5.26, 13.64, 25], abs=0.3)
        assert wear_of(result) == approx(log.wear, abs=0.003)
    assert [1 - unit.shortfall_pct / 100 for unit in by_name(inferred)] == approx(log.wear, abs=0.003)
    shortfalls = [1 - unit.shortfall_pct / 100 for unit in by_name(gauged)]
    assert shortfalls == approx(np.multiply(log.wear, log.heads), abs=0.003)


@pytest.mark.parametrize("control", ["speed", "throttle", "cycle"])
def test_totals_alone_give_the_control_and_one_factor(control):
    log = MadeUpLog(control, wear=(0.87,) * 3, substeps=10 if control == "cycle" else 1)
    study = log.study(point=True, **TOTALS)
    assert study.log.calibration.habits.control == control
    assert [unit.wear_factor for unit in study.station.units] == approx(log.wear, rel=0.015)
    assert abs(study.log.agreement.nmbe) < 0.01 and study.log.agreement.cv_rmse < 0.05


def test_totals_alone_give_the_friction_and_say_what_is_guessed():
    log = MadeUpLog(wear=(0.87,) * 3)
    result = log.audit(**TOTALS)
    system = result.scenarios[0].system
    friction = (system.head_m[-1] - system.static_head_m) / system.flow_m3h[-1] ** 2
    assert friction == approx(log.resistance, rel=0.15)
    assert "running_inferred" in codes(result.warnings)
    assert {unit.note.code for unit in result.unit_calibrations} == {"shared_factor"}


def test_a_unit_with_no_columns_does_the_rest_of_the_total(log):
    document = log.document(point=True, **TOTAL_FLOW, **TOTAL_POWER)
    del document["log"]["units"]["C"]
    assert wear_of(log.audit(document)) == approx(log.wear, rel=0.01)


def test_units_that_start_and_stop_within_every_row():
    log = MadeUpLog("cycle", minutes=180, substeps=30)
    result = log.audit()
    assert wear_of(result) == approx(log.wear, rel=0.025)
    assert not any(unit.has_drive for unit in result.scenarios[0].units)


def test_drives_that_the_baseline_does_not_name_are_found(log):
    document = log.document()
    document["scenarios"][0]["drives"] = []
    result = log.audit(document)
    assert wear_of(result) == approx(log.wear, abs=0.003)
    assert "drives_found" in codes(result.assumptions)


def test_a_frequency_set_point_is_not_taken_for_running(log):
    log.columns["Frequency A (Hz)"][log.columns["Flow A (m3/h)"] == 0] = 35
    assert log.audit().scenarios[0].energy_kwh == approx(log.energy_kwh, rel=0.002)


def test_wild_readings_do_not_move_the_fit(log):
    log.columns["Power B (kW)"][:400:17] *= 1.6
    log.columns["Power C (kW)"][:400:13] = 0
    assert wear_of(log.audit()) == approx(log.wear, abs=0.003)


@pytest.mark.parametrize("columns", [*COLUMNS.values(), TOTALS | {"point": True}])
def test_scattered_blanks_change_little(log, columns):
    clean = log.study(**columns)
    random = np.random.default_rng(3)
    for values in log.columns.values():
        values[random.random(log.rows) < 0.04] = np.nan
    holed = log.study(**columns)
    wear = [[unit.wear_factor for unit in each.station.units] for each in (clean, holed)]
    assert wear[1] == approx(wear[0], rel=0.01)
    assert holed.log.outcome.energy_kwh == approx(clean.log.outcome.energy_kwh, rel=0.01)
    assert abs(holed.log.agreement.nmbe) < 0.01


def test_a_long_outage_is_left_out_and_said(log):
    for values in log.columns.values():
        values[100:140] = np.nan
    log.columns["Level (m)"][100:140] = 1
    result = log.audit()
    assert result.demand.hours == approx((log.rows - 40) / 4)
    assert "rows_left_out" in codes(result.warnings)
    assert wear_of(result) == approx(log.wear, abs=0.003)


def test_blanks_for_a_stopped_unit_are_zeros(log):
    clean = log.audit()
    for name, values in log.columns.items():
        values[(values == 0) & ("Level" not in name)] = np.nan
    result = log.audit()
    assert result.validation.rows == clean.validation.rows
    assert result.scenarios[0].energy_kwh == approx(clean.scenarios[0].energy_kwh, rel=1e-6)


def test_a_long_log_is_sampled_and_merged_without_losing_energy(monkeypatch):
    monkeypatch.setattr("modeling.logs.rows._CHUNK_ROWS", 5000)
    monkeypatch.setattr("modeling.logs.rows._SAMPLE_BLOCKS", 10)
    log = MadeUpLog(rows=12_000, minutes=5)
    study = log.study(scenarios=[{"name": "best", "control": "optimal", "drives": log.names}])
    logged = study.log.outcome
    assert len(logged.hours) < log.rows / 10
    assert [unit.wear_factor for unit in study.station.units] == approx(log.wear, abs=0.002)
    assert (logged.energy_kwh, logged.volume_m3) == approx((log.energy_kwh, log.volume_m3), rel=1e-3)
    assert study.simulate(study.document.scenarios[1]).unmet_volume_m3 == 0
