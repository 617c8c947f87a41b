"""The keys that every block with a table shares, each in all three blocks.

A table holds 50, 80 and 100 in turn for nine hours from midnight on 3 February, and powers for the log. That is read
as the flow, or as the price per MWh. Prices differ from hour to hour, so a shift in time shows in the cost.
"""

import io
from contextlib import suppress

import openpyxl
import pytest

from modeling.messages import InputError
from tests.documents import shaft_t, station_t
from tests.study.keys.covering import THROTTLE, baseline, close, covers, csv

VALUES, OTHERS = (50, 80, 100) * 3, (60, 60, 70) * 3
HOURS = range(9)
STAMPS = [f"2023-02-03 0{hour}:00" for hour in HOURS]
TARIFF = {"price_per_kwh": 0.1, "periods": [{"from_hour": 1, "to_hour": 2, "price_per_kwh": 1, "months": [2]}]}


def rows(name, stamps=STAMPS, values=VALUES):
    return [
        ["Time", name, "P (kW)"],
        *([*row, round(shaft_t(flow), 6)] for *row, flow in zip(stamps, values, VALUES, strict=True)),
    ]


def workbook(name):
    book = openpyxl.Workbook()
    for sheet, values in ((book.active, OTHERS), (book.create_sheet("Wanted"), VALUES)):
        for row in rows(name, values=values):
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def with_columns(name, *columns):
    """These columns in place of the time stamps."""
    return csv(*([*first, *row[1:]] for *first, row in zip(*columns, rows(name), strict=True)))


def two_marks(name):
    """50,000 between commas is fifty thousand by custom."""
    lines = [
        f'{stamp},"{value},000",{shaft_t(value) * 1e6:.0f}e-6' for stamp, value in zip(STAMPS, VALUES, strict=True)
    ]
    return "\n".join([f"Time,{name},P (kW)", *lines]).encode()


def two_sites(name):
    header, *wanted = rows(name)
    others = rows(name, values=OTHERS)[1:]
    return csv([*header, "Site"], *([*row, "North"] for row in others), *([*row, "South"] for row in wanted))


TABLES = {
    "where": ({"Site": "South"}, two_sites),
    "sheet": ("Wanted", workbook),
    "encoding": ("koi8-r", lambda name: csv(*rows(name)).decode().encode("koi8-r")),
    "separator": ("comma", lambda name: csv(*([*row, "a;1;2;3;4;5"] for row in rows(name)))),
    "decimal_mark": ("comma", two_marks),
    "header_row": (11, lambda name: csv(*rows(name, values=OTHERS), *rows(name))),
    "time": (
        "Read",
        lambda name: with_columns(
            name, ["Time", *(each.replace("-02-", "-05-") for each in STAMPS)], ["Read", *STAMPS]
        ),
    ),
    "time_of_day": (
        "Read",
        lambda name: with_columns(
            name,
            ["Date", *["2023-02-03"] * 9],
            ["Time", *(f"{hour + 5}:00" for hour in HOURS)],
            ["Read", *(f"{hour}:00" for hour in HOURS)],
        ),
    ),
    "date_order": ("month-first", lambda name: csv(*rows(name, [f"02/03/2023 0{hour}:00" for hour in HOURS]))),
    "timezone": (
        "America/New_York",
        lambda name: csv(*rows(name, [f"2023-02-03T{hour + 5:02}:00Z" for hour in HOURS])),
    ),
    "stamp_at": ("end", lambda name: csv(*rows(name, [f"2023-02-03 0{hour + 1}:00" for hour in HOURS]))),
}
KEYS = "{" + ",".join(TABLES) + "}"


def cost(block, options, table):
    """What the audit costs with the table in this block."""
    options = {"file": "table"} | options
    if block == "prices":
        series = {"start": "2023-02-03T00:00", "step_minutes": 60, "flow_m3h": [100, 50, 80] * 3}
        data = station_t([1], [THROTTLE], demand={"series": series}, tariff={"prices": options | {"price": "Цена"}})
        return baseline(data, {"table": table("Цена (EUR/MWh)")}).cost
    data = station_t([1], [THROTTLE], tariff=TARIFF, demand=options | {"flow": "Расход"})
    if block == "log":
        data |= {"demand": None, "log": options | {"total_flow": "Расход", "total_power": "P"}}
    return baseline(data, {"table": table("Расход (m3/h)")}).cost


@covers("{demand,tariff.prices,log}." + KEYS)
@pytest.mark.parametrize("block", ["demand", "prices", "log"])
@pytest.mark.parametrize("key", TABLES)
def test_a_key_settles_how_the_table_is_read(block, key):
    value, table = TABLES[key]
    expected = 0.1 * sum(map(shaft_t, VALUES)) + 0.9 * shaft_t(80)
    if block == "prices":
        expected = 3 * (0.05 * shaft_t(100) + 0.08 * shaft_t(50) + 0.1 * shaft_t(80))
    assert cost(block, {key: value}, table) == close(expected)
    with suppress(InputError):
        assert cost(block, {}, table) != close(expected), "The table reads the same without the key."


@covers("{demand,tariff.prices,log}.gaps")
@pytest.mark.parametrize("block", ["demand", "prices", "log"])
@pytest.mark.parametrize(("gaps", "stands_for"), [("hold", 80), ("zero", 0)])
def test_a_missing_row_means_what_gaps_says(block, gaps, stands_for):
    values = [*VALUES[:5], stands_for, *VALUES[6:]]
    expected = 0.1 * sum(shaft_t(flow) for flow in values if flow) + 0.9 * shaft_t(80)
    if block == "prices":
        expected = sum(price / 1000 * shaft_t(flow) for price, flow in zip(values, [100, 50, 80] * 3, strict=True))
    assert cost(block, {"gaps": gaps}, lambda name: csv(*rows(name)[:6], *rows(name)[7:])) == close(expected)


@covers("log.volume_is")
def test_a_log_is_told_that_its_rising_volumes_are_amounts():
    flows = range(50, 95, 5)

    def table(_):
        lines = ([stamp, flow, round(shaft_t(flow), 6)] for stamp, flow in zip(STAMPS, flows, strict=True))
        return csv(["Time", "Расход (m3)", "P (kW)"], *lines)

    assert cost("log", {"volume_is": "interval"}, table) == close(0.1 * sum(map(shaft_t, flows)) + 0.9 * shaft_t(55))
    with pytest.raises(InputError, match="running total"):
        cost("log", {}, table)
