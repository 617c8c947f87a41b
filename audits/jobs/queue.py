"""Which run is next, and what becomes of runs whose worker has died."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Count, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Now
from django.utils import timezone

from audits.models import Run, Turn
from audits.models.run import fault_of
from audits.models.worker import silence_cutoff
from modeling.messages import Problem, message

MAX_ATTEMPTS = 4


def waiting_in(queue: str) -> QuerySet[Run]:
    return Run.objects.filter(status=Run.Status.QUEUED, queue=queue).order_by("created_at", "pk")


def _line(queue: str) -> dict[UUID, int]:
    """How many runs each workspace has waiting, the one that has waited longest first.

    A workspace waits from its oldest queued run or from the end of its last turn, whichever is later, and not while
    a worker computes for it.
    """
    turn = Turn.objects.filter(workspace=OuterRef("workspace"), queue=queue).values("served_at")
    unfinished = Run.objects.filter(status__in=Run.UNFINISHED, queue=queue).order_by().values("workspace")
    is_queued = Q(status=Run.Status.QUEUED)
    rows = unfinished.annotate(
        waiting=Count("pk", filter=is_queued),
        running=Count("pk", filter=~is_queued),
        oldest=Min("created_at", filter=is_queued),
    ).filter(waiting__gt=0)
    rows = rows.annotate(served=Min(Subquery(turn)))

    def rank(row: Mapping[str, Any]) -> tuple[int, datetime, datetime]:
        return row["running"], max(row["oldest"], row["served"] or row["oldest"]), row["oldest"]

    return {row["workspace"]: row["waiting"] for row in sorted(rows, key=rank)}


def next_waiting(queue: str, last_workspace: UUID | None = None) -> tuple[UUID, UUID] | None:
    """The oldest run of the workspace that has waited longest, and that workspace. `last_workspace` comes last."""
    for workspace in sorted(_line(queue), key=lambda each: each == last_workspace):
        if found := waiting_in(queue).filter(workspace=workspace).values_list("pk", "workspace").first():
            return found
    return None


def end_turn(run: Run) -> None:
    turn = Turn(workspace_id=run.workspace_id, queue=run.queue, served_at=timezone.now())
    Turn.objects.bulk_create(
        [turn], update_conflicts=True, unique_fields=["workspace", "queue"], update_fields=["served_at"]
    )


def places(runs: Iterable[Run]) -> dict[UUID, int]:
    """The place of each queued run, 1 for the next to start, if the workspaces take turns and no more runs come."""
    found = {}
    queued = [run for run in runs if run.status == Run.Status.QUEUED]
    for queue, workspace in {(run.queue, run.workspace_id) for run in queued}:
        line = _line(queue)
        if workspace not in line:
            continue
        counts, own = list(line.values()), list(line).index(workspace)
        own_runs = waiting_in(queue).filter(workspace=workspace).values_list("pk", flat=True)
        turns = {pk: at for at, pk in enumerate(own_runs)}
        for run in queued:
            if (turn := turns.get(run.pk)) is not None:
                found[run.pk] = 1 + sum(min(count, turn + (at < own)) for at, count in enumerate(counts))
    return found


def requeue_abandoned(queue: str, dead_worker: str | None = None) -> None:
    """A run that keeps killing its worker fails in the end, instead of being tried for ever."""
    is_abandoned = Q(worker=dead_worker) if dead_worker else Q(heartbeat_at__lt=silence_cutoff())
    abandoned = Run.objects.filter(is_abandoned, status=Run.Status.RUNNING, queue=queue)
    if not abandoned.exists():
        return
    abandoned.filter(attempts__lt=MAX_ATTEMPTS).update(status=Run.Status.QUEUED, claim=None, progress=0.0)
    text = message(
        "The worker died during each of {count} attempts. It may have too little memory.", count=MAX_ATTEMPTS
    )
    faults = [fault_of(Problem("", text, "worker_lost"))]
    spent = abandoned.filter(attempts__gte=MAX_ATTEMPTS)
    spent.update(status=Run.Status.FAILED, claim=None, finished_at=Now(), faults=faults)
