"""Adding and deleting readings. A change is planned and checked with no lock, and then written in a moment."""

import datetime as dt
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import ProtectedError, Q
from django.utils import timezone

from accounts import context
from accounts.models import Change
from intake.readings.batch import Batch
from intake.readings.rows import Rows
from intake.readings.table import columns_of
from modeling.messages import InputError, Message, message
from stations.models import Chunk, Readings, Upload
from stations.models.source import Source
from stations.overviews import Overview
from stations.readings.selection import Selection
from stations.readings.starting import block_on, clock_of, stored_readings_of

SHORT_TABLE_ROWS = 1000
_NEIGHBOURS = 100
_ONE_LINE_OF_HISTORY = dt.timedelta(days=1)


@dataclass
class Edit:
    """The chunks `new` take the place of `old`. `batch` holds the rows that were sent, `period` those deleted."""

    old: list[Chunk] = field(default_factory=list)
    new: list[Chunk] = field(default_factory=list)
    added: int = 0
    changed: int = 0
    deleted: int = 0
    batch: Rows | None = None
    period: str = ""
    notes: Sequence[Message] = ()


def append_readings(source: Source, batch: Batch) -> Edit:
    """A new time adds a row. At a known time, each given value replaces the stored one."""

    def plan(table: Readings) -> Edit:
        columns = columns_of(batch, table.header)
        clock = clock_of(source, table)
        rows, notes = clock.placed(batch.time, columns, table.rows_between)
        edit, done = Edit(batch=rows, notes=notes + clock.strays(rows, *table.ends())), 0
        for chunk in table.chunks_between(int(rows.keys[0]), int(rows.keys[-1])):
            start, stop = np.searchsorted(rows.keys, [chunk.first, chunk.last + 1]).tolist()
            _insert(edit, rows[done:start])
            _merge(edit, chunk, rows[start:stop])
            done = stop
        _insert(edit, rows[done:])
        return edit

    return _carry_out(source, plan)


def _insert(edit: Edit, rows: Rows) -> None:
    edit.new += Chunk.cut(rows)
    edit.added += len(rows)


def _merge(edit: Edit, chunk: Chunk, rows: Rows) -> None:
    if not len(rows):
        return
    merged, touched = chunk.rows.merged(rows)
    if len(touched):
        # Corrections come back to the same place, and the next one then copies only the small piece in the middle.
        start, stop = np.searchsorted(merged.keys, [touched[0], touched[-1] + 1]).tolist()
        edit.old.append(chunk)
        edit.new += Chunk.cut(merged[:start], merged[start:stop], merged[stop:])
        edit.added += len(merged) - chunk.count
        edit.changed += len(touched) - (len(merged) - chunk.count)


def delete_readings(source: Source, **span: Any) -> Edit:
    """`span` is as `Selection.of` takes it."""

    def plan(table: Readings) -> Edit:
        chosen = Selection.of(source, table, **span)
        if not chosen.count:
            return Edit()
        if table.count - chosen.count < 2:
            raise InputError(
                "", message("At least two rows must stay. To be rid of all, delete the whole log or profile.")
            )
        kept = Chunk.cut(*(rest for _, _, rest in chosen.parts if rest))
        return Edit([chunk for chunk, _, _ in chosen.parts], kept, deleted=chosen.count, period=chosen.period)

    return _carry_out(source, plan)


def _carry_out(source: Source, plan: Callable[[Readings], Edit]) -> Edit:
    while True:
        table = stored_readings_of(source)
        planned_on, edit = (source.version, table.revision), plan(table)
        table.check_limits(edit.old, edit.new)
        overview = None
        try:
            overview = _checked(source, table, edit) if edit.old or edit.new else None
        except InputError as error:
            # A question is for a person to answer, and the readings must not be lost meanwhile.
            if not edit.deleted and error.problems[0].code != "ambiguous":
                raise
            edit.notes = [*edit.notes, error.problems[0].message]
        with transaction.atomic():
            source.reload(lock=True)
            if (now := Readings.locked(pk=table.pk, owner=source.pk)) is None:
                continue  # Somebody has given the source another file.
            # Tidying joins chunks without making a revision, so the old ones must still be there too.
            if (source.version, now.revision) != planned_on or not now.still_has(edit.old):
                edit, overview = plan(now), None
            if edit.old or edit.new:
                _write(source, now, edit, overview)
            return edit


def _checked(source: Source, table: Readings, edit: Edit) -> Overview | None:
    """Raises if the edit makes readable data unreadable. A short table is read whole, which gives its new overview.

    A long one is read whole only if the batch spoils its neighbours, as a wrong sign or unit does.
    """
    block = block_on(source, table, table.revision + 1)

    def read(before: Callable[[], bytes], after: bytes) -> Overview | None:
        try:
            return source.overview_of(block, after)
        except InputError as error:
            try:
                source.overview_of(block, before())
            except InputError:
                return None
            raise error from None

    def read_whole() -> Overview | None:
        chunks, gone = table.chunks_between(), {chunk.first for chunk in edit.old}
        after = [*(chunk for chunk in chunks if chunk.first not in gone), *edit.new]
        return read(lambda: table.csv(chunks), table.csv(sorted(after, key=lambda chunk: chunk.first)))

    if table.count <= SHORT_TABLE_ROWS:
        return read_whole()
    if edit.batch is not None:
        near, header = table.rows_near(int(edit.batch.keys[0]), _NEIGHBOURS), table.header.encode()
        try:
            read(lambda: header + near.text(), header + near.merged(edit.batch)[0].text())
        except InputError:
            return read_whole()
    return None


def _write(source: Source, table: Readings, edit: Edit, overview: Overview | None) -> None:
    """The source moves on to the new revision. The earlier upload goes if the table can stand in for it."""
    earlier, source.block = source.upload_id, block_on(source, table, table.revision + 1)
    table.replace(edit.old, edit.new)
    # Neither row is saved in the usual way, which would write three lines of history for each batch.
    (source.upload,) = Upload.objects.bulk_create([Upload.at(table, table.revision)])
    source.version, source.updated_at = source.version + 1, timezone.now()
    changed = ["block", "upload", "version", "updated_at", *(source.set_overview(overview) if overview else ())]
    source.own_row().update(**{name: getattr(source, name) for name in changed})
    with suppress(ProtectedError):
        Upload.objects.filter(Q(readings=table) | Q(name=table.former_name), pk=earlier).delete()
    _record(source, edit)


def _record(source: Source, edit: Edit) -> None:
    """Every deletion gets a line in the history, and one sender's batches a line a day."""
    line = {"workspace_id": source.workspace_id, "actor": context.actor.get(), "object_id": source.pk}
    if edit.deleted:
        name = f"{source.name[:140]}: {edit.period}"
        Change.objects.create(**line, action=Change.Action.DELETED, object_type="stations.readings", object_name=name)
        return
    recent = Change.objects.filter(**line, at__gt=timezone.now() - _ONE_LINE_OF_HISTORY)
    if ["upload"] not in recent.values_list("fields", flat=True):
        Change.record(source, Change.Action.CHANGED, ["upload"])
