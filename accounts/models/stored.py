"""The base of every stored object: its workspace, its version and its history."""

import uuid
from collections.abc import Iterable
from typing import Any, ClassVar, Self, TypeVar

from django.apps import apps
from django.db import models, transaction
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts import context
from accounts.models.people import Workspace

Row = TypeVar("Row", bound=models.Model, covariant=True)

BOOKKEEPING = {"id", "workspace", "version", "created_at", "updated_at"}


class VersionConflict(Exception):
    """The object was changed or deleted after the version being saved was read."""

    def __str__(self) -> str:
        return gettext("Someone else changed this after you opened it. Your changes have not been saved.")


class WorkspaceQuerySet(models.QuerySet[Row]):
    def of(self, workspace: Workspace) -> Self:
        """The one way to choose rows for a user."""
        return self.filter(workspace=workspace)


class Change(models.Model):
    """A line of a workspace's history. It holds names as text, so it outlives what it describes."""

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="changes")
    at = models.DateTimeField(auto_now_add=True)
    actor = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=16, choices=Action)
    object_type = models.CharField(max_length=100)
    object_id = models.UUIDField(db_index=True)
    object_name = models.CharField(max_length=200)
    fields = models.JSONField(default=list)

    objects = WorkspaceQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.actor} {self.action} {self.object_name}"

    @classmethod
    def record(cls, subject: Any, action: str, fields: Iterable[str] = ()) -> None:
        cls.objects.create(
            workspace_id=subject.pk if isinstance(subject, Workspace) else subject.workspace_id,
            actor=context.actor.get(),
            action=action,
            object_type=subject._meta.label_lower,
            object_id=subject.pk,
            object_name=str(subject)[:200],
            fields=list(fields),
        )

    @property
    def type_label(self) -> str:
        return str(capfirst(apps.get_model(self.object_type)._meta.verbose_name))

    @property
    def field_labels(self) -> list[str]:
        fields = apps.get_model(self.object_type)._meta.fields
        return [str(field.verbose_name) for field in fields if field.name in self.fields]


class WorkspaceObject(models.Model):
    """`save` succeeds only if `version` is still the stored one. `save` and `delete` write the history."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+", editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects: ClassVar[Any] = WorkspaceQuerySet.as_manager()

    class Meta:
        abstract = True

    @transaction.atomic
    def save(self, **options: Any) -> None:
        if self._state.adding:
            super().save(**options)
            Change.record(self, Change.Action.CREATED)
            return
        row = type(self)._base_manager.filter(pk=self.pk)
        if not row.filter(version=self.version).update(version=self.version + 1):
            raise VersionConflict
        self.version += 1
        only = options.get("update_fields")
        if only is not None:
            options["update_fields"] = [*only, "updated_at"]
        changed = self._changed_fields(row, only)
        super().save(**options)
        Change.record(self, Change.Action.CHANGED, changed)

    @transaction.atomic
    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        Change.record(self, Change.Action.DELETED)
        return super().delete(*args, **options)

    def _changed_fields(self, row: models.QuerySet[Any], only: Iterable[str] | None) -> list[str]:
        skipped = BOOKKEEPING | self.get_deferred_fields()
        names = {
            field.attname: field.name
            for field in self._meta.fields
            if field.name not in skipped and (only is None or field.name in only)
        }
        stored = row.values("id", *names).get()
        return [name for column, name in names.items() if stored[column] != getattr(self, column)]
