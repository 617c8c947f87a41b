"""Add a batch to a table in memory. A reading is known by its time, so the same batch twice changes nothing.

The server does the same a chunk at a time, in `stations.readings`.
"""

from dataclasses import dataclass

from intake.document.files import TableOptions
from intake.readings.batch import MAX_BATCH_ROWS, Batch, Reading
from intake.readings.rows import Rows
from intake.readings.table import columns_of, first_table, options_for_written_table, rewritten
from intake.tables.limits import check_rows

__all__ = ["MAX_BATCH_ROWS", "Appended", "Batch", "Reading", "append_batch", "first_table", "options_for_written_table"]


@dataclass(frozen=True)
class Appended:
    """`content` is the whole new table as CSV, or None if nothing changed."""

    content: bytes | None
    added: int
    changed: int


def append_batch(content: bytes, options: TableOptions, batch: Batch) -> Appended:
    """A new time adds a row. At a known time, each given value replaces the stored one."""
    table = rewritten(content, options, list(batch.columns))
    stored = Rows.joined(table.rows())
    new, _ = table.clock.placed(batch.time, columns_of(batch, table.header), stored.between)
    rows, touched = stored.merged(new)
    check_rows(len(rows))
    added = len(rows) - len(stored)
    return Appended(table.header.encode() + rows.text() if len(touched) else None, added, len(touched) - added)
