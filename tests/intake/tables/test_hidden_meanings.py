"""Files in which a title, another column or a line between the rows changes what the numbers mean."""

import datetime as dt

import numpy as np
import pytest

from intake.document.files import LogSpec, PriceFile, TableOptions
from intake.log_file import load_log_file
from intake.price_file import load_price_file
from intake.readings.table import rewritten
from modeling.messages import InputError
from tests.intake.tables.samples import as_text, as_xlsx, findings, hourly, load
from tests.intake.tables.test_export_kinds import FLOW, FLOWS, HOUR, ROWS, START

DAYS = [ROWS[at : at + 24] for at in range(0, 96, 24)]
RUNS = [time.hour not in (1, 2, 3, 4, 13, 14) for time, _ in ROWS]
SAME_SERIES = {
    "a row of field formats": as_text([["datetime", FLOW], ["20d", "14n"], *ROWS], "\t"),
    "the stamps' header beside the units": as_text([["", "Flow"], ["Time", "m3/h"], *ROWS]),
    "times with no colon": as_text([["Date", "Time", FLOW], *([t.date(), f"{t:%H%M}", f] for t, f in ROWS)]),
    "German stamps": as_text([["Zeit", FLOW], *([f"{t.day}. Januar 2024 {t.hour}:00 Uhr", f] for t, f in ROWS)]),
    "French stamps": as_text([["Date", FLOW], *([f"lun. {t.day} janv. 2024 {t:%Hh%M}", f] for t, f in ROWS)]),
    "Spanish stamps": as_text([["Fecha", FLOW], *([f"{t.day} de enero de 2024 {t:%H:%M}", f] for t, f in ROWS)]),
    "a German interval's end": as_text([["Intervallende", FLOW], *([t + HOUR, f] for t, f in ROWS)]),
    "a market's day beside UTC": as_text(
        [
            ["START_GMT", "OPR_DT", "OPR_HR", FLOW],
            *([f"{t + 8 * HOUR}-00:00", t.date(), t.hour + 1, f] for t, f in ROWS),
        ]
    ),
    "a date above each day": as_text(
        line
        for day in DAYS
        for line in [[f"Report of {day[0][0]:%d.%m.%Y}"], ["Time", FLOW], *([t.time(), f] for t, f in day)]
    ),
    "a sheet for each day": as_xlsx(
        **{f"{day[0][0]:%d.%m.%Y}": [["Time", FLOW], *([t.time(), f] for t, f in day)] for day in DAYS}
    ),
    "a sheet for each day, with numbered hours": as_xlsx(
        **{f"{day[0][0]:%Y-%m-%d}": [["Hour", FLOW], *([t.hour + 1, f] for t, f in day)] for day in DAYS}
    ),
    "the same header again": as_text([["Time", FLOW], *ROWS[:50], ["Time", FLOW], *ROWS[50:]]),
    "a unit on each row": as_text([["Time", FLOW, "Unit"], *([t, f / 3.6, "l/s"] for t, f in ROWS)]),
    "a rival that stays empty": as_text([["Time", FLOW, "Flow 2 (m3/h)"], *([t, f, ""] for t, f in ROWS)]),
    "a place called Thousand": as_text([["Thousand Oaks, 50 thousand m3/day"], ["Time", FLOW], *ROWS]),
}
QUESTIONS = {
    "another unit further down": ([["Time", FLOW], *ROWS[:50], ["Time", "Flow (l/s)"], *ROWS[50:]], "Row 52 starts"),
    "a title in thousands": ([["All figures in thousands"], ["Time", FLOW], *ROWS], "1000 m3/h, m3/h"),
    "a multiplier": ([["Time", "Volume (m3)", "Multiplier"], *([t, f, 40] for t, f in ROWS)], "40 m3, m3"),
    "a factor before a rival": ([["Time", "A (m3/h x10)", "B (m3/h)"], *([t, f, f] for t, f in ROWS)], "Several"),
    "E3": ([["Time", "Flow (E3 m3/d)"], *ROWS], "not understood"),
    "a lost superscript": ([["Time", "Flow (103 m3/d)"], *ROWS], "not understood"),
    "meters by number": (
        [["Time", "Addr", FLOW], *([t + dt.timedelta(seconds=at), at, f] for t, f in ROWS for at in (17, 18))],
        "17 Flow .*18 Flow",
    ),
}


@pytest.mark.parametrize("name", SAME_SERIES)
def test_the_series_is_the_same(name):
    demand, _ = load(SAME_SERIES[name])
    assert demand.starts[0] == np.datetime64(START) and demand.flow_m3h == pytest.approx(FLOWS)


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_question_names_the_cause(name):
    lines, cause = QUESTIONS[name]
    with pytest.raises(InputError, match=cause):
        load(as_text(lines))


def test_a_multiplier_is_answered_by_the_unit():
    demand, _ = load(as_text(QUESTIONS["a multiplier"][0]), flow="Volume (m3)", flow_unit="40 m3")
    assert demand.flow_m3h == pytest.approx(40 * np.array(FLOWS))


def test_lines_split_at_their_decimal_commas_are_named():
    with pytest.raises(InputError, match="decimal commas"):
        load(as_xlsx(S=[["Zeit;Menge (m3/h)"], *([f"{t:%d.%m.%Y %H:%M};{int(f)}", 5] for t, f in ROWS)]))


