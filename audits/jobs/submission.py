"""Accepting and cancelling runs."""

import logging
from functools import partial
from typing import Any

from celery import current_app
from django.db import transaction
from django.db.models.functions import Now

from accounts.models import Change, Workspace
from audits.jobs.cost import LONG_RUN_S, Work, estimated_seconds
from audits.models import Audit, Run, Snapshot
from intake.document import parse_document
from modeling.messages import InputError, message, within
from stations.models import Upload
from study.audit import check_audit

WAKE_TASK = "audits.compute_waiting_runs"
MAX_UNFINISHED_RUNS = 5000

logger = logging.getLogger(__name__)


def start_run(workspace: Workspace, document: Any, audit: Audit | None = None) -> Run:
    """Check the document, keep it with its files, and queue it. Bad input raises `InputError`."""
    parsed = parse_document(document)
    check_audit(parsed)
    if Run.objects.of(workspace).filter(status__in=Run.UNFINISHED).count() >= MAX_UNFINISHED_RUNS:
        text = message("{limit} runs are waiting already. Let some of them finish first.", limit=MAX_UNFINISHED_RUNS)
        raise InputError("", text, "queue_full")
    kind = Run.Kind.RETROFIT_SEARCH if parsed.retrofit else Run.Kind.AUDIT
    run = Run(workspace=workspace, audit=audit, name=parsed.name, kind=kind, document=parsed.as_data())
    with transaction.atomic():
        Snapshot.lock(workspace.pk)
        snapshots, file_bytes = [], 0
        for field, name in parsed.file_names().items():
            with within(field.removesuffix(".file")):
                upload = Upload.named(workspace, name)
                snapshots.append(_snapshot_of(upload))
            file_bytes += upload.size
        run.queue = Run.Queue.SLOW if estimated_seconds(Work(parsed, file_bytes)) > LONG_RUN_S else Run.Queue.QUICK
        run.save()
        run.snapshots.add(*snapshots)
        transaction.on_commit(partial(wake_worker, run.queue))
    return run


def _snapshot_of(upload: Upload) -> Snapshot:
    """A user's file is copied. Readings are only pinned, and are known by their name alone."""
    upload.hold()
    identity = {"workspace_id": upload.workspace_id, "name": upload.name, "sha256": ""}
    content: dict[str, Any] = {"readings_id": upload.readings_id, "revision": upload.revision}
    if upload.readings_id is None:
        identity["sha256"], content["packed"] = upload.sha256, lambda: upload.packed
    return Snapshot.objects.only("pk").get_or_create(content, **identity)[0]


def wake_worker(kind: str) -> bool:
    """Whether the broker took the message."""
    try:
        current_app.send_task(WAKE_TASK, queue=str(kind), ignore_result=True)
    except Exception as error:
        # The run is safe in the database, and an idle worker sends this message again.
        logger.warning("the broker cannot be reached: %s", error)
        return False
    return True


@transaction.atomic
def cancel_run(run: Run) -> None:
    """Takes effect at once, and the worker stops when it notices. A finished run stays as it is."""
    unfinished = Run.objects.filter(pk=run.pk, status__in=Run.UNFINISHED)
    if unfinished.update(status=Run.Status.CANCELLED, claim=None, finished_at=Now()):
        Change.record(run, Change.Action.CHANGED, ["status"])
    run.refresh_from_db(fields=["status", "claim", "finished_at"])
