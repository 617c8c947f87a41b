"""Four days of hourly values, laid out as historians, loggers and markets export them."""

import datetime as dt
import math
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from intake.document.files import PriceFile
from intake.price_file import load_price_file
from modeling.messages import InputError
from tests.intake.tables.samples import as_text, findings, hourly, load

START, HOUR = dt.datetime(2024, 1, 15), dt.timedelta(hours=1)
FLOWS = [round(400 + 150 * math.sin(hour / 3.8) + hour * 7 % 13, 1) for hour in range(96)]
ROWS = [(START + at * HOUR, flow) for at, flow in enumerate(FLOWS)]
TOTALS = [round(total, 1) for total in accumulate(FLOWS, initial=125_000)]
FLOW, TAGS = "Flow (m3/h)", (("FT1", 1), ("FT10", 3))
LAYOUTS = {
    "date in parts": [["Day", "Month", "Year", "Hour", FLOW], *([t.day, t.month, t.year, t.hour, f] for t, f in ROWS)],
    "hour and minute": [
        ["Year", "Month", "Day", "Hour", "Minute", FLOW],
        *([t.year, t.month, t.day, t.hour, minute, f] for t, f in ROWS for minute in (0, 30)),
    ],
    "hour and interval": [
        ["Date", "Delivery Hour", "Delivery Interval", FLOW],
        *([t.date(), t.hour + 1, nth, f] for t, f in ROWS for nth in (1, 2, 3, 4)),
    ],
    "numbered periods": [
        ["Date", "Settlement Period", FLOW],
        *([t.date(), 2 * t.hour + nth, f] for t, f in ROWS for nth in (1, 2)),
    ],
    "stamps across": [["Tag", *(t for t, _ in ROWS)], ["Level (m)", *range(96)], [FLOW, *FLOWS]],
    "a spare hour for autumn": [
        ["m3/h", *(f"Hour {hour}" for hour in (1, 2, "3A", "3B", *range(4, 25)))],
        *([ROWS[at][0].date(), *FLOWS[at : at + 3], "", *FLOWS[at + 3 : at + 24]] for at in range(0, 96, 24)),
    ],
    "serial days across": [
        [FLOW, *range(45306, 45310)],
        *([f"{hour}-{hour + 1}", *FLOWS[hour::24]] for hour in range(24)),
    ],
    "serial days down": [[FLOW, *range(24)], *([45306 + day, *FLOWS[24 * day : 24 * day + 24]] for day in range(4))],
    "the title says that stamps end": [["Hour ending values"], ["Time", FLOW], *([t + HOUR, f] for t, f in ROWS)],
    "a title's own time is no zone": [["Export time 2024-02-01 10:00 UTC"], ["Time", FLOW], *ROWS],
    "a query's bounds": [["_start", "_time", FLOW], *(["2024-01-15T00:00:00Z", t, f] for t, f in ROWS)],
    "the title says UTC": [["All times are UTC"], ["Time", FLOW], *([t - HOUR, f] for t, f in ROWS)],
    "a column says UTC": [["Time", "Time zone", FLOW], *([t - HOUR, "UTC", f] for t, f in ROWS)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_same_series(layout):
    demand, _ = load(as_text(LAYOUTS[layout]), timezone="Europe/Rome")
    assert (demand.starts[0], demand.total_hours) == (np.datetime64(START), 96)
    assert demand.flow_m3h == pytest.approx(np.repeat(FLOWS, len(demand.flow_m3h) // 96))


@pytest.mark.parametrize("stamp", [str, lambda time: int(time.replace(tzinfo=dt.UTC).timestamp() * 1000)])
def test_a_tag_means_its_value_among_other_numbers(stamp):
    lines = [[tag, stamp(t), t.hour * 37, f * factor] for t, f in ROWS for tag, factor in TAGS]
    demand, _ = load(as_text([["Tag", "t_stamp", "Millitm", "Value"], *lines]), flow="FT1", flow_unit="m3/h")
    assert demand.flow_m3h == pytest.approx(FLOWS)


def test_a_star_reads_a_column_that_looks_like_tags_as_one_series():
    content = as_text([["Time", "Name", "Value"], *([t, ("Ann", "Bob")[t.hour % 2], f] for t, f in ROWS)])
    with pytest.raises(InputError, match="Ann, Bob"):
        load(content, flow_unit="m3/h")
    assert load(content, flow_unit="m3/h", where={"Name": "*"})[0].flow_m3h == pytest.approx(FLOWS)


@pytest.mark.parametrize("first", [dt.date(2024, 3, 29), dt.date(2024, 10, 25)])
@pytest.mark.parametrize("minutes", [60, 15])
def test_numbered_periods_run_through_a_clock_change(first, minutes):
    zone, step, lines = ZoneInfo("Europe/Madrid"), dt.timedelta(minutes=minutes), []
    midnights = [dt.datetime.combine(first + dt.timedelta(day), dt.time(), zone).astimezone(dt.UTC) for day in range(6)]
    for day, (start, end) in enumerate(zip(midnights, midnights[1:], strict=False)):
        lines += [[first + dt.timedelta(day), nth + 1, 50 + nth] for nth in range((end - start) // step)]
    content = as_text([["Fecha", "Periodo", "EUR/MWh"], *lines]).encode()
    prices, quality = load_price_file(PriceFile(file="prices"), content)
    assert ("shape" in findings(quality)) == (minutes != 60)
    assert prices.price_per_kwh == pytest.approx([line[2] / 1000 for line in lines])
    assert prices.hours == pytest.approx(minutes / 60)


@pytest.mark.parametrize(("gaps", "flow"), [("zero", 0), ("hold", 7)])
def test_an_empty_cell_follows_gaps_and_is_reported(gaps, flow):
    demand, quality = load(hourly([5, 7, "", 9]), gaps=gaps)
    assert list(demand.flow_m3h) == [5, 7, flow, 9] and findings(quality) == {"empty_cells": 1}


def test_prices_given_as_a_demand_are_told_where_they_belong():
    with pytest.raises(InputError, match="table of prices"):
        load(hourly(FLOWS, "Day-ahead Price [EUR/MWh]"))


def test_stamps_that_may_close_their_intervals_are_pointed_out():
    content = hourly(FLOWS, start=START + HOUR)
    assert findings(load(content)[1]) == {"stamps_may_end": 1}
    assert findings(load(content, stamp_at="start")[1]) == findings(load(hourly(FLOWS))[1]) == {}


@pytest.mark.parametrize("factor", [0.1, 10])
def test_a_total_that_is_misread_for_hours_loses_nothing(factor):
    misread = [round(total * factor, 1) if 40 <= at < 44 else total for at, total in enumerate(TOTALS)]
    demand, quality = load(hourly(misread, "Meter (m3)"))
    assert demand.volume_m3 == pytest.approx(sum(FLOWS)) and findings(quality)["dropouts"] == 4


def test_a_roll_over_at_midnight_is_no_daily_reset():
    totals = [round((total - TOTALS[24] - 200) % 100_000, 1) for total in TOTALS]
    assert load(hourly(totals, "Meter (m3)"))[0].flow_m3h == pytest.approx(FLOWS)


def test_a_total_under_a_rates_unit_is_not_summed_in_silence():
    with pytest.raises(InputError, match="flow_unit.*running total"):
        load(hourly(TOTALS, "Flow total (m3/h)"))
    assert load(hourly(TOTALS, "Flow total (m3/h)"), flow_unit="m3")[0].volume_m3 == pytest.approx(sum(FLOWS))
    assert "one_way" in findings(load(hourly(TOTALS, "FQ1"), flow_unit="m3/h")[1])
    assert "one_way" in findings(load(hourly(TOTALS[::-1], "FQ1 (m3)"))[1])


@pytest.mark.parametrize("header", ["Расход т.м3/сут", "Flow (m3/h in tenths)", "Flow (l/s/km2)"])
def test_a_word_that_may_change_a_units_size_is_asked_about(header):
    with pytest.raises(InputError, match="flow_unit"):
        load(hourly(FLOWS, header))


@pytest.mark.parametrize("header", ["kEUR/MWh", "Price (k€/MWh)", "Price (millicents/kWh)"])
def test_a_multiple_of_money_is_asked_about(header):
    with pytest.raises(InputError, match="price_unit"):
        load_price_file(PriceFile(file="prices"), hourly(FLOWS, header).encode())


@pytest.mark.parametrize(
    ("unit", "m3"), [("CCF", 2.831685), ("acre-ft", 1233.482), ("kgpm", 227.1247), ("m³/Std", 1), ("m3/j", 1 / 24)]
)
def test_a_utilitys_units(unit, m3):
    assert load(hourly(FLOWS, f"Flow ({unit})"))[0].volume_m3 == pytest.approx(sum(FLOWS) * m3)
