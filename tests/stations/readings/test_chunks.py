import hashlib
import random

import pytest
from django.db import connection

from accounts.models import Change
from audits.importing import import_audit
from audits.jobs.execution import compute_run
from audits.models import Audit, Run, Snapshot
from audits.running import run_audit
from intake.document.files import TableOptions
from intake.readings.rows import Rows
from intake.tables.appending import Batch, append_batch
from stations.api import sources
from stations.models import Chunk, DemandProfile, Readings, Upload, readings
from stations.readings import append_readings, changing, delete_readings
from tests.audits.run_documents import FLOWS, case
from tests.stations.readings.feeds import FLOW, Feed, minutes


@pytest.fixture
def small(monkeypatch):
    """Everything happens within a few rows."""
    for name, value in {"CHUNK_BYTES": 300, "RECENT_REVISIONS": 3, "TIDY_EVERY": 2}.items():
        monkeypatch.setattr(readings, name, value)
    monkeypatch.setattr(changing, "SHORT_TABLE_ROWS", 0)


@pytest.fixture
def unchecked(monkeypatch):
    monkeypatch.setattr(changing, "_checked", lambda *_: None)


@pytest.fixture
def feed(api):
    return Feed.started(api, minutes(60))


def add(source, times, flows):
    return append_readings(source, Batch.parse({"time": times, "columns": {FLOW: flows}}))


def test_an_append_leaves_the_stored_chunks_alone_and_reads_only_its_neighbours(api, small, monkeypatch):
    feed = Feed.started(api, minutes(1000))
    feed.send(minutes(1, 1000), [600])
    before, unpacked, unpack = list(Chunk.objects.values()), [], Rows.unpacked
    monkeypatch.setattr(Rows, "unpacked", lambda packed, count: unpacked.append(count) or unpack(packed, count))
    monkeypatch.setattr(Readings, "csv", None)
    assert feed.send(minutes(1, 1001), [601]) == {"added": 1, "changed": 0, "version": 3}
    *kept, new = Chunk.objects.order_by("pk").values()
    assert (kept, new["count"]) == (before, 1) and sum(unpacked) < 150


def test_nothing_is_read_whole_inside_a_transaction(api, transactional_db, monkeypatch, small):
    feed, depths, read = Feed.started(api, minutes(60)), [], Upload.read
    monkeypatch.setattr(Upload, "read", lambda upload: depths.append(connection.in_atomic_block) or read(upload))
    batch = {"time": minutes(1, 60), "columns": {FLOW: [600]}}
    assert api.post(f"{feed.url}readings/", batch, headers={"Idempotency-Key": "a"}).json()["added"] == 1
    assert feed.get()["quality"]["rows"] == 61
    assert depths == [False, False]


@pytest.mark.parametrize("seed", range(2))
def test_any_changes_leave_what_a_dictionary_holds_and_every_run_what_it_read(seed, feed, small, unchecked, workspace):
    chance, times, source = random.Random(seed), minutes(150), DemandProfile.objects.get()
    truth, runs = dict(feed.rows()), []

    def expected():
        return "".join(f"{time},{flow}\n" for time, flow in [("time", FLOW), *sorted(truth.items())]).encode()

    audit = import_audit(workspace, case(), {})
    for _ in range(80):
        start, draw = chance.randrange(140), chance.random()
        if draw < 0.6:
            batch = {time: float(chance.randrange(500, 503)) for time in chance.sample(times[start : start + 9], 3)}
            edit = add(source, list(batch), list(batch.values()))
            assert edit.added == len(batch.keys() - truth.keys())
            assert edit.changed == sum(truth.get(time, flow) != flow for time, flow in batch.items())
            truth |= batch
        elif draw < 0.75:
            span = times[start : start + chance.randrange(1, 11)]
            first, last = Batch.parse({"time": [span[0], span[-1]], "columns": {FLOW: [1, 1]}}).time
            assert delete_readings(source, start=first, end=last).deleted == len(truth.keys() & span)
            truth = {time: flow for time, flow in truth.items() if time not in span}
        elif draw < 0.92:
            audit.demand = source
            runs.append((run_audit(audit), source.block["file"], expected()))
        elif runs:
            runs.pop(chance.randrange(len(runs)))[0].delete()
        assert source.files() == {source.block["file"]: expected()}
    assert len(runs) > 3 and all(run.read_file(name) == content for run, name, content in runs)
    assert (Readings.objects.get().count, Upload.objects.get().size) == (len(truth), len(expected()))


