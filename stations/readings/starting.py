"""A source's table of readings. It is made from the source's file once, before the first change."""

import math
import threading
from contextlib import nullcontext
from typing import Any
from uuid import UUID
from weakref import WeakValueDictionary

from django.db import connection, transaction

from accounts.models import Workspace
from intake.document.files import TableOptions
from intake.readings.batch import Batch
from intake.readings.clock import Clock
from intake.readings.table import first_table, options_for_written_table, rewritten
from modeling.messages import InputError, message
from stations.models import Chunk, Readings, Upload
from stations.models.source import Source

_SAME_TOTAL = 1e-3
_being_made: WeakValueDictionary[UUID, Any] = WeakValueDictionary()
_guard = threading.Lock()


def block_from_first_batch(workspace: Workspace, block: dict[str, Any], batch: Batch) -> dict[str, Any]:
    upload = Upload.store(workspace, "readings.csv", first_table(batch), is_generated=True)
    return options_for_written_table(block) | {"file": upload.name}


def clock_of(source: Source, table: Readings) -> Clock:
    return Clock(table.is_utc, source.block.get("timezone"), table.steady_offset)


def block_on(source: Source, table: Readings, revision: int) -> dict[str, Any]:
    """The source's block, set to read that revision."""
    gained = table.options if table.revision == 0 else {}
    return options_for_written_table(source.block) | gained | {"file": table.name_at(revision)}


def readings_of(source: Source) -> Readings:
    """To look at. It stores nothing, so the table may be an unsaved one."""
    return Readings.objects.filter(owner=source.pk).first() or _made_from_file(source)


def stored_readings_of(source: Source) -> Readings:
    """To change. The file is read with no lock on the database, and by one of this process's threads."""
    while (table := Readings.objects.filter(owner=source.pk).first()) is None:
        with _guard:
            turn = _being_made.setdefault(source.pk, threading.Lock())
        # Inside a transaction this thread may hold the very lock that the other one needs to finish.
        with nullcontext() if connection.in_atomic_block else turn:
            source.reload()
            if not Readings.objects.filter(owner=source.pk).exists():
                _store(source, _made_from_file(source))
    return table


@transaction.atomic
def _store(source: Source, table: Readings) -> None:
    source.reload(lock=True)
    if source.version == table.edited_version and not Readings.objects.filter(owner=source.pk).exists():
        table.save_whole()


def _made_from_file(source: Source) -> Readings:
    if source.upload_id is None:
        raise InputError("", message("Readings can be added only to data that came from a table or from readings."))
    upload = Upload.named(source.workspace, source.block["file"])
    options = TableOptions.parse({key: source.block[key] for key in TableOptions.model_fields if key in source.block})
    made = rewritten(upload.read(), options, source.column_names)
    # With a time zone the stamps gain offsets, and the table is then not what that name stood for.
    takes_name = upload.is_generated and upload.readings_id is None and not options.timezone
    table = Readings(
        workspace_id=source.workspace_id,
        owner=source.pk,
        edited_version=source.version,
        former_name=upload.name if takes_name else "",
        header=made.header,
        options=made.options,
        is_utc=made.clock.is_utc,
        steady_offset=made.clock.steady_offset,
    )
    table.unsaved_chunks = [chunk for rows in made.rows() for chunk in Chunk.cut(rows)]
    table.count, table.size = table.check_limits([], table.unsaved_chunks)
    if made.was_reshaped:
        _require_same_totals(source, table)
    return table


def _require_same_totals(source: Source, table: Readings) -> None:
    """A list whose tags have stamps of their own may read differently once they share rows."""
    before = source.overview_of(source.block).figures
    try:
        after = source.overview_of(block_on(source, table, 0), table.csv(table.unsaved_chunks)).figures
    except InputError:
        after = {}
    if not all(math.isclose(total, after.get(key, math.nan), rel_tol=_SAME_TOTAL) for key, total in before.items()):
        text = message(
            "This file would give other totals as one table of readings. Export it with one row for each moment, or "
            "start anew from a batch."
        )
        raise InputError("file", text, "not_one_table")
