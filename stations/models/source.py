"""The base of demand profiles, logs and tariffs: a block of the audit document, and the file that it names."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy, deepcopy
from typing import Any, ClassVar, Self

from django.db import OperationalError, models, transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import VersionConflict, Workspace, WorkspaceObject
from intake.document.base import MAX_NAME_LENGTH
from intake.quality import DataQuality
from modeling.messages import InputError, Problem
from stations.models.readings import Readings
from stations.models.upload import Upload
from stations.overviews import Overview


class Source(WorkspaceObject):
    """`figures`, `quality` and `profile` are worked out when the block is set, so that pages never read the file.

    After a change to a long table of readings they lag behind, until `catch_up`.
    """

    url_name: ClassVar[str]
    _content_on_trial: bytes | None = None

    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH)
    block = models.JSONField(_("settings"))
    upload = models.ForeignKey(
        Upload, models.PROTECT, null=True, editable=False, related_name="%(class)ss", verbose_name=_("file")
    )
    figures = models.JSONField(_("totals"), default=dict, editable=False)
    quality = models.JSONField(_("data quality"), null=True, editable=False)
    profile = models.JSONField(_("chart"), default=dict, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def save(self, **options: Any) -> None:
        if (
            not self._state.adding
            and not self.own_row().select_for_update(no_key=True).filter(version=self.version).exists()
        ):
            raise VersionConflict
        table = Readings.locked(owner=self.pk)
        if self.upload_id:
            self.upload = self.upload.pinned()  # type: ignore[union-attr]
        is_on_table = table and self.upload and self.upload.readings_id == table.pk
        if table and is_on_table and self.upload.revision != table.revision:  # type: ignore[union-attr]
            raise table.has_changed()
        super().save(**options)
        if table and is_on_table and (table.is_utc or not self.block.get("timezone")):
            Readings.objects.filter(pk=table.pk).update(edited_version=self.version)
        else:
            # The next batch starts from the file as it is now read.
            _disown(table)

    @transaction.atomic
    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        key, deleted = self.pk, super().delete(*args, **options)
        _disown(Readings.locked(owner=key))
        return deleted

    def get_absolute_url(self) -> str:
        return reverse(self.url_name, args=[self.pk])

    @classmethod
    @transaction.atomic
    def create_from(cls, workspace: Workspace, name: str, block: Any, files: Mapping[str, bytes] | None = None) -> Self:
        """Check a block and save it. Its `file` is one of `files`, or else one of the workspace's uploads."""
        block = deepcopy(block)
        table = cls.table_of(block)
        if table and files and isinstance(table["file"], str) and table["file"] in files:
            table["file"] = Upload.store(workspace, table["file"], files[table["file"]]).name
        source = cls(workspace=workspace, name=name[:MAX_NAME_LENGTH])
        source.set_block(block)
        source.save()
        return source

    @staticmethod
    def table_of(block: Any) -> dict[str, Any] | None:
        """The part of a block that names a file."""
        return block if isinstance(block, dict) and "file" in block else None

    def set_block(self, block: Any) -> None:
        """Check the block and read its file, or raise `InputError` with paths relative to the block. Does not save."""
        self.upload = None
        self.block, overview = self._read(block)
        self.set_overview(overview)

    def set_overview(self, overview: Overview) -> list[str]:
        """Returns the fields that it sets."""
        self.figures, self.profile = overview.figures, overview.profile
        self.quality = overview.quality and overview.quality.model_dump(mode="json")
        return ["figures", "profile", "quality"]

    def overview_of(self, block: Any, content: bytes | None = None) -> Overview:
        """What `set_block` would find, if the block's file had this content."""
        trial = copy(self)
        trial._content_on_trial = content
        return trial._read(block)[1]

    @property
    def is_current(self) -> bool:
        """Whether the figures are of the readings as they are now."""
        return "file" not in self.block or not self.quality or self.quality["file"] == self.block["file"]

    def catch_up(self) -> tuple[Problem, ...]:
        """Bring the figures up to the readings, or say why these cannot be read."""
        if not self.is_current:
            try:
                fields = self.set_overview(self.overview_of(self.block))
            except InputError as error:
                return tuple(error.problems)
            # Keeping them only saves time, so a full disk must not stop the answer.
            with suppress(OperationalError), transaction.atomic():
                self.own_row().filter(version=self.version).update(**{name: getattr(self, name) for name in fields})
        return ()

    def _dated(self, summary: str) -> str:
        return summary if self.is_current else gettext("%(summary)s, before the latest readings") % {"summary": summary}

    def own_row(self) -> models.QuerySet[Self]:
        return type(self)._base_manager.filter(pk=self.pk)

    def reload(self, lock: bool = False) -> None:
        rows = self.own_row().select_for_update(no_key=True) if lock else self.own_row()
        try:
            self.refresh_from_db(
                fields=["name", "block", "upload", "version", "figures", "quality"], from_queryset=rows
            )
        except self.DoesNotExist:
            raise VersionConflict from None

    def version_with_readings(self, seen: int, upload: Upload) -> int:
        """Today's version if only readings have come since `seen`, and `upload` holds them all. Otherwise `seen`."""
        if not Readings.objects.filter(owner=self.pk, edited_version__lte=seen).exists():
            return seen
        return self.own_row().filter(upload=upload.pk).values_list("version", flat=True).first() or seen

    @property
    def column_names(self) -> list[str]:
        """Those that the block names."""
        return []

    def _read(self, block: Any) -> tuple[dict[str, Any], Overview]:
        raise NotImplementedError

    def _read_file(self, name: str) -> bytes:
        if self._content_on_trial is not None:
            return self._content_on_trial
        self.upload = Upload.named(self.workspace, name)
        return self.upload.read()

    def document_block(self) -> dict[str, Any]:
        return deepcopy(self.block)

    def files(self) -> dict[str, bytes]:
        table = self.table_of(self.block)
        return {table["file"]: Upload.named(self.workspace, table["file"]).read()} if table else {}

    @property
    def data_quality(self) -> DataQuality | None:
        return DataQuality.model_validate(self.quality) if self.quality else None


def _disown(table: Readings | None) -> None:
    if table:
        Readings.objects.filter(pk=table.pk).update(owner=None)
        Readings.release([table.pk])
