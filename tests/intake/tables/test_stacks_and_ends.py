"""Tags exported one under another, and how long a file's last row lasts."""

from itertools import accumulate

import numpy as np
import pytest

from intake.document.files import LogSpec, TableOptions
from intake.log_file import load_log_file
from intake.readings.batch import Batch
from intake.tables.appending import append_batch
from modeling.messages import InputError
from tests.intake.tables.samples import as_text, as_xlsx, hourly, load
from tests.intake.tables.test_export_kinds import FLOW, FLOWS, HOUR, ROWS, START, TOTALS

POWERS = [round(50 + flow / 10, 2) for flow in FLOWS]
POWER_ROWS = [(time, power) for (time, _), power in zip(ROWS, POWERS, strict=True)]
HALVES = [(time, flow / 2) for time, flow in ROWS]
STACKED_LOGS = {
    "by header": as_text([["Time", FLOW], *ROWS, [], ["Time", "Power (kW)"], *POWER_ROWS]).encode(),
    "in a workbook": as_xlsx(S=[["Time", "Power (kW)"], *POWER_ROWS, [], ["Time", FLOW], *ROWS]),
    "by title, with units below": as_text(
        [["Trend export"], ["Tag: Flow"], ["Time", "Value"], ["", "m3/h"], *ROWS, ["Total", sum(FLOWS)], []]
        + [["Tag: Power"], ["Time", "Value"], ["", "kW"], *POWER_ROWS],
        "\t",
    ).encode("utf-16"),
    "with units in the title": as_text(
        [["Tag", "Flow"], ["Unit", "m3/h"], ["Time", "Value", "Quality"], *([*row, "Good"] for row in ROWS)]
        + [["Tag", "Power"], ["Unit", "kW"], ["Time", "Value", "Quality"], *([*row, "Good"] for row in POWER_ROWS)]
    ).encode(),
    "of different widths": as_text(
        [["Time", FLOW], *ROWS, ["Time", "Level (m)", "Power (kW)"], *([t, 2.5, p] for t, p in POWER_ROWS)]
    ).encode(),
}


def load_log(content, **keys):
    spec = LogSpec.parse({"file": "log", "units": {"P1": {"flow": "Flow", "power": "Power"}}, **keys})
    return load_log_file(spec, content, 1000)[0]


@pytest.mark.parametrize("name", STACKED_LOGS)
def test_a_log_stacked_by_tag(name):
    unit = load_log(STACKED_LOGS[name]).units["P1"]
    assert unit.flow_m3h == pytest.approx(FLOWS) and unit.power_kw == pytest.approx(POWERS)


def test_blocks_under_one_header_are_known_by_their_titles():
    header = ["Time", FLOW]
    text = as_text(
        [["Tag: FT101"], header, *ROWS[:50], ["Page 2"], header, *ROWS[50:], ["Tag: FT102"], header, *HALVES]
    )
    with pytest.raises(InputError, match="Several columns.*FT101 Flow.*FT102 Flow"):
        load(text)
    assert load(text, flow="FT101")[0].flow_m3h == pytest.approx(FLOWS)
    assert load(text, flow="FT102")[0].volume_m3 == pytest.approx(sum(FLOWS) / 2)


@pytest.mark.parametrize("between", [[], [["FT102"]], [["Time", FLOW]]])
def test_blocks_that_nothing_names_are_refused_with_the_cause(between):
    with pytest.raises(InputError, match="start again from 2024-01-15.*one under another"):
        load(as_text([["Time", FLOW], *ROWS, *between, *HALVES]))


@pytest.mark.parametrize(("title", "start"), [("Week two", 50), ("Exported 20.01.2024", 10)])
def test_pages_of_one_meter_stay_one_series(title, start):
    text = as_text([["Week one"] * (start == 50), ["Time", FLOW], *ROWS[:50], [title], ["Time", FLOW], *ROWS[start:]])
    assert load(text)[0].flow_m3h == pytest.approx(FLOWS)


@pytest.mark.parametrize("gaps", [None, "hold"])
@pytest.mark.parametrize("hours", [90, 93, 96])
def test_a_tag_written_on_change_ends_with_its_list(gaps, hours):
    flows = [round(flow / 100) * 100 for flow in FLOWS[:hours]]
    changes = [[ROWS[at][0], "FT", flow] for at, flow in enumerate(flows) if not at or flow != flows[at - 1]]
    others = [[time, "PT", power] for time, power in POWER_ROWS[:hours]]
    text = as_text([["Time", "Tag", "Value"], *sorted(changes + others)])
    demand, _ = load(text, flow="FT", flow_unit="m3/h", gaps=gaps)
    assert (demand.total_hours, demand.volume_m3) == pytest.approx((hours, sum(flows)))


@pytest.mark.parametrize("stamp_at", ["start", "end"])
@pytest.mark.parametrize("is_list", [False, True])
def test_a_log_of_counters_runs_from_their_first_reading_to_their_last(stamp_at, is_list):
    names = ["Flow total (m3)", "Power meter (kWh)"]
    energies = [round(each, 2) for each in accumulate(POWERS, initial=7000)]
    rows = [[START + at * HOUR, *both] for at, both in enumerate(zip(TOTALS, energies, strict=True))]
    listed = [[row[0], name, cell] for row in rows for name, cell in zip(names, row[1:], strict=True)]
    text = as_text([["Time", "Tag", "Value"], *listed] if is_list else [["Time", *names], *rows])
    log = load_log(text.encode(), stamp_at=stamp_at)
    assert (log.time[0], log.hours.sum()) == (np.datetime64(START), 96)
    assert log.units["P1"].power_kw == pytest.approx(POWERS)


def test_a_batch_takes_true_and_false_for_a_run_signal():
    times = [str(START + at * HOUR) for at in (2, 3)]
    batches = [Batch.parse({"time": times, "columns": {"Run": run}}) for run in ([True, False], [1, 0])]
    said, counted = (append_batch(hourly([0, 1], "Run").encode(), TableOptions(file="log"), each) for each in batches)
    assert said == counted and said.added == 2
