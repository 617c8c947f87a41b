"""Which run is next, and what becomes of runs whose worker has died."""

from uuid import UUID

from django.db.models import Q
from django.db.models.functions import Now

from audits.models import Run
from audits.models.run import fault_of
from audits.models.worker import silence_cutoff
from modeling.messages import Problem, message

MAX_ATTEMPTS = 4


def next_waiting(kind: str, last_workspace: UUID | None = None) -> tuple[UUID, UUID] | None:
    """The oldest queued run and its workspace. Workspaces take turns, so one's batch does not hold up another's run."""
    waiting = (
        Run.objects.filter(status=Run.Status.QUEUED, kind=kind).order_by("created_at").values_list("pk", "workspace")
    )
    return waiting.exclude(workspace=last_workspace).first() or waiting.first()


def requeue_abandoned(kind: str, dead_worker: str | None = None) -> None:
    """A run that keeps killing its worker fails in the end, instead of being tried for ever."""
    is_abandoned = Q(worker=dead_worker) if dead_worker else Q(heartbeat_at__lt=silence_cutoff())
    abandoned = Run.objects.filter(is_abandoned, status=Run.Status.RUNNING, kind=kind)
    if not abandoned.exists():
        return
    abandoned.filter(attempts__lt=MAX_ATTEMPTS).update(status=Run.Status.QUEUED, claim=None, progress=0.0)
    text = message(
        "The worker died during each of {count} attempts. It may have too little memory.", count=MAX_ATTEMPTS
    )
    faults = [fault_of(Problem("", text, "worker_lost"))]
    spent = abandoned.filter(attempts__gte=MAX_ATTEMPTS)
    spent.update(status=Run.Status.FAILED, claim=None, finished_at=Now(), faults=faults)
