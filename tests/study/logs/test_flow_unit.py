"""A flow in the wrong unit is named, and nothing is recommended on it."""

import pytest

from study.logs.notices import log_warnings
from tests.made_up_logs import TOTAL_FLOW, TOTALS, MadeUpLog

FIXED = {"logged": ("flow", "power")}


def scaled(control, columns, factor, **options):
    log = MadeUpLog(control, rows=200, **options)
    for name in log.columns:
        if name.startswith(columns):
            log.columns[name] *= factor
    return log


def warnings(log, **options):
    study = log.study(point=True, **options)
    return [str(each.message) for each in log_warnings(study.log, study.document) if each.code == "flow_unit"]


@pytest.mark.parametrize(
    ("control", "options", "factor", "said"),
    [
        ("throttle", FIXED, 4.403, "divided by 4.403"),
        ("cycle", FIXED, 1 / 3.6, "multiplied by 3.6"),
        ("speed", {}, 1 / 3.6, "multiplied by 3.6"),
        ("series", {}, 3.6, "divided by 3.6"),
        ("throttle", TOTALS, 3.6, "divided by 3.6"),
    ],
)
def test_the_factor_is_named(control, options, factor, said):
    (text,) = warnings(scaled(control, "Flow", factor, wear=(0.97, 0.93, 0.95)), **options)
    assert said in text


@pytest.mark.parametrize(("name", "factor"), [("Flow B (m3/h)", 3.6), ("Flow (m3/h)", 1 / 3.6)])
def test_one_column_in_another_unit(name, factor):
    (text,) = warnings(scaled("throttle", name, factor, wear=(0.97, 0.93, 0.95)), **TOTAL_FLOW)
    assert f"The flow in “{name}” does not" in text


@pytest.mark.parametrize("factor", [1.3, 1 / 1.73])
@pytest.mark.parametrize(("control", "options"), [("throttle", FIXED), ("speed", {})])
def test_wear_and_a_power_meter_out_of_scale_are_no_slip_of_the_flow(control, options, factor):
    assert not warnings(scaled(control, "Power", factor), **options)


def test_the_answer_is_a_question():
    drives = {"name": "drives", "control": "speed", "drives": ["A", "B", "C"], "investment": 5000}
    advice = scaled("throttle", "Flow", 3.6).audit(point=True, scenarios=[drives], **FIXED).recommendation
    assert (advice.note.code, advice.questions[0].input) == ("withheld", "flow_unit")
