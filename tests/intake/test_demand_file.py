import datetime as dt
from itertools import accumulate
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests.intake.tables.samples import FLOWS, as_text, findings, hourly, load
from tests.needs import public_file

HEADER = ["Time", "Flow (m3/h)"]


@pytest.mark.parametrize("options", [{}, {"timezone": "Europe/Rome", "time": "Date-time", "flow_unit": "l/s"}])
def test_bwdf_is_a_whole_year_with_its_blanks_filled(options):
    demand, quality = load(public_file("demand/BWDF_2022.csv").read_bytes(), flow="DMA 5 (L/s)", **options)
    assert demand.total_hours == 8760
    assert demand.volume_m3 == pytest.approx(2_488_000, rel=1e-3)
    assert findings(quality) == {"clock_changes": 2, "blanks": 66}
    assert "66 blank readings were filled" in quality.findings[-1].note.message


def test_bwdf_recorded_volume():
    lines = public_file("demand/BWDF_2022.csv").read_text().splitlines()
    demand, _ = load("\n".join(lines), flow="DMA 5")
    recorded = np.array([bool(line.split(",")[5]) for line in lines[1:]])
    assert demand.flow_m3h[recorded].sum() == pytest.approx(2_470_908, abs=1)


def local_rows(zone, start, count, minutes=60):
    first = dt.datetime.fromisoformat(start).replace(tzinfo=dt.UTC)
    times = [(first + dt.timedelta(minutes=minutes * at)).astimezone(ZoneInfo(zone)) for at in range(count)]
    return [[f"{time:%Y-%m-%d %H:%M}", 100 + at] for at, time in enumerate(times)]


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("arrange", [list, reversed, sorted])
@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize(
    ("zone", "start"),
    [("Europe/Rome", "2022-03-26"), ("Europe/Rome", "2022-10-29"), ("America/Chicago", "2023-11-04T12:00")],
)
def test_clock_changes_neither_add_nor_lose_an_hour(zone, start, named, arrange, minutes):
    lines = local_rows(zone, start, 48 * 60 // minutes, minutes)
    demand, _ = load(as_text([HEADER, *arrange(lines)]), **({"timezone": zone} if named else {}))
    assert demand.total_hours == 48
    assert demand.flow_m3h.tolist() == [flow for _, flow in lines]
    assert (demand.starts_utc is not None) == named


def test_a_logger_that_ignores_summer_time_keeps_all_its_rows():
    demand, quality = load(hourly(FLOWS, start=dt.datetime(2022, 3, 26, 12)), timezone="Europe/Rome")
    assert demand.flow_m3h.tolist() == FLOWS
    assert "steady_clock" in findings(quality)


def test_utc_stamps_move_to_the_stations_clock():
    demand, _ = load(hourly([1, 2]).replace(":00,", ":00Z,"), timezone="Asia/Tokyo")
    assert demand.starts[0] == np.datetime64("2024-01-15T09:00")


def test_uneven_steps_are_weighed_by_their_length():
    lines = [
        [f"2024-01-15 {clock}", flow] for clock, flow in (("00:00", 10), ("00:30", 20), ("02:30", 40), ("03:30", 5))
    ]
    demand, _ = load(as_text([HEADER, *lines]))
    assert (demand.total_hours, demand.volume_m3) == (4.5, 5 + 40 + 40 + 5)


def test_a_change_of_the_logging_step_is_not_a_gap():
    lines = local_rows("UTC", "2024-01-15", 96, 15) + local_rows("UTC", "2024-01-16", 6)
    demand, quality = load(as_text([HEADER, *lines]))
    assert demand.total_hours == 30 and findings(quality) == {}


def test_monthly_volumes_last_their_months():
    demand, _ = load("Month,Volume (m3)\n2023-01,744\n2023-02,672\n2023-03,744\n2023-04,720\n")
    assert demand.flow_m3h.tolist() == [1, 1, 1, 1]


def test_stamps_at_the_end_move_back_one_step():
    assert load(hourly([1, 2]), stamp_at="end")[0].starts[0] == np.datetime64("2024-01-14T23:00")


def test_short_gaps_get_a_line_and_longer_ones_the_usual_day():
    flows = [10.0 * (hour % 24 - 12) ** 2 for hour in range(96)]
    lines = hourly([*flows[:5], "", *flows[6:]]).splitlines()
    demand, quality = load("\n".join(lines[:57] + lines[65:]))
    assert demand.flow_m3h[5] == (flows[4] + flows[6]) / 2
    assert demand.flow_m3h[6:].tolist() == flows[6:]
    assert findings(quality) == {"blanks": 1, "gaps": 8}
    assert quality.coverage_pct == pytest.approx(100 * 87 / 96)


def test_months_without_readings_are_left_out():
    demand, quality = load(
        as_text([HEADER, *local_rows("UTC", "2024-01-15", 24), *local_rows("UTC", "2024-07-15", 24)])
    )
    assert demand.total_hours == 48
    assert findings(quality).keys() == {"long_gaps", "low_coverage"}


def test_a_meters_faults_are_mended_and_reported():
    flows = [100, 102, -0.5, 104, -300, 106, 9999, 108, "Bad", 110, *[120] * 30]
    demand, quality = load(hourly(flows))
    assert demand.flow_m3h[:10].tolist() == [100, 102, 0, 104, 105, 106, 107, 108, 109, 110]
    assert findings(quality).keys() == {"negatives", "spikes", "unreadable", "stuck", "blanks"}
    assert load(hourly(flows), keep_spikes=True)[0].flow_m3h[6] == 9999


def test_a_storm_is_not_a_spike():
    flows = [*FLOWS * 3, 8000, 9000, 8500, *FLOWS]
    assert load(hourly(flows))[0].flow_m3h.tolist() == flows


def test_a_running_total_loses_nothing_over_a_blank_or_a_dropout():
    totals = list(accumulate(FLOWS, initial=50_000))
    assert load(hourly(totals, "Meter (m3)"))[0].flow_m3h.tolist() == FLOWS
    totals[4], totals[20] = "", 0
    assert load(hourly(totals, "Meter (m3)"))[0].volume_m3 == pytest.approx(sum(FLOWS))


def test_a_meter_that_is_reset():
    demand, quality = load(hourly([*range(900, 1000, 10), *range(0, 100, 10)], "Счётчик м3"))
    assert demand.flow_m3h.tolist() == [10] * 19
    assert findings(quality)["resets"] == 1
