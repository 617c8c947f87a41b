"""Senders that give one tag at a time, repeat themselves, or have the wrong time."""

import numpy as np
import pytest

from intake.readings.clock import Clock
from intake.readings.rows import Rows
from stations.models import Upload
from tests.stations.readings.feeds import FLOW, Feed, minutes
from tests.stations.readings.test_repeated_hour import night

HEAD = "Head (m)"


@pytest.fixture
def feed(api, workspace):
    return Feed.of_file(api, workspace, f"Time,{FLOW},{HEAD}\n2024-01-01 00:00,500,50\n2024-01-01 00:01,510,51\n")


def send(feed, times, flows, heads):
    return feed.api.post(f"{feed.url}readings/", {"time": times, "columns": {FLOW: flows, HEAD: heads}}).json()


def test_a_time_given_once_for_each_tag_keeps_every_value(feed):
    assert send(feed, minutes(1, 2) * 2, [520, None], [None, 52]) == {"added": 1, "changed": 0, "version": 2}
    assert feed.csv().endswith(b"2024-01-01T00:02:00,520.0,52.0\n")


def test_two_values_for_one_second_are_noted(feed):
    times = ["2024-01-01T00:02:00.1", "2024-01-01T00:02:00.4", "2024-01-01T00:02:00.9"]
    [note] = send(feed, times, [520, None, 530], [None, 52, None])["notes"]
    assert "different values for 2024-01-01T00:02:00" in note
    assert feed.csv().endswith(b"2024-01-01T00:02:00,530.0,52.0\n")


@pytest.mark.parametrize(
    ("times", "stray"),
    [
        (["1970-01-01T00:00:00"], "1970-01-01T00:00:00"),
        (["2024-01-01T00:02:00", "2042-01-01T00:03:00"], "2042-01-01T00:03:00"),
        (["2022-06-01T00:00:00", "2023-03-01T00:00:00", "2024-12-01T00:00:00"], None),
    ],
)
def test_a_row_years_away_is_noted(feed, times, stray):
    notes = feed.send(times, [500] * len(times)).get("notes", [])
    assert [f"The row of {stray} is over a year away" in note for note in notes] == ([True] if stray else [])


@pytest.mark.parametrize("zone", ["Europe/Rome", None])
@pytest.mark.parametrize(
    ("size", "lag", "together"), [(1, 0, 1), (3, 0, 1), (1, 0, 0), (3, 0, 0), (1, 2, 0), (2, 6, 0)]
)
def test_tags_sent_apart_meet_in_both_passes_of_the_autumn_hour(zone, size, lag, together):
    times, clock, rows = [time.replace(tzinfo=None) for time in night()], Clock(bool(zone), zone), Rows.joined([])
    starts = range(0, len(times), size)
    parts = [[(at, tag) for at in range(start, start + size)] for start in starts for tag in (0, 1)]
    if together:
        parts = [flows + heads for flows, heads in zip(parts[::2], parts[1::2], strict=True)]
    for part in sorted(parts, key=lambda part: part[0][0] + part[0][1] * lag * size):
        columns = [np.array([at if tag == column else np.nan for at, tag in part], float) for column in (0, 1)]
        rows = rows.merged(clock.placed([times[at] for at, _ in part], columns, rows.between)[0])[0]
    assert [line.split(",")[1:] for line in rows.lines] == [[f"{at}.0"] * 2 for at in range(len(times))]


def test_a_column_is_added_as_the_refusal_says(feed, workspace):
    feed.send(minutes(1, 2), [520])
    [error] = feed.post(minutes(1, 3), [90], "Power (kW)").json()["errors"]
    assert error["choices"] == [FLOW, HEAD] and "add its heading" in error["message"]
    wider, stored = feed.csv().replace(b"\n", b",Power (kW)\n", 1), feed.get()
    block = stored["block"] | {"file": Upload.store(workspace, "wider.csv", wider).name}
    assert feed.api.patch(feed.url, {"version": stored["version"], "block": block}).status_code == 200
    feed.send(minutes(1, 2), [90], "Power (kW)")
    assert feed.csv().endswith(b"00:01:00,510.0,51.0,\n2024-01-01T00:02:00,520.0,,90.0\n")


def test_a_stamp_from_the_csv_can_be_pasted_into_a_query(api):
    feed = Feed.started(api, [f"{time}+01:00" for time in minutes(3)])
    stamp = feed.rows()[1][0]
    assert api.delete(f"{feed.url}readings/?start={stamp}&end={stamp}").json()["deleted"] == 1
    assert [time for time, _ in feed.rows()] == ["2024-01-01T00:00:00+01:00", "2024-01-01T00:02:00+01:00"]


def test_a_time_that_cannot_be_read_is_answered_with_an_example_of_one(feed):
    assert "2024-11-20T13:00" in feed.post(["01.03.2025 13:00"], [500]).json()["errors"][0]["message"]


def test_a_name_cannot_turn_the_extension_of_its_download_round(feed):
    feed.api.patch(feed.url, {"version": 1, "name": "Town\u202eexe"})
    assert "Town_exe" in feed.api.get(f"{feed.url}readings/")["Content-Disposition"]
