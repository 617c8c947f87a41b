"""One computation: the document and files that went in, how far it has got, and what came out."""

from functools import cached_property
from typing import Any
from uuid import UUID

from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceObject
from audits.models.fields import VerbatimJSONField
from intake.document import AuditDocument, parse_document
from intake.document.base import MAX_NAME_LENGTH
from languages.notes import Note
from modeling.messages import Problem
from stations.models.readings import Readings, StoredContent
from study.result import AuditResult


class Snapshot(StoredContent):
    """A copy of an upload, or a pin on readings. Runs that read it share it, and it is kept while any is."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workspace", "name", "sha256"], name="one_snapshot_of_a_file")]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def lock(workspace: UUID) -> None:
        """Until the transaction ends, nobody else takes or frees a snapshot of this workspace."""
        Workspace.objects.select_for_update(no_key=True).filter(pk=workspace).exists()


class Run(WorkspaceObject):
    """Its state moves only by conditional updates (audits.jobs), never by `save`."""

    class Kind(models.TextChoices):
        AUDIT = "audit", _("Audit")
        RETROFIT_SEARCH = "retrofit-search", _("Retrofit search")

    class Queue(models.TextChoices):
        """Named as the workers that serve them are."""

        QUICK = "audit"
        SLOW = "retrofit-search"

    class Status(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    UNFINISHED = (Status.QUEUED, Status.RUNNING)

    audit = models.ForeignKey("audits.Audit", models.SET_NULL, null=True, related_name="runs", editable=False)
    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.AUDIT)
    queue = models.CharField(max_length=20, choices=Queue, default=Queue.QUICK)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0.0, help_text="From 0 to 1.")
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    attempts = models.PositiveSmallIntegerField(default=0, help_text="How many times a worker has started it.")
    claim = models.UUIDField(null=True, help_text="Of the attempt that may write to it.")
    worker = models.CharField(max_length=300, blank=True)
    heartbeat_at = models.DateTimeField(null=True)

    figures = models.JSONField(null=True, editable=False)
    faults = VerbatimJSONField(default=list)
    snapshots = models.ManyToManyField(Snapshot, related_name="runs")
    document = VerbatimJSONField()
    result = VerbatimJSONField(null=True)

    class Meta:
        verbose_name = _("run")
        ordering = ["-created_at"]
        indexes = [
            models.Index(fields=["status", "queue", "created_at"], name="run_queue"),
            models.Index(fields=["workspace", "-created_at"], name="runs_of_workspace"),
        ]

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        Snapshot.lock(self.workspace_id)
        deleted = super().delete(*args, **options)
        unused = Snapshot.objects.filter(workspace=self.workspace_id, runs=None)
        tables = list(unused.values_list("readings", flat=True))
        unused.only("pk").delete()
        Readings.release(tables)
        return deleted

    @property
    def is_finished(self) -> bool:
        return self.status not in self.UNFINISHED

    @cached_property
    def parsed_document(self) -> AuditDocument:
        return parse_document(self.document)

    @cached_property
    def parsed_result(self) -> AuditResult:
        return AuditResult.model_validate(self.result)

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Why it failed."""
        return tuple(
            Problem(fault["field"], Note(**fault["note"]).as_message(), fault["code"], tuple(fault["choices"]))
            for fault in self.faults
        )

    def read_file(self, name: str) -> bytes:
        """A file that the document names, as it was when the run was accepted."""
        return self.snapshots.get(name=name).read()


class Turn(models.Model):
    """When a queue last computed for a workspace. It outlives the runs, so deleting them gains no turn."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    queue = models.CharField(max_length=20, choices=Run.Queue)
    served_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workspace", "queue"], name="one_turn_in_a_queue")]

    def __str__(self) -> str:
        return f"{self.queue} {self.served_at}"


def fault_of(problem: Problem) -> dict[str, Any]:
    """A problem as `Run.faults` keeps it, so that it can be shown later in any language."""
    note = Note.of(problem.message).model_dump(mode="json")
    return {"field": problem.field, "code": problem.code, "choices": list(problem.choices), "note": note}
