"""A user's file, kept as it came."""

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

_LONGEST_STEM = 150
_FASTEST_COMPRESSION = 1


class UploadManager(models.Manager.from_queryset(WorkspaceQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> Any:
        return super().get_queryset().defer("packed")


class Upload(WorkspaceObject):
    """Never changed once stored, so its name in an audit file's `file` means one content."""

    name = models.CharField(_("name"), max_length=200, editable=False)
    size = models.PositiveBigIntegerField(_("size"), editable=False)
    sha256 = models.CharField(max_length=64, editable=False)
    packed = models.BinaryField()
    is_generated = models.BooleanField(default=False, editable=False)

    objects: ClassVar[Any] = UploadManager()

    class Meta:
        verbose_name = _("uploaded file")
        base_manager_name = "objects"
        constraints = [models.UniqueConstraint(fields=["workspace", "name"], name="upload_name_in_workspace")]

    def __str__(self) -> str:
        return self.name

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
        if upload := cls.objects.of(workspace).filter(name=name).first():
            return upload
        text = message("This workspace has no uploaded file named “{name}”. Upload it first.", name=name)
        raise InputError("file", text, "unknown_file")

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    def read(self) -> bytes:
        return zlib.decompress(self.packed)
