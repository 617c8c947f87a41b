"""Savings against `as-logged` are like for like."""

import copy

import numpy as np
import pytest
from pytest import approx

from tests.documents import codes
from tests.made_up_logs import TOTAL_FLOW, TOTAL_POWER, TOTALS, MadeUpLog, by_name

EVERY_UNIT = ["A", "B", "C"]
BEST = {"name": "best", "control": "optimal", "drives": EVERY_UNIT}
DRIVES = {"name": "drives", "control": "speed", "drives": EVERY_UNIT}


def staged_at(document, flow):
    document["pumps"]["T"]["limits"] = {"max_flow_m3h": flow}
    return document


def test_as_logged_is_an_outcome_like_any_other():
    log = MadeUpLog("cycle", substeps=10, rows=3200)
    logged = log.audit().scenarios[0]
    assert [month.month for month in logged.months] == ["2024-03", "2024-04"]
    assert sum(month.cost for month in logged.months) == approx(0.1 * logged.energy_kwh)
    assert sum(regime.power_kw * regime.hours for regime in logged.regimes) == approx(logged.energy_kwh)
    for unit in logged.units:
        frequency = log.columns[f"Frequency {unit.name} (Hz)"]
        assert unit.running_hours == approx(frequency.sum() / 50 / 4, rel=0.002)
        assert unit.starts == np.count_nonzero((frequency[1:] > 0) & (frequency[:-1] == 0))


@pytest.mark.parametrize("static_error", [-3, 0, 3])
def test_repeating_the_logged_control_saves_nothing_whatever_the_model_gets_wrong(static_error):
    """Throttled staging at 120 m³/h is exactly what the log did."""
    log = MadeUpLog("throttle", rotate=False)
    document = staged_at(log.document(point=True, scenarios=[{"name": "same", "control": "throttle"}]), 120)
    document["station"]["system"]["static_head_m"] += static_error
    document["station"]["system"]["point"]["head_m"] += static_error
    same = log.audit(document).scenarios[1]
    assert same.saving_pct == approx(0, abs=0.3)
    assert (same.unmet_volume_m3, same.extrapolated) == (0, False)


@pytest.mark.parametrize("head", [0.88, 1.0, 1.1])
@pytest.mark.parametrize("static_head", [10, 22, 40])
def test_a_head_unlike_the_data_sheets_is_no_saving_and_no_unmet_demand(head, static_head):
    """With one unit on a drive there is only one way to deliver the flow."""
    log = MadeUpLog("series", wear=(0.9,), heads=(head,), static_head=18, resistance=0.001)
    document = log.document(scenarios=[DRIVES | {"drives": ["A"]}])
    document["station"] |= {"arrangement": "parallel", "system": {"static_head_m": static_head}}
    same = log.audit(document).scenarios[1]
    assert same.saving_pct == approx(0, abs=0.1)
    assert same.unmet_volume_m3 == 0


def test_flow_that_the_data_sheets_cannot_give_is_not_unmet():
    log = MadeUpLog("cycle", wear=(0.9, 0.9))
    for name, values in log.columns.items():
        values *= 1.1 if name.startswith("Flow") else 1
    best = log.audit(point=True, scenarios=[BEST | {"drives": []}]).scenarios[1]
    assert best.unmet_volume_m3 == 0
    assert best.saving_pct == approx(0, abs=0.1)


@pytest.mark.parametrize(
    "columns",
    [
        {"point": True},
        {"point": True, "head": "Head (m)"},
        {"head": "Main (m)"},
        {"point": True, "logged": ("flow", "power")},
        {"point": True, **TOTALS},
    ],
)
def test_a_valves_loss_is_found_and_drives_are_marked_as_extrapolated(columns):
    log = MadeUpLog("throttle", wear=(0.9,) * 3)
    logged, drives = log.audit(scenarios=[DRIVES], **columns).scenarios
    assert logged.losses.control_kwh == approx(log.throttled_kwh, rel=0.02)
    assert drives.saving_pct > 30 and drives.extrapolated
    assert next(note for note in drives.warnings if note.code == "extrapolated").decisive


def test_a_valve_cannot_be_told_from_friction_without_a_point():
    assert "friction_unseen" in codes(MadeUpLog("throttle").audit().warnings)


def test_dispatch_within_the_logged_speeds_is_not_marked(log):
    best = log.audit(scenarios=[BEST]).scenarios[1]
    assert best.saving_pct > 3 and not best.extrapolated


def test_an_overhaul_on_the_logged_running_saves_the_units_excess(log):
    overhaul = {"name": "overhaul", "control": "as-logged", "changes": {"C": {"wear_factor": 1}}}
    saving = log.audit(scenarios=[overhaul]).scenarios[1].saving_kwh
    assert saving == approx(0.2 * log.columns["Power C (kW)"].sum() / 4, rel=0.01)


@pytest.mark.parametrize("totals", [{}, TOTAL_FLOW | TOTAL_POWER])
def test_a_unit_with_no_data_gains_nothing(log, totals):
    document = log.document(scenarios=[BEST], **totals)
    without = log.audit(document)
    document = copy.deepcopy(document)
    document["station"]["units"].insert(0, document["station"]["units"][0] | {"name": "Spare"})
    document["scenarios"][1]["drives"].append("Spare")
    result = log.audit(document)
    assert result.scenarios[1].saving_kwh == approx(without.scenarios[1].saving_kwh, rel=0.01)
    assert (by_name(result)[-1].wear_factor, by_name(result)[-1].note.code) == (None, "never_ran")


def test_a_standby_unit_that_ran_is_on_duty(log):
    document = log.document(scenarios=[BEST])
    for unit in document["station"]["units"][1:]:
        unit["standby"] = True
    assert log.audit(document).scenarios[1].unmet_volume_m3 == 0
