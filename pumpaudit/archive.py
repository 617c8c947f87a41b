"""A backup: every stored row as a line of JSON in a zip file, which either database can load."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core import serializers
from django.core.management.color import no_style
from django.core.serializers.base import DeserializationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from modeling.version import __version__
from pumpaudit.cli import CommandFailure

FORMAT = "pumpaudit-backup/1"
MANIFEST, RECORDS = "manifest.json", "records.jsonl"
APPS = ("accounts", "pumps", "stations", "audits")
TRANSIENT = {"audits.worker"}
ROWS_IN_MEMORY = 4  # A row can hold a whole uploaded file.


class ExactTimeEncoder(DjangoJSONEncoder):
    """Django's own encoder drops microseconds, and the order of runs rests on them."""

    def default(self, value: Any) -> Any:
        return value.isoformat() if isinstance(value, datetime) else super().default(value)


def _models() -> list[type[Model]]:
    every = (model for label in APPS for model in apps.get_app_config(label).get_models())
    return [model for model in every if model._meta.label_lower not in TRANSIENT]


def _migrations() -> list[str]:
    return sorted(f"{app}.{name}" for app, name in MigrationLoader(None).graph.leaf_nodes() if app in APPS)


def write_backup(path: Path) -> int:
    """An earlier file at `path` is replaced only by a complete backup. Returns the number of rows."""
    partial = path.with_name(f"{path.name}.partial")
    try:
        partial.touch(mode=0o600)
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
            count = _write_records(archive)
            manifest = {"format": FORMAT, "version": __version__, "migrations": _migrations(), "records": count}
            archive.writestr(MANIFEST, json.dumps(manifest))
        partial.replace(path)
    except OSError as error:
        if partial.exists():
            partial.unlink()
        raise CommandFailure(f"Cannot write {path}: {error.strerror}.") from None
    return count


def _write_records(archive: zipfile.ZipFile) -> int:
    def rows() -> Iterator[Model]:
        for model in _models():
            yield from model._base_manager.order_by("pk").iterator(ROWS_IN_MEMORY)

    # One moment's view of all the tables, which does not hold up a running server.
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), io.TextIOWrapper(archive.open(RECORDS, "w", force_zip64=True), "utf-8") as stream:
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        serializers.serialize("jsonl", rows(), stream=stream, cls=ExactTimeEncoder)
        return sum(model._base_manager.count() for model in _models())


def restore_backup(path: Path, replace: bool) -> int:
    """All of it or nothing. Returns the number of rows."""
    try:
        with zipfile.ZipFile(path) as archive, transaction.atomic():
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] != FORMAT or manifest["migrations"] != _migrations():
                raise CommandFailure(
                    f"Restore {path} with PumpAudit {manifest['version']}, which wrote it, then upgrade."
                )
            _make_room(replace)
            with io.TextIOWrapper(archive.open(RECORDS), "utf-8") as stream:
                for record in serializers.deserialize("jsonl", stream):
                    record.save()
            _execute(connection.ops.sequence_reset_sql(no_style(), _models()))
            return manifest["records"]
    except OSError as error:
        raise CommandFailure(f"Cannot read {path}: {error.strerror}.") from None
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, DeserializationError):
        raise CommandFailure(f"{path} is not a PumpAudit backup, or is damaged. Nothing was changed.") from None


def _make_room(replace: bool) -> None:
    if not replace and any(model._base_manager.exists() for model in _models()):
        raise CommandFailure("This installation is not empty. Restore into a new one, or add --replace to erase it.")
    tables = [model._meta.db_table for model in (*_models(), apps.get_model("sessions.session"))]
    _execute(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
