"""A backup: every stored row as a line of JSON in a zip file, which either database can load."""

import io
import json
import os
import re
import uuid
import zipfile
import zlib
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core import serializers
from django.core.management.color import no_style
from django.core.serializers import jsonl
from django.core.serializers.base import DeserializationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import DatabaseError, DataError, IntegrityError, connection, transaction
from django.db.models import Model

from modeling.version import __version__
from pumpaudit.cli import CommandFailure
from pumpaudit.database import migrating
from pumpaudit.database.layout import APPS as APPS
from pumpaudit.database.layout import TRANSIENT as TRANSIENT
from pumpaudit.database.layout import Layout, UnknownMigration

FORMAT = "pumpaudit-backup/1"
MANIFEST, RECORDS = "manifest.json", "records.jsonl"
ROWS_IN_MEMORY = 4  # A row can hold a whole uploaded file.
MAX_MANIFEST_BYTES = 2**20
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError),  # The last: a password, or an unknown compression.
    *(KeyError, TypeError, ValueError, OverflowError, DeserializationError, IntegrityError, DataError),
)


class ExactTimeEncoder(DjangoJSONEncoder):
    """Django's own encoder drops microseconds, and the order of runs rests on them."""

    def default(self, value: Any) -> Any:
        return value.isoformat() if isinstance(value, datetime) else super().default(value)


class _Records(jsonl.Deserializer):
    """Reads rows into the models as they were when the backup was written."""

    def __init__(self, lines: Iterable[str], layout: Layout) -> None:
        super().__init__(lines)  # type: ignore[arg-type]
        self.models = {model._meta.label_lower: model for model in layout.models}

    def _get_model_from_node(self, label: str) -> type[Model]:
        return self.models[label]


def write_backup(path: Path) -> int:
    """Returns the number of rows. An earlier file is replaced only by one that is on the disk and reads back whole."""
    # A name of its own, so that two backups at once do not write into one file.
    partial = path.with_name(f"{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        partial.touch(mode=0o600)
        with partial.open("rb+") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                layout, count = _write_records(archive)
                manifest = {"format": FORMAT, "version": __version__, "migrations": layout.last_names, "records": count}
                archive.writestr(MANIFEST, json.dumps(manifest))
            file.flush()
            os.fsync(file.fileno())
        with zipfile.ZipFile(partial) as written:
            if written.testzip():
                raise zipfile.BadZipFile("it does not read back as it was written")
        partial.replace(path)
    except OSError as error:
        raise CommandFailure(f"Cannot write {path}: {error.strerror}. An earlier file there is as it was.") from None
    except (DatabaseError, zipfile.BadZipFile, zlib.error) as error:
        raise CommandFailure(f"The backup failed: {error}. An earlier file at {path} is as it was.") from None
    finally:
        with suppress(OSError):
            partial.unlink()
    return count


def _write_records(archive: zipfile.ZipFile) -> tuple[Layout, int]:
    # One moment's view of all the tables, which does not hold up a running server.
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), io.TextIOWrapper(archive.open(RECORDS, "w", force_zip64=True), "utf-8") as stream:
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        layout = Layout.of_database()
        rows = (row for model in layout.models for row in model._base_manager.order_by("pk").iterator(ROWS_IN_MEMORY))
        serializers.serialize("jsonl", rows, stream=stream, cls=ExactTimeEncoder)
        return layout, layout.count_rows()


def restore_backup(path: Path, replace: bool) -> int:
    """Load it at its own migrations, then migrate forward: all of it or nothing. Returns the number of rows."""
    present, newest = Layout.of_database(), Layout.newest()
    try:
        with zipfile.ZipFile(path) as archive, migrating.all_or_nothing():
            layout, count = _read_manifest(archive, path)
            if not replace and present.holds_data():
                raise CommandFailure(
                    "This installation is not empty. Restore into a new one, or add --replace to erase it."
                )
            migrating.protect(present, "Replacing the database.")
            migrating.start_empty_at(layout, present)
            _load_records(archive, layout, count)
            migrating.migrate_to(newest)
    except OSError as error:
        raise CommandFailure(f"Cannot read {path}: {error.strerror}.") from None
    except _DAMAGE:
        raise CommandFailure(f"{path} is not a PumpAudit backup, or is damaged. Nothing was changed.") from None
    except DatabaseError as error:
        raise CommandFailure(f"The database refused the restore, and nothing was changed: {error}") from None
    return count


def _read_manifest(archive: zipfile.ZipFile, path: Path) -> tuple[Layout, int]:
    with archive.open(MANIFEST) as file:
        manifest = json.loads(file.read(MAX_MANIFEST_BYTES))
    kind, version = str(manifest["format"]), str(manifest["version"])

    def refusal(reason: str) -> CommandFailure:
        return CommandFailure(
            f"{path} was written by PumpAudit {version}, and {__version__} cannot restore it: {reason}. "
            "Nothing was changed. Restore it with the release that wrote it, or a later one."
        )

    if not kind.startswith("pumpaudit-backup/"):
        raise ValueError(kind)
    if not _release(version):
        raise refusal("that release is unknown")
    # Even in the same tables, a later release may keep documents and results that this one cannot read.
    if _release(version) > _release(__version__):
        raise refusal("that is a later release")
    if kind != FORMAT:
        raise refusal(f"its format {kind} is unknown")
    try:
        return Layout.ending_at(map(str, manifest["migrations"])), manifest["records"]
    except UnknownMigration as name:
        raise refusal(f"its migration {name} is unknown") from None


def _release(version: str) -> tuple[int, ...]:
    found = re.match(r"(\d+)\.(\d+)\.(\d+)", version)
    return tuple(map(int, found.groups())) if found else ()


def _load_records(archive: zipfile.ZipFile, layout: Layout, count: int) -> None:
    with io.TextIOWrapper(archive.open(RECORDS), "utf-8") as stream:
        for record in _Records(stream, layout):
            record.save()
    if layout.count_rows() != count:
        raise ValueError("Rows are missing.")
    connection.check_constraints()
    migrating.execute(connection.ops.sequence_reset_sql(no_style(), layout.models))
