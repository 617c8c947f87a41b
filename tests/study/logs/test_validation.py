"""The model against the meter, and the ranking of units."""

import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import codes
from tests.made_up_logs import TOTAL_POWER, TOTALS, MadeUpLog, by_name

SPLIT = {"calibrate_until": "2024-03-05"}
TRAINING_ROWS = 4 * 96


@pytest.mark.parametrize(
    "columns", [{}, {"logged": ("flow", "power")}, {"logged": ("flow", "frequency"), **TOTAL_POWER}, TOTALS]
)
@pytest.mark.parametrize("control", ["speed", "cycle"])
def test_a_prediction_never_reads_the_power_that_judges_it(control, columns):
    log = MadeUpLog(control, substeps=5)
    honest = log.study(**SPLIT, **columns).log
    random = np.random.default_rng(0)
    for name in log.columns:
        if name.startswith("Power"):
            log.columns[name][TRAINING_ROWS:] = random.uniform(0, 20, log.rows - TRAINING_ROWS)
    scrambled = log.study(**SPLIT, **columns).log
    assert np.array_equal(scrambled.replay.predicted_kw, honest.replay.predicted_kw)
    assert scrambled.outcome.energy_kwh == honest.outcome.energy_kwh
    assert scrambled.agreement.cv_rmse > 0.3


def test_the_figures_are_over_the_rows_left_out(log):
    powers = [log.columns[f"Power {name} (kW)"] for name in log.names]
    for power in powers:
        power[TRAINING_ROWS:] *= 1.25
    result = log.audit(**SPLIT)
    found, metered = result.validation, sum(powers)[TRAINING_ROWS:]
    assert found.rows == log.rows - TRAINING_ROWS
    assert found.metered_kwh == approx(metered.sum() / 4, rel=1e-5)
    assert found.nmbe_pct == approx(-20, abs=0.2)
    assert found.cv_rmse_pct == approx(20 * np.sqrt(np.mean(metered**2)) / metered.mean(), abs=0.2)
    assert found.calibrated_until == "2024-03-05T00:00"
    assert found.series.left_out.index(True) == TRAINING_ROWS
    assert found.series.metered_kw == approx(sum(powers), abs=1e-3)
    assert "poor_agreement" in codes(result.warnings)


def test_a_split_is_chosen_and_said(log):
    found = log.audit().validation
    assert found.rows == 200
    assert {"split_chosen", "shortfall_causes"} <= codes(found.notes)


def test_calibrating_on_everything_leaves_the_model_unchecked(log):
    result = log.audit(calibrate_until="2025-01-01")
    assert result.validation is None
    assert {"not_validated", "shortfall_causes"} <= codes(result.warnings)


def test_units_are_ranked_by_the_yearly_cost_of_their_shortfall(log):
    result = log.audit()
    assert [unit.name for unit in result.unit_calibrations] == ["C", "B", "A"]
    for unit, wear in zip(by_name(result), log.wear, strict=True):
        excess = log.columns[f"Power {unit.name} (kW)"].mean() * (1 - wear) * 8760
        assert (unit.yearly_excess_kwh, unit.yearly_excess_cost) == approx((excess, 0.1 * excess), rel=0.02)


def test_a_unit_without_a_power_meter_is_left_out_of_the_comparison(log):
    document = log.document()
    del document["log"]["units"]["A"]["power"]
    result = log.audit(document)
    assert abs(result.validation.nmbe_pct) < 0.3
    assert "unmetered_units" in codes(result.validation.notes)
    assert (result.unit_calibrations[-1].name, result.unit_calibrations[-1].wear_factor) == ("A", None)


def test_a_meter_in_the_wrong_scale_is_flagged(log):
    log.columns["Power B (kW)"] *= 2
    assert "implausible_calibration" in codes(log.audit().warnings)


def test_a_missing_motor_shows_as_a_shortfall_and_is_said(log):
    document = log.document()
    del document["station"]["units"][0]["motor"]
    result = log.audit(document)
    assert by_name(result)[0].wear_factor == approx(0.95 * 0.9, abs=0.003)
    assert "no_motor" in codes(result.warnings)


def _without_system(document):
    del document["station"]["system"]
    document["log"] |= {"units": {}, "total_flow": "Flow (m3/h)", "total_power": "Power (kW)"}


@pytest.mark.parametrize(
    ("spoil", "field"),
    [
        (lambda data: data["log"].update(calibrate_until="2020-01-01"), "log.calibrate_until"),
        (lambda data: data["log"].update(calibrate_until="2024-03-01T00:30:00"), "log.calibrate_until"),
        (lambda data: data["log"]["units"].update(Z={"flow": "Flow (m3/h)"}), "log.units.Z"),
        (lambda data: data["scenarios"][0].update(head_reduction_m=2), "scenarios[0].head_reduction_m"),
        (lambda data: data["scenarios"][0].update(changes={"A": {"pump": "T"}}), "scenarios[0].changes.A.pump"),
        (_without_system, "station.system"),
    ],
)
def test_bad_input_names_its_field(log, spoil, field):
    document = log.document()
    spoil(document)
    with pytest.raises(InputError) as caught:
        log.audit(document)
    assert caught.value.problems[0].field == field


@pytest.mark.parametrize("dead", ["Power", "F"])
def test_a_log_in_which_nothing_runs_is_refused(log, dead):
    for name, values in log.columns.items():
        values *= not name.startswith(dead)
    with pytest.raises(InputError, match="No unit runs"):
        log.audit()
