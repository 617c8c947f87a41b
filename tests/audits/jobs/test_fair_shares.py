from types import SimpleNamespace

import pytest

from accounts.models import Workspace
from audits.jobs import execution
from audits.jobs.cost import LONG_RUN_S, Work, estimated_seconds
from audits.jobs.execution import Attempt, compute_run
from audits.jobs.keeper import Keeper
from audits.jobs.queue import next_waiting, places
from audits.jobs.submission import start_run
from audits.models import Run
from benchmarks import schedule_cases
from intake.document import parse_document
from modeling.messages import InputError, message
from tests.audits.run_documents import case, unlike_units

QUICK, SLOW = Run.Queue.QUICK, Run.Queue.SLOW


@pytest.fixture
def engine(monkeypatch):
    """Notes the runs' names as they start, calls `during` in each, and computes nothing."""
    engine = SimpleNamespace(started=[], during=lambda progress: None)

    def compute(document, read_file, progress):
        engine.started.append(document.name)
        engine.during(progress)
        raise InputError("", message("The file is empty."))

    monkeypatch.setattr(execution, "compute_audit", compute)
    monkeypatch.setattr("audits.jobs.keeper.close_old_connections", lambda: None)
    return engine


@pytest.fixture
def submit(workspace):
    def submitted(names):
        owners = {name: Workspace.objects.get_or_create(name=name)[0] for name in names}
        return [start_run(owners[name], case() | {"name": name}) for name in names]

    return submitted


def test_a_third_workspace_does_not_wait_for_the_batches_of_two_others(engine, submit):
    submit("aaaabbbbc")
    Keeper(QUICK, "test").work()
    assert "".join(engine.started) == "abcababab"


def test_a_run_that_came_during_anothers_turn_goes_before_its_next_one(engine, submit):
    submit("aaabbb")
    engine.during = lambda progress: len(engine.started) == 2 and submit("c")
    # A new worker for each run, and each finished run deleted: neither may lose the order of turns.
    while waiting := next_waiting(QUICK):
        compute_run(waiting[0])
        Run.objects.get(pk=waiting[0]).delete()
    assert "".join(engine.started) == "abacbab"


def test_a_second_worker_serves_the_workspace_that_has_none(submit):
    first, _, other = submit("aab")
    Attempt.begin(first.pk)
    assert next_waiting(QUICK)[0] == other.pk


def test_runs_start_in_the_order_of_their_places(engine, submit):
    runs = submit("abbacbbd")
    foretold = places(runs)
    assert sorted(foretold.values()) == list(range(1, 9))
    for place in range(1, 9):
        run_id, _ = next_waiting(QUICK)
        assert foretold[run_id] == place
        compute_run(run_id)


def test_the_page_and_the_api_show_a_place_until_the_run_starts(submit, workspace, api, signed_in):
    submit("aaa")
    first, second = (api.post("/api/v1/runs/", case()).json() for _ in range(2))
    assert (first["queue"], first["place"], second["place"]) == ("quick", 2, 4)
    assert [run["place"] for run in api.get("/api/v1/runs/").json()["results"]] == [4, 2]
    assert "Place in the queue: <strong>4</strong>" in signed_in.get(f"/runs/{second['id']}/").text
    Attempt.begin(first["id"])
    assert api.get(f"{first['url']}status/").json()["place"] is None


def test_a_short_run_does_not_wait_behind_a_long_audit(engine, api):
    long, short = (api.post("/api/v1/runs/", each).json() for each in (unlike_units(16, 32, 2000), case()))
    assert [(run["kind"], run["queue"], run["place"]) for run in (long, short)] == [
        ("audit", "slow", 1),
        ("audit", "quick", 1),
    ]
    Keeper(QUICK, "test").work()
    assert engine.started == [short["name"]]
    Keeper(SLOW, "test").work()
    assert engine.started == [short["name"], long["name"]]


def test_unlike_units_and_large_files_make_a_run_long():
    document = unlike_units(16, 3, 2000)
    assert estimated_seconds(Work(parse_document(document))) > LONG_RUN_S
    document["station"]["units"] = [document["station"]["units"][0] | {"name": f"P{n}"} for n in range(16)]
    alike = parse_document(document)
    assert estimated_seconds(Work(alike)) < LONG_RUN_S < estimated_seconds(Work(alike, file_bytes=200 * 2**20))


@pytest.mark.parametrize(
    ("scenario", "days", "is_long"),
    [
        ({"control": "schedule"}, 7, False),
        ({"control": "schedule"}, 1000, True),
        ({"control": "schedule", "rules": {"step_minutes": 1}}, 60, True),
        ({"control": "best-levels"}, 7, True),
        ({"control": "level", "levels": {"P0": {"start_m": 2, "stop_m": 5}}}, 1000, False),
    ],
)
def test_storage_is_judged_by_its_control_and_its_steps(scenario, days, is_long):
    series = {"start": "2024-01-01T00:00", "step_minutes": 30, "flow_m3h": [600] * 48 * days}
    inline = {"demand": {"series": series}, "scenarios": [{"name": "A"} | scenario]}
    document = parse_document(schedule_cases.unlike_units(4, drives=False) | inline)
    assert (estimated_seconds(Work(document)) > LONG_RUN_S) == is_long


@pytest.mark.parametrize(("names", "ends"), [("ab", (SLOW, "queued", 0)), ("a", (QUICK, "failed", 1))])
def test_a_misjudged_run_moves_to_the_slow_queue_only_if_another_waits(names, ends, engine, submit, monkeypatch):
    monkeypatch.setattr(execution, "PROGRESS_INTERVAL_S", 0)
    monkeypatch.setattr(execution, "LONGEST_QUICK_TURN_S", 0)
    engine.during = lambda progress: progress(0.1)
    run = submit(names)[0]
    compute_run(run.pk)
    assert Run.objects.values_list("queue", "status", "attempts").get(pk=run.pk) == ends
