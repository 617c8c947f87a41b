import sys
from datetime import timedelta

import pytest
from django.utils import timezone

from audits.jobs import execution, keeper, submission
from audits.jobs.execution import Attempt, compute_run
from audits.jobs.queue import MAX_ATTEMPTS, next_waiting, requeue_abandoned
from audits.jobs.submission import cancel_run, start_run
from audits.models import Run
from languages.locale import Locale
from modeling.messages import InputError
from tests.audits.run_documents import case


@pytest.fixture
def run(workspace):
    return start_run(workspace, case())


def stored(run):
    return Run.objects.get(pk=run.pk)


def fall_silent(run):
    Run.objects.filter(pk=run.pk).update(heartbeat_at=timezone.now() - timedelta(minutes=5))
    requeue_abandoned(run.kind)


def test_a_second_delivery_changes_nothing(run):
    compute_run(run.pk)
    first = Run.objects.values().get()
    compute_run(run.pk)
    assert Run.objects.values().get() == first
    assert (first["status"], first["attempts"], first["progress"]) == ("done", 1, 1)


def test_a_worker_given_up_for_dead_cannot_finish_the_run(run):
    late = Attempt.begin(run.pk)
    fall_silent(run)
    current = Attempt.begin(run.pk)
    late.compute()
    assert stored(run).status == "running"
    current.compute()
    assert stored(run).status == "done"


def test_a_run_with_a_fresh_heartbeat_is_left_to_its_worker(run):
    Attempt.begin(run.pk)
    requeue_abandoned(run.kind)
    assert stored(run).status == "running"


def test_a_run_that_kills_every_worker_fails_with_a_cause(run):
    for _ in range(MAX_ATTEMPTS):
        assert Attempt.begin(run.pk)
        fall_silent(run)
    assert (stored(run).status, stored(run).problems[0].code) == ("failed", "worker_lost")


def test_progress_is_stored_and_a_cancelled_run_stops_at_its_next_report(run, monkeypatch):
    def engine(document, read_file, progress):
        progress(0.4)
        cancel_run(run)
        progress(0.8)
        pytest.fail("the engine was not stopped")

    monkeypatch.setattr(execution, "PROGRESS_INTERVAL_S", 0)
    monkeypatch.setattr(execution, "compute_audit", engine)
    compute_run(run.pk)
    assert (stored(run).status, stored(run).progress, stored(run).result) == ("cancelled", 0.4, None)


def test_a_run_past_its_time_limit_fails_with_a_cause_in_either_language(run, settings, monkeypatch):
    settings.RUN_TIME_LIMITS_S = {"audit": 0}
    monkeypatch.setattr(execution, "PROGRESS_INTERVAL_S", 0)
    compute_run(run.pk)
    (problem,) = stored(run).problems
    assert problem.code == "time_limit"
    assert "Расчёт остановлен" in Locale("ru").problem(problem)


def test_a_worker_ends_itself_if_a_stopped_run_never_reports(run, monkeypatch):
    monkeypatch.setattr(keeper.os, "_exit", sys.exit)
    watcher = keeper.Keeper(run.kind, "test")
    watcher.attempt = Attempt.begin(run.pk, watcher.name)
    watcher.attempt.time_limit_s = 0
    with pytest.raises(SystemExit):
        for _ in range(keeper.TICKS_TO_STOP):
            watcher.tick()
    assert (stored(run).status, stored(run).problems[0].code) == ("failed", "time_limit")


def test_a_worker_ends_itself_if_it_never_hears_the_calls_that_the_broker_takes(run, monkeypatch):
    monkeypatch.setattr(keeper.os, "_exit", sys.exit)
    watcher = keeper.Keeper(run.kind, "test")
    with pytest.raises(SystemExit):
        for _ in range(keeper.TICKS_TO_STOP):
            watcher.tick()
    assert stored(run).status == "queued"


def test_a_crash_differs_from_bad_input_and_reveals_nothing(run, monkeypatch):
    monkeypatch.setattr(execution, "compute_audit", lambda *_: {}["/a/private/path"])
    compute_run(run.pk)
    (problem,) = stored(run).problems
    assert (stored(run).status, problem.code) == ("failed", "internal_error")
    assert "private" not in str(problem)


def test_workspaces_take_turns(workspace, other_workspace):
    first, _, other = (start_run(each, case()) for each in (workspace, workspace, other_workspace))
    assert next_waiting("audit") == (first.pk, workspace.pk)
    assert next_waiting("audit", workspace.pk) == (other.pk, other_workspace.pk)


def test_a_full_queue_refuses_more(run, workspace, monkeypatch):
    monkeypatch.setattr(submission, "MAX_UNFINISHED_RUNS", 1)
    with pytest.raises(InputError, match="waiting already"):
        start_run(workspace, case())
