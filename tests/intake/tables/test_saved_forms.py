"""However a table is saved, it gives the clean file's result or a question."""

import datetime as dt

import numpy as np
import pytest

from modeling.messages import InputError
from tests.intake.tables.samples import FLOWS, TIMES, as_ods, as_text, as_xls, as_xlsx, findings, hourly, load, rows

CLEAN = rows()
RUSSIAN = rows(
    lambda time: f"{time:%d.%m.%Y %H:%M}", lambda flow: str(flow).replace(".", ","), ("ДАТА", "Расход, м3/ч")
)
NATIVE = rows(lambda time: time, float)
PAIRS = list(zip(TIMES, FLOWS, strict=True))


def with_24(time):
    return f"{time - dt.timedelta(days=1):%d.%m.%Y} 24:00" if time.hour == 0 else f"{time:%d.%m.%Y %H:%M}"


def grouped(mark, decimal):
    return rows(number=lambda flow: f"{flow:,}".translate(str.maketrans({",": mark, ".": decimal})))


def split(date, clock):
    return [["Date", "Time", "Flow (m3/h)"], *([date(time), clock(time), flow] for time, flow in PAIRS)]


FORMS = {
    **{f"separator {each!r}": as_text(CLEAN, each) for each in ",;\t|"},
    "spaces": as_text(rows(dt.datetime.isoformat, header=("time", "flow_m3h")), "   "),
    "padded": as_text(CLEAN, " , "),
    "quoted": as_text([[f'"{cell}"' for cell in line] for line in RUSSIAN]),
    "declared separator": "sep=;\n" + as_text(RUSSIAN, ";"),
    **{f"ending {each!r}": as_text(CLEAN, ending=each) for each in ("\r\n", "\r", ",\n", "\n\n")},
    **{
        each: as_text(RUSSIAN, ";").encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")
    },
    "cp1252": as_text(rows(header=("Période", "Débit (m³/h)")), ";").encode("cp1252"),
    **{f"thousands {each!r}": as_text(grouped(*each), ";") for each in (" ,", "\u00a0,", "\u202f.", ".,", ",.", "'.")},
    "exponents": as_text(rows(number=lambda flow: f"{flow:.6E}")),
    "titles": as_text([["Riverside"], ["Exported", "2024-02-01"], ["2024"], [], *CLEAN]),
    "many titles": as_text([[f"Tag {at}", f"Meter {at}"] for at in range(70)] + RUSSIAN, ";"),
    "units row": as_text([["Time", "Flow"], ["", "m³/h"], *CLEAN[1:]]),
    "units row with a format": as_text([["Report"], ["Time", "Flow"], ["yyyy-mm-dd", "[M3/H]"], *CLEAN[1:]]),
    "totals": as_text([*CLEAN, [], ["Total", sum(FLOWS)], ["", 5], ["Signed by the operator"]]),
    "repeated header": as_text([*CLEAN[:9], *CLEAN[:1], *CLEAN[9:]]),
    "ragged": as_text([[*CLEAN[0], "Remark"], *CLEAN[1:5], [*CLEAN[5], "checked"], *CLEAN[6:]]),
    "row numbers": as_text([[number or "No", *line] for number, line in enumerate(CLEAN)]),
    "blank first column": as_text([["", *line] for line in CLEAN], "\t"),
    "reversed": as_text([CLEAN[0], *CLEAN[:0:-1]]),
    "shuffled": as_text([CLEAN[0], *CLEAN[1::2], *CLEAN[2::2]]),
    "duplicates": as_text([*CLEAN[:10], *CLEAN[7:]]),
    **{
        form: as_text(rows(lambda time, form=form: format(time, form)), ";")
        for form in (
            "%d/%m/%Y %H:%M",
            "%m/%d/%Y %I:%M:%S %p",
            "%d-%m-%y %H.%M",
            "%Y/%m/%d %H:%M:%S.000",
            "%Y-%m-%dT%H:%M:%SZ",
            "%Y-%m-%dT%H:%M:%S-05:00",
            "%Y-%m-%d %H:%M+03:00",
            "%d-%b-%Y %H:%M",
            "%a, %B %d, %Y %I %p",
            "%d января %Y г. %H:%M",
            "%Y%m%d%H%M",
            "%H:%M %d.%m.%Y",
        )
    },
    "24:00": as_text(rows(with_24)),
    "intervals": as_text(rows(lambda time: f"{time:%d.%m.%Y %H:%M} - {time + dt.timedelta(hours=1):%d.%m.%Y %H:%M}")),
    "short intervals": as_text(rows(lambda time: f"{time:%d.%m.%Y %H:%M}-{time.hour + 1:02}:00")),
    "excel days": as_text(rows(lambda time: f"{(time - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1):.5f}")),
    "unix": as_text(rows(lambda time: int(time.replace(tzinfo=dt.UTC).timestamp()))),
    "two columns": as_text(split(dt.datetime.date, dt.datetime.time)),
    "hour numbers": as_text(split(dt.datetime.date, lambda time: time.hour)),
    "hours 1 to 24": as_text(split(dt.datetime.date, lambda time: time.hour + 1)),
    "hour intervals": as_text(split(dt.datetime.date, lambda time: f"{time:%H:%M}-{time.hour + 1:02}:00")),
    "date once a day": as_text(split(lambda time: time.date() if time.hour in {0, 18} else "", dt.datetime.time)),
    "xlsx": as_xlsx(Data=NATIVE),
    "xlsx of text": as_xlsx(Data=RUSSIAN),
    "xlsx in two columns": as_xlsx(Data=split(dt.datetime.date, dt.datetime.time)),
    "xlsx with notes": as_xlsx(Notes=[["Meter", 5], ["Made", TIMES[0]]], Empty=[], Data=[[], ["Title"], *NATIVE]),
    "xls": as_xls(NATIVE),
    "ods": as_ods(NATIVE),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_way_of_saving_gives_the_same_demand(form):
    demand, _ = load(FORMS[form])
    assert demand.starts.tolist() == TIMES
    assert demand.flow_m3h.tolist() == FLOWS
    assert (demand.hours == 1).all()


@pytest.mark.parametrize(
    ("header", "flow_m3h"),
    [
        ("Q, L/S", 3.6),
        ("Расход (л/мин)", 0.06),
        ("ПОДАЧА, М³/СУТ", 1 / 24),
        ("Расход, тыс. м3/сут", 1000 / 24),
        ("flow_gpm", 0.2271247),
        ("Flow [MGD]", 157.72549),
        ("Flow kg/h", 0.001),
        ("Расход, т/ч", 1),
        ("Inflow (m3/15 min)", 4),
        ("Flow m3/s mean", 3600),
        ("Volume (l)", 0.001),
    ],
)
def test_flow_units_in_both_languages(header, flow_m3h):
    demand, _ = load(as_text(rows(header=("Time", header)), ";"))
    assert demand.flow_m3h == pytest.approx(np.array(FLOWS) * flow_m3h, rel=1e-6)


@pytest.mark.parametrize(
    ("unit", "value"),
    [("kPa", 300), ("psi", 43.511), ("бар", 3), ("MPa", 0.3), ("кгс/см²", 3.0591), ("ft", 100.366), ("м", 30.591)],
)
def test_a_pressure_becomes_a_head(unit, value):
    text = as_text([[*CLEAN[0], f"P ({unit})"], *([*line, value] for line in CLEAN[1:])])
    assert load(text, head="P")[0].head_m == pytest.approx(30.591, abs=1e-3)


SHORT = "Time,Flow (m3/h)\n01/02/2024 00:00,5\n01/02/2024 01:00,7\n"


@pytest.mark.parametrize(
    ("content", "field", "choices"),
    [
        (SHORT, "date_order", ["day-first", "month-first"]),
        (hourly([5, 7], "Flow"), "flow_unit", ["m3/h", "l/s"]),
        (hourly([5, 7], "Flow (x1000 m3/h)"), "flow_unit", ["m3/h"]),
        (hourly([5, 7], "Flow (m3/month)"), "flow_unit", ["m3/h"]),
        (hourly([5, 7, 9], "Water (m3)"), "volume_is", ["interval", "cumulative"]),
        (hourly(['"1,250"', 900]), "decimal_mark", ["point", "comma"]),
        (hourly([1.255, 900]).replace(",", ";"), "decimal_mark", ["point", "comma"]),
        (hourly(["5,6", "7,8"], "A (l/s),B (l/s)"), "flow", ["A (l/s)", "B (l/s)"]),
        (as_xlsx(North=NATIVE, South=NATIVE), "sheet", ["North", "South"]),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_an_ambiguity_is_a_question_that_each_choice_settles(content, field, choices):
    with pytest.raises(InputError) as refusal:
        load(content)
    problem = refusal.value.problems[0]
    assert (problem.field, problem.code) == (field, "ambiguous")
    for choice in choices:
        assert choice in problem.choices
        assert load(content, **{field: choice})[0].volume_m3 > 0


def test_the_answers_mean_what_they_say():
    assert str(load(SHORT, date_order="day-first")[0].starts[0]).startswith("2024-02-01")
    assert str(load(SHORT.replace("Time", "Time (MM/DD/YYYY)"))[0].starts[0]).startswith("2024-01-02")
    assert load(hourly(['"1,250"', 900]), decimal_mark="point")[0].flow_m3h.tolist() == [1250, 900]
    assert load(hourly(['"1,250"', '"0,900"']))[0].flow_m3h.tolist() == [1.25, 0.9]
    assert load(as_xlsx(Data=[NATIVE[0], [TIMES[0], 1.255], [TIMES[1], 900]]))[0].flow_m3h.tolist() == [1.255, 900]


@pytest.mark.parametrize(("separator", "mark"), [(";", ","), ("\t", "."), (",", ".")])
def test_three_decimals_throughout_go_by_the_separators_custom(separator, mark):
    content = as_text(rows(number=lambda flow: f"{flow / 10:.3f}".replace(".", mark)), separator)
    assert load(content)[0].flow_m3h == pytest.approx(np.array(FLOWS) / 10)


def test_a_table_with_no_header_needs_only_its_unit():
    demand, quality = load(as_text(CLEAN[1:], "\t"), flow_unit="м3/ч")
    assert demand.flow_m3h.tolist() == FLOWS and findings(quality) == {}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no table"),
        ("Time,Flow (m3/h)\n", "no table"),
        ("Flow (m3/h)\n1\n2\n", "No column holds dates"),
        (hourly([5]), "two rows"),
        (hourly([-5, -7, -6]), "negative"),
        (hourly([5, 6]) + "2024-02-30 00:00,5\n", "“2024-02-30 00:00” in row 4"),
        (hourly([5, 6]) + "2024-02-03 25:00,5\n", "row 4 is not a valid"),
        (hourly([5, "6,5", 7]), "Row 3 has more cells"),
        (hourly([5, '"6', 7, 8]), "Row 3 opens a quotation mark"),
        (hourly(["5 cubes", "6 cubes"]), "“5 cubes” in row 2"),
        (hourly(["5 m3/h", "6 kW"]), "mixes units of different quantities, as in row 3"),
        (hourly([5e9, 6e9]), "Check its unit"),
        (b"%PDF-1.7\n1 2\n", "not a table"),
        (as_xlsx(Data=NATIVE)[:900], "damaged"),
        (as_xls(NATIVE)[:900], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_faulty_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_an_unknown_column_names_the_nearest():
    with pytest.raises(InputError, match=r"flow: .*“Flwo”.*: Flow \(m3/h\)"):
        load(as_text(CLEAN), flow="Flwo")