def test_many_small_appends_end_in_few_chunks_and_one_line_of_history(feed, small, unchecked):
    source, lines = DemandProfile.objects.get(), Change.objects.count()
    for at in range(60, 120):
        add(source, minutes(1, at), [600])
    assert Chunk.objects.count() <= 120 * 26 // 260 + 5
    assert (Upload.objects.count(), Change.objects.count()) == (1, lines + 1)


def test_runs_share_the_chunks_and_the_last_one_to_go_frees_them(api, feed):
    runs = []
    for at in range(60, 63):
        feed.send(minutes(1, at), [600])
        runs.append(feed.run())
    assert sum(Chunk.objects.values_list("count", flat=True)) == 63
    assert {bytes(each.packed) for each in Snapshot.objects.all()} == {b""}
    upload = feed.get()["upload"]
    assert api.delete(feed.url).status_code == api.delete(f"/api/v1/uploads/{upload}/").status_code == 204
    compute_run(runs[1]["id"])
    assert Run.objects.get(pk=runs[1]["id"]).parsed_result.demand.steps == 62
    for run, left in zip(reversed(runs), (62, 61, 0), strict=True):
        api.delete(run["url"])
        assert sum(Chunk.objects.values_list("count", flat=True)) == left
    assert not Readings.objects.exists()


def test_a_run_that_names_a_file_from_before_an_append_reads_that_very_file(api, feed, small):
    for at in (60, 61):
        document, content = feed.document(), feed.csv()
        feed.send(minutes(1, at), [600])
        assert feed.file_of(api.post("/api/v1/runs/", document).json()) == content
    document = feed.document()
    for at in range(62, 68):
        feed.send(minutes(1, at), [600])
    [error] = api.post("/api/v1/runs/", document).json()["errors"]
    assert (error["field"], error["choices"]) == ("demand.file", [feed.get()["block"]["file"]])


def test_an_audit_starts_however_many_batches_came_since_it_was_loaded(feed, small, workspace):
    Audit.objects.filter(pk=import_audit(workspace, case(), {}).pk).update(demand=feed.id)
    audit = Audit.objects.with_parts().get()
    for at in range(60, 67):
        feed.send(minutes(1, at), [600])
    run = run_audit(audit)
    assert run.read_file(run.document["demand"]["file"]) == feed.csv()


def test_a_batch_that_another_overtakes_is_planned_again(feed, monkeypatch):
    def overtake(*_):
        monkeypatch.setattr(changing, "_checked", lambda *_: None)
        feed.send(minutes(2, 60), [601, 602])

    monkeypatch.setattr(changing, "_checked", overtake)
    assert feed.send(minutes(2, 61), [603, 604]) == {"added": 1, "changed": 1, "version": 3}
    assert [flow for _, flow in feed.rows()[60:]] == [601, 603, 604]


def test_a_long_table_gives_its_totals_when_asked_and_a_list_says_when_they_lag(api, signed_in, small, monkeypatch):
    feed = Feed.started(api, minutes(60), [600] * 60)
    feed.send(minutes(60, 60), [300] * 60)
    assert "before the latest readings" in signed_in.get("/data/").text
    monkeypatch.setattr(sources, "CATCHING_UP_S", -1)
    [listed] = api.get("/api/v1/demand-profiles/").json()["results"]
    assert (listed["is_current"], listed["figures"]["volume_m3"]) == (False, pytest.approx(600))
    assert (feed.get()["is_current"], feed.get()["figures"]["volume_m3"]) == (True, pytest.approx(900))
    assert "before the latest readings" not in signed_in.get("/data/").text
    upload = api.get(f"/api/v1/uploads/{feed.get()['upload']}/").json()
    assert (upload["size"], upload["sha256"]) == (len(feed.csv()), hashlib.sha256(feed.csv()).hexdigest())