@pytest.mark.parametrize("cell", ["", "-", "OFF", "стоп"])
def test_cells_with_no_number_at_the_same_hours_are_asked_about(cell):
    text = hourly(flow if runs else cell for flow, runs in zip(FLOWS, RUNS, strict=True))
    with pytest.raises(InputError, match="gaps: There are no readings"):
        load(text)
    assert load(text, gaps="zero")[0].flow_m3h == pytest.approx(np.multiply(FLOWS, RUNS))


def test_a_sites_number_is_no_rival_of_its_only_series():
    demand, _ = load(as_text([["site_no", "datetime", "v_00060"], *([164, *row] for row in ROWS)]), flow_unit="m3/h")
    assert demand.flow_m3h == pytest.approx(FLOWS)


def test_a_column_that_is_written_every_other_row_raises_no_question():
    demand, _ = load(hourly("" if at % 2 else 100 + at for at in range(21)))
    assert demand.flow_m3h == pytest.approx(100 + np.arange(21))


def flagged(header, good, bad, rows):
    cells = (f"0,{bad}" if at in rows else f"{flow},{good}" for at, flow in enumerate(FLOWS * 2))
    return hourly(cells, f"{FLOW},{header}")


@pytest.mark.parametrize(("good", "bad"), [("gültig", "gestört"), ("OK", "Timeout")])
def test_zeros_beside_a_fault_of_the_reading_are_missing(good, bad):
    demand, quality = load(flagged("Status", good, bad, range(30, 40)))
    assert findings(quality)["bad_quality"] == 10 and demand.flow_m3h.all()


@pytest.mark.parametrize(
    "flag",
    [("Status", "OK", "Fault"), ("Error", 0, 1), ("Error", "", 1), ("Fehler", "FALSE", "TRUE"), ("Err", "-", "E12")],
)
def test_zeros_beside_a_fault_that_may_be_the_pumps_are_asked_about(flag):
    text = flagged(*flag, range(30, 40))
    with pytest.raises(InputError, match="gaps: .*in 10 rows.*meter failed"):
        load(text)
    demand, quality = load(text, gaps="fill")
    assert findings(quality)["zeros_at_faults"] == 10 and demand.volume_m3 == pytest.approx(2 * sum(FLOWS), rel=0.002)
    assert load(text, gaps="zero")[0].volume_m3 == pytest.approx(2 * sum(FLOWS) - sum(FLOWS[30:40]))
    assert load(flagged(*flag, [30]))[0].flow_m3h[30] == pytest.approx((FLOWS[29] + FLOWS[31]) / 2)


@pytest.mark.parametrize("flag", [("Error", 1, 0), ("Error", "E12", "No error"), ("Ошибка", "да", "нет")])
def test_zeros_with_the_flag_down_are_stops(flag):
    assert not load(flagged(*flag, range(30, 40)))[0].flow_m3h[30:40].any()


@pytest.mark.parametrize("code", [999.9, 3276.7])
def test_a_small_code_in_many_rows_is_missing(code):
    assert findings(load(hourly([*FLOWS[:30], *[code] * 5, *FLOWS[35:]]))[1])["spikes"] == 5


@pytest.mark.parametrize(
    "text",
    [
        hourly(["9,cents", "12,cents"], "Price per kWh,Currency"),
        "Prices in pence\n" + hourly([9, 12], "Price per kWh"),
        hourly(["90,EUR/MWh", "120,EUR/MWh"], "Price per kWh,Unit"),
        hourly(["9¢", "12¢"], "Price per kWh"),
    ],
)
def test_a_price_unit_that_the_header_omits(text):
    prices, _ = load_price_file(PriceFile.parse({"file": "prices"}), text.encode())
    assert prices.price_per_kwh == pytest.approx([0.09, 0.12])


@pytest.mark.parametrize(("on", "off"), [("ON", "OFF"), ("TRUE", "FALSE"), ("Вкл", "Выкл"), ("Ein", "Aus")])
@pytest.mark.parametrize("is_list", [False, True])
def test_a_run_signal_in_words(on, off, is_list):
    names = [FLOW, "Power (kW)", "Run"]
    rows = [[t, f * runs, 50 * runs, on if runs else off] for (t, f), runs in zip(ROWS, RUNS, strict=True)]
    listed = [[row[0], name, cell] for row in rows for name, cell in zip(names, row[1:], strict=True)]
    content = as_text([["Time", "Tag", "Value"], *listed] if is_list else [["Time", *names], *rows]).encode()
    spec = LogSpec.parse({"file": "log", "total_flow": "Flow", "units": {"P1": {"power": "Power", "running": "Run"}}})
    log, quality = load_log_file(spec, content, 1000)
    assert log.units["P1"].running.tolist() == RUNS and quality.coverage_pct == 100
    stored = rewritten(content, TableOptions(file="log"), names)
    assert stored.series.values[stored.header.strip().split(",").index("Run") - 1].tolist() == RUNS


@pytest.mark.parametrize(("unit", "code"), [("Ft", "HUF"), ("lei", "RON"), ("₺", "TRY"), ("hal.", "CZK")])
def test_a_currency_is_known_by_its_own_sign(unit, code):
    content = hourly([9, 12], f"Price ({unit}/kWh)").encode()
    found = [findings(load_price_file(PriceFile(file="prices"), content, each)[1]) for each in ("EUR", code)]
    assert ["other_currency" in each for each in found] == [True, False]
