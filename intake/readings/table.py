"""The CSV in which readings are kept, and turning a user's table into it."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from intake.document.files import SheetOptions, TableOptions
from intake.readings.batch import Batch
from intake.readings.clock import Clock, local_keys, second_passes, seconds_of
from intake.readings.rows import Rows
from intake.tables.clock import zone_over
from intake.tables.findings import Findings
from intake.tables.formulas import as_text
from intake.tables.series import Series, read_series
from intake.tables.table import Table, open_table
from intake.tables.time_columns import signal_columns, time_columns
from intake.tables.timed_table import open_timed_table, reading_columns
from modeling.messages import InputError, message
from modeling.physics import Array

_TIME_HEADER = "time"
_OPTIONS_OF_THE_ORIGINAL = {*SheetOptions.model_fields, "time", "time_of_day", "date_order", "where"}
_WRITTEN_SHEET = {"header_row": 1, "separator": "comma", "decimal_mark": "point"}
_ROWS_AT_ONCE = 50_000


def options_for_written_table(block: Mapping[str, object]) -> dict[str, object]:
    """The block, set to read a table that this module wrote."""
    kept = {key: value for key, value in block.items() if key not in _OPTIONS_OF_THE_ORIGINAL}
    return kept | {"time": _TIME_HEADER} | _WRITTEN_SHEET


def header_line(names: Sequence[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow([_TIME_HEADER, *map(as_text, names)])
    return text.getvalue()


def header_table(header: str) -> Table:
    """A table with this header, to look up columns in."""
    row = "2000-01-01T00:00:00" + ",1" * (len(next(csv.reader([header]))) - 1) + "\n"
    return open_table((header + row * 3).encode(), SheetOptions.parse(_WRITTEN_SHEET | {"encoding": "utf-8"}))


def columns_of(batch: Batch, header: str) -> list[Array | None]:
    """The batch's values under each column of the table, or None where it has none."""
    table = header_table(header)
    given: dict[int, Array] = {}
    for name, values in batch.columns.items():
        column = _column_for(table, name)
        if column == 0 or column in given:
            text = message("The column “{name}” is given twice.", name=table.names[column])
            raise InputError(f"columns.{name}", text)
        given[column] = np.array(values, float)
    return [given.get(column) for column in range(1, len(table.names))]


def _column_for(table: Table, name: str) -> int:
    try:
        return table.column(name, f"columns.{name}")
    except InputError as error:
        if error.problems[0].code != "unknown_column":
            raise
    names = table.names[1:]
    text = message(
        "The table has no column “{name}”. The nearest are: {nearest}. To add one, download the readings, add its "
        "heading, and use that file in their place.",
        name=name,
        nearest=get_close_matches(name, names, n=5, cutoff=0),
    )
    raise InputError(f"columns.{name}", text, "unknown_column", names)


def first_table(batch: Batch) -> bytes:
    local, offsets = seconds_of(batch.time)
    steady = local if offsets is None else local - offsets
    rows = Rows.written(steady, local, offsets, [np.array(values, float) for values in batch.columns.values()])
    return header_line(list(batch.columns)).encode() + rows[np.argsort(steady, kind="stable")].text()


@dataclass(frozen=True)
class Rewritten:
    """A user's table as readings. `options` say what only its header said; `was_reshaped` if it was not wide."""

    header: str
    clock: Clock
    series: Series
    options: dict[str, str]
    was_reshaped: bool

    def rows(self) -> Iterator[Rows]:
        series = self.series
        local = series.steady + series.offsets
        keys = series.steady if series.is_utc else local_keys(local, second_passes(local))
        for start in range(0, len(keys), _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            offsets = series.offsets[part] if series.is_utc else None
            yield Rows.written(keys[part], local[part], offsets, [values[part] for values in series.values])


def rewritten(content: bytes, options: TableOptions, needed: Sequence[str]) -> Rewritten:
    """Keeps the `needed` columns, all others of numbers, and named ones that are still empty."""
    table = open_timed_table(content, options, next(iter(needed), None))
    stamps, names = time_columns(table, options), list(table.names)
    empty = [at for at, name in enumerate(names) if not (table.sample_of(at) or name.startswith("#") or at in stamps)]
    wanted = {name: table.column(name, f"columns.{name}") for name in needed}
    for name, column in wanted.items():
        if not _has_header(table, name):
            names[column] = f"{name} {names[column]}"
    columns, findings = sorted({*reading_columns(table, options), *empty, *wanted.values()}), Findings()
    series = read_series(replace(table, signals=frozenset(signal_columns(table))), options, columns, findings)
    found = {finding.code for finding in findings.found}
    standard = None
    if "steady_clock" in found and options.timezone:
        standard = min(min(each.before, each.after) for each in zone_over(options.timezone, series.steady).changes)
    return Rewritten(
        header_line([names[column] for column in columns]),
        Clock(series.is_utc, options.timezone, standard),
        series,
        {"stamp_at": "end"} if "stamps_end" in found else {},
        table.written is not None,
    )


def _has_header(table: Table, name: str) -> bool:
    """False for a name that only the cells of a list give."""
    with suppress(InputError):
        return replace(table, aliases={}, written=None).column(name, "") >= 0
    return False