@pytest.mark.parametrize("short_rows", [0, 1000])
def test_a_batch_that_spoils_the_table_is_refused(short_rows, feed, monkeypatch):
    monkeypatch.setattr(changing, "SHORT_TABLE_ROWS", short_rows)
    assert feed.post(minutes(90, 60), [-500 - at for at in range(90)]).json()["errors"][0]["field"] == "flow"
    assert len(feed.rows()) == 60


def test_unreadable_readings_say_why_until_the_wrong_rows_are_deleted(feed, unchecked, signed_in):
    feed.send(minutes(90, 60), [-500 - at for at in range(90)])
    assert (feed.get()["is_current"], feed.get()["errors"][0]["field"]) == (False, "flow")
    assert "cannot be read" in signed_in.get(f"/data/demand/{feed.id}/").text
    assert feed.delete(start=minutes(1, 60)[0], end=minutes(1, 200)[0]).json()["deleted"] == 90
    assert (feed.get()["is_current"], feed.get()["errors"]) == (True, [])


def test_two_sources_on_one_table_go_their_own_ways(api, feed):
    feed.send(minutes(1, 60), [600])
    other = Feed(api, api.post("/api/v1/demand-profiles/", {"name": "Copy", "block": feed.get()["block"]}))
    other.send(minutes(1, 61), [611])
    feed.send(minutes(1, 61), [622])
    assert [[flow for _, flow in each.rows()[60:]] for each in (other, feed)] == [[600, 611], [600, 622]]


def test_a_block_from_before_an_append_cannot_undo_it_but_another_file_starts_anew(api, feed, workspace):
    feed.send(minutes(1, 60), [600])
    block = feed.get()["block"]
    version = feed.send(minutes(1, 61), [601])["version"]
    assert api.patch(feed.url, {"block": block, "version": version}).json()["errors"][0]["field"] == "block.file"
    block = {"file": Upload.store(workspace, "flows.csv", FLOWS).name}
    assert api.patch(feed.url, {"block": block, "version": version}).status_code == 200
    feed.send(["2024-01-02T00:00"], [600], "flow")
    assert len(feed.rows()) == 25


@pytest.mark.parametrize(
    ("header", "line", "block"),
    [
        ("Interval end;Flow (m3/h)", "2024-01-01 {:02}:00;{},5", {}),
        ("Time,Tag,Value", "2024-01-01 {0:02}:00,Flow,{1}\n2024-01-01 {0:02}:00,Level,3", {"flow": "Flow"}),
        ("Time,Tag,Value", "2024-01-01 {:02}:00,Flow,{}", {"flow": "Flow"}),
    ],
    ids=["stamps at the end", "a list of tags", "a list of one tag"],
)
def test_a_file_keeps_its_meaning_when_it_takes_readings(header, line, block, api, workspace):
    text = "\n".join([header, *(line.format(hour, 500 + hour) for hour in range(1, 21))])
    feed = Feed.of_file(api, workspace, text, flow_unit="m3/h", **block)
    before = feed.get()
    feed.send(["2024-01-01T21:00"], [100], "Flow")
    after = feed.get()
    assert after["quality"]["start"] == before["quality"]["start"]
    assert after["figures"]["volume_m3"] == pytest.approx(before["figures"]["volume_m3"] + 100)


def test_a_column_that_is_still_empty_takes_readings_later(api, workspace):
    feed = Feed.of_file(api, workspace, "time,Flow (m3/h),Head (m)\n2024-01-01 00:00,5,\n2024-01-01 01:00,6,\n")
    feed.send(["2024-01-01T02:00"], [7])
    assert feed.send(["2024-01-01T02:00"], [40], "Head")["changed"] == 1
    assert feed.csv().endswith(b"T02:00:00,7.0,40.0\n")


def test_the_released_function_still_appends_to_a_file():
    batch, options = Batch.parse({"time": ["2024-01-02T00:00"], "columns": {"flow": [7]}}), TableOptions(file="a")
    appended = append_batch(FLOWS, options, batch)
    assert appended.added == 1 and appended.content.endswith(b"23:00:00,500.0\n2024-01-02T00:00:00,7.0\n")
    assert append_batch(appended.content, options, batch).content is None
