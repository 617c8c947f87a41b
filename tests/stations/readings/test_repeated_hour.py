"""The expected rows are those of a clock that the standard library turns from UTC."""

import datetime as dt
import random
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from intake.readings.clock import Clock
from intake.readings.rows import Rows
from modeling.messages import InputError
from tests.stations.readings.feeds import Feed

CHANGES = {
    "Europe/Rome": dt.datetime(2024, 10, 27, 1, tzinfo=dt.UTC),
    "America/Chicago": dt.datetime(2024, 11, 3, 7, tzinfo=dt.UTC),
    "Australia/Sydney": dt.datetime(2024, 4, 6, 16, tzinfo=dt.UTC),
}


def night(zone="Europe/Rome", step=15):
    steps = range(-180, 180, step)
    return [(CHANGES[zone] + dt.timedelta(minutes=at)).astimezone(ZoneInfo(zone)) for at in steps]


class Table:
    def __init__(self, zone=None):
        self.clock, self.rows = Clock(zone is not None, zone), Rows.joined([])

    def send(self, times, values):
        naive = [time.replace(tzinfo=None) for time in times]
        new, self.notes = self.clock.placed(naive, [np.array(values, float)], self.rows.between)
        self.rows, touched = self.rows.merged(new)
        return len(touched)


@pytest.mark.parametrize("zone", CHANGES)
@pytest.mark.parametrize("has_zone", [True, False])
@pytest.mark.parametrize("step", [15, 60])
def test_both_passes_survive_any_batches_each_sent_twice(zone, has_zone, step):
    times, chance = night(zone, step), random.Random(0)
    values = [float(at) for at in range(len(times))]
    shown = times if has_zone else [time.replace(tzinfo=None) for time in times]
    for longest, overlap in [(1, 0), (2, 0), (4, 0), (9, 0), (1, 1), (3, 2)]:
        table, start, sent = Table(zone if has_zone else None), 0, []
        while start < len(times):
            stop = start + chance.randint(1, longest)
            sent.append(slice(max(0, start - overlap), stop))
            table.send(times[sent[-1]], values[sent[-1]])
            assert table.send(times[sent[-1]], values[sent[-1]]) == 0
            start = stop
        assert table.rows.lines == [f"{time.isoformat()},{value}" for time, value in zip(shown, values, strict=True)]
        assert [table.send(times[part], values[part]) for part in sent] == [0] * len(sent)


def test_a_stopped_pump_keeps_both_passes_and_an_undecidable_repeat_is_said():
    table = Table("Europe/Rome")
    assert [table.send([time], [0]) for time in night()] == [1] * 24
    table, hourly = Table("Europe/Rome"), night(step=60)
    assert [table.send([time], [0]) for time in hourly[:4]] == [1, 1, 1, 0]
    assert "taken as sent again" in str(table.notes[0])


def test_a_batch_from_newest_to_oldest_is_no_step_back():
    table, times = Table("Europe/Rome"), night()
    table.send(times[::-1], range(23, -1, -1))
    assert table.rows.lines == [f"{time.isoformat()},{at}.0" for at, time in enumerate(times)]


def test_a_correction_in_an_hour_that_is_stored_twice_needs_its_offset():
    table, times = Table("Europe/Rome"), night()
    table.send(times, range(24))
    with pytest.raises(InputError, match="stored twice"):
        table.send([times[9]], [99])


def test_a_clock_that_never_went_back_takes_a_correction_as_one():
    table, times = Table(), [dt.datetime(2024, 10, 27, hour) for hour in range(6)]
    table.send(times, range(6))
    table.send([times[2]], [99])
    assert (len(table.rows), table.rows.lines[2]) == (6, "2024-10-27T02:00:00,99.0")


@pytest.mark.parametrize("block", [{"timezone": "Europe/Rome"}, {}], ids=["with a zone", "without"])
def test_the_volume_counts_the_hour_twice(block, api):
    times, flows = [time.replace(tzinfo=None).isoformat() for time in night(step=60)], [500, 510, 520, 530, 540, 550]
    feed = Feed.started(api, times[:2], flows[:2], **block)
    answers = [feed.send([time], [flow]) for time, flow in zip(times[2:], flows[2:], strict=True)]
    assert [(answer["added"], "notes" in answer) for answer in answers] == [
        (1, False),
        (1, True),
        (1, False),
        (1, False),
    ]
    assert (feed.get()["figures"]["hours"], feed.get()["figures"]["volume_m3"]) == (6, sum(flows))


def test_a_logger_on_standard_time_stays_on_it(api):
    times = [f"2024-03-31T{hour:02}:00" for hour in range(8)]
    feed = Feed.started(api, times[:6], timezone="Europe/Rome")
    assert feed.send(times[6:], [600, 601])["added"] == 2
    assert (feed.get()["figures"]["hours"], feed.rows()[-1]) == (8, ("2024-03-31T08:00:00+02:00", 601))
