"""The base of demand profiles, logs and tariffs: a block of the audit document, and the file that it names."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, ClassVar, Self

from django.db import models, transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceObject
from intake.document.base import MAX_NAME_LENGTH
from intake.quality import DataQuality
from stations.models.upload import Upload
from stations.overviews import Overview


class Source(WorkspaceObject):
    """`figures`, `quality` and `profile` are worked out when the block is set, so that pages never read the file."""

    url_name: ClassVar[str]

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
        self.figures, self.profile = overview.figures, overview.profile
        self.quality = overview.quality and overview.quality.model_dump(mode="json")

    def _read(self, block: Any) -> tuple[dict[str, Any], Overview]:
        raise NotImplementedError

    def _read_file(self, name: str) -> bytes:
        self.upload = Upload.named(self.workspace, name)
        return self.upload.read()

    def document_block(self) -> dict[str, Any]:
        return deepcopy(self.block)

    def files(self) -> dict[str, bytes]:
        return {self.upload.name: self.upload.read()} if self.upload else {}

    @property
    def data_quality(self) -> DataQuality | None:
        return DataQuality.model_validate(self.quality) if self.quality else None
