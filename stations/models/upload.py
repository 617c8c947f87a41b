"""A user's file, kept as it came, or one revision of a table of readings."""

import hashlib
import re
import zlib
from pathlib import PurePosixPath
from typing import Any, ClassVar, Self

from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceObject, WorkspaceQuerySet
from intake.tables.limits import check_bytes
from modeling.messages import InputError, message
from stations.models.readings import Readings, StoredContent

_LONGEST_STEM = 150
_FASTEST_COMPRESSION = 1


class UploadManager(models.Manager.from_queryset(WorkspaceQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> Any:
        return super().get_queryset().defer("packed")


class Upload(WorkspaceObject, StoredContent):
    """Never changed once stored, so its name in an audit file's `file` means one content."""

    name = models.CharField(_("name"), max_length=200, editable=False)
    size = models.PositiveBigIntegerField(_("size"), editable=False)
    sha256 = models.CharField(max_length=64, editable=False)
    is_generated = models.BooleanField(default=False, editable=False)

    objects: ClassVar[Any] = UploadManager()

    class Meta:
        verbose_name = _("uploaded file")
        base_manager_name = "objects"
        constraints = [models.UniqueConstraint(fields=["workspace", "name"], name="upload_name_in_workspace")]

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        Readings.locked(pk=self.readings_id)
        deleted = super().delete(*args, **options)
        Readings.release([self.readings_id])
        return deleted

    @classmethod
    def store(cls, workspace: Workspace, name: str, content: bytes, is_generated: bool = False) -> Self:
        """The same file sent again is the same upload. Another file with a name in use gets a longer name."""
        check_bytes(len(content))
        if not content:
            raise InputError("file", message("The file is empty."))
        digest = hashlib.sha256(content).hexdigest()
        path = PurePosixPath(re.sub(r"[\x00-\x1f\ud800-\udfff]", "", name).replace("\\", "/").strip())
        stem, suffix = path.stem[:_LONGEST_STEM].strip(". ") or "table", path.suffix[:10]
        names = [f"{stem}-{digest[:8]}{suffix}", f"{stem}-{digest[:32]}{suffix}"]
        for candidate in names if is_generated else [stem + suffix, *names]:
            if (taken := Readings.named(workspace, candidate)) and taken[0].former_name != candidate:
                continue
            upload = cls._under_name(workspace, candidate, content, digest, is_generated)
            if upload.sha256 == digest:
                return upload
        raise InputError("file", message("Other files have this name. Rename the file."))

    @classmethod
    def _under_name(cls, workspace: Workspace, name: str, content: bytes, digest: str, is_generated: bool) -> Self:
        named = cls.objects.of(workspace).filter(name=name)
        if existing := named.first():
            return existing
        upload = cls(workspace=workspace, name=name, size=len(content), sha256=digest, is_generated=is_generated)
        upload.packed = zlib.compress(content, _FASTEST_COMPRESSION)
        try:
            with transaction.atomic():
                upload.save()
        except IntegrityError:
            return named.get()
        return upload

    @classmethod
    def named(cls, workspace: Workspace, name: str) -> Self:
        """The upload that an audit file's `file` names. No name ever reaches the server's own files."""
        named = cls.objects.of(workspace).filter(name=name)
        upload = named.first()
        if upload and upload.is_generated and upload.readings_id is None:
            upload = named.defer(None).first()  # The next batch deletes it, so its content cannot be left for later.
        if upload:
            return upload
        table, revision = Readings.named(workspace, name) or (None, 0)
        if table and (table.owner or revision in table.pins()):
            table.require_whole(revision)
            return cls.at(table, revision, name)
        text = message("This workspace has no uploaded file named “{name}”. Upload it first.", name=name)
        raise InputError("file", text, "unknown_file")

    @classmethod
    def at(cls, table: Readings, revision: int, name: str = "") -> Self:
        """A revision of readings as an upload. It is not saved."""
        own = {"name": name or table.name_at(revision), "size": table.size_at(revision), "is_generated": True}
        return cls(workspace_id=table.workspace_id, readings=table, revision=revision, **own)

    def pinned(self) -> Self:
        """A stored row for this upload. That of a revision of readings goes when the next batch comes."""
        if self.readings is None:
            return self
        self.hold()
        upload = Upload.objects.filter(workspace=self.workspace_id, name=self.name).first()
        return upload or Upload.objects.bulk_create([self.at(self.readings, self.revision, self.name)])[0]

    @property
    def digest(self) -> str:
        """The SHA-256. That of readings takes all of them, so it is worked out only when it is asked for."""
        if not self.sha256:
            self.sha256 = hashlib.sha256(self.read()).hexdigest()
            Upload.objects.filter(pk=self.pk).update(sha256=self.sha256)
        return self.sha256

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem
