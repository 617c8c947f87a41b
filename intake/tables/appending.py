"""Add a batch of readings to a table. A reading is known by its time, so the same batch twice changes nothing."""

import csv
import datetime as dt
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from intake.document.base import Name, Number, Spec
from intake.document.files import SheetOptions, TableOptions
from intake.tables.clock import zone_over
from intake.tables.dates import FIRST_YEAR, LAST_YEAR
from intake.tables.findings import Findings
from intake.tables.limits import check_rows
from intake.tables.series import Series, read_series
from intake.tables.timed_table import open_timed_table, reading_columns
from modeling.messages import InputError, message

MAX_BATCH_ROWS = 50_000
_TIME_HEADER = "time"
_OPTIONS_OF_THE_ORIGINAL = {*SheetOptions.model_fields, "time", "time_of_day", "date_order"}
_WRITTEN_OPTIONS = {"time": _TIME_HEADER, "header_row": 1, "separator": "comma", "decimal_mark": "point"}
_ROWS_AT_ONCE = 50_000


Reading = Annotated[Number, Field(ge=-1e15, le=1e15)] | None


class Batch(Spec):
    """Readings in columns, named as in the stored table. Each has a value, or null, for each time."""

    time: list[dt.datetime] = Field(min_length=1, max_length=MAX_BATCH_ROWS, fail_fast=True)
    columns: dict[Name, Annotated[list[Reading], Field(fail_fast=True)]] = Field(min_length=1, max_length=100)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name, values in self.columns.items():
            if len(values) != len(self.time):
                text = message("Give one value for each of the {count} times.", count=len(self.time))
                raise InputError(f"columns.{name}", text)
        if len({time.tzinfo is None for time in self.time}) > 1:
            raise InputError("time", message("Give a UTC offset with every time, or with none."))
        for at, time in enumerate(self.time):
            if not FIRST_YEAR < time.year < LAST_YEAR:
                raise InputError(f"time[{at}]", message("The year is out of range."))
        return self


@dataclass(frozen=True)
class Appended:
    """`content` is the whole new table as CSV, or None if nothing changed."""

    content: bytes | None
    added: int
    changed: int


def options_for_written_table(block: Mapping[str, object]) -> dict[str, object]:
    """The block, set to read a table that this module wrote."""
    return {key: value for key, value in block.items() if key not in _OPTIONS_OF_THE_ORIGINAL} | _WRITTEN_OPTIONS


def first_table(batch: Batch) -> bytes:
    series = _series_of(batch)
    return _as_csv(list(batch.columns), series.take(np.argsort(series.steady, kind="stable")))


def append_batch(content: bytes, options: TableOptions, batch: Batch) -> Appended:
    """A new time adds a row. At a known time, each given value replaces the stored one."""
    table = open_timed_table(content, options, next(iter(batch.columns)))
    targets = [table.column(name, f"columns.{name}") for name in batch.columns]
    columns = sorted({*reading_columns(table, options), *targets})
    stored = read_series(table, options, columns, Findings())
    stored, new = _on_one_clock(stored, _series_of(batch), options.timezone)
    _, last_of_each = np.unique(new.steady[::-1], return_index=True)
    new = new.take(len(new.steady) - 1 - last_of_each)
    # On a local clock the autumn hour comes twice, so the stamps are not quite sorted.
    places = np.searchsorted(np.maximum.accumulate(stored.steady), new.steady)
    is_new = stored.steady[np.minimum(places, len(stored.steady) - 1)] != new.steady
    check_rows(len(stored.steady) + int(is_new.sum()))
    rows = places + np.cumsum(is_new) - is_new
    values = [np.insert(each, places[is_new], np.nan) for each in stored.values]
    differs = np.zeros(len(rows), bool)
    for target, given in zip(targets, new.values, strict=True):
        merged, known = values[columns.index(target)], ~np.isnan(given)
        differs |= known & (merged[rows] != given)
        merged[rows[known]] = given[known]
    added, changed = int(is_new.sum()), int((differs & ~is_new).sum())
    if not (added or changed):
        return Appended(None, 0, 0)
    steady = np.insert(stored.steady, places[is_new], new.steady[is_new])
    offsets = np.insert(stored.offsets, places[is_new], new.offsets[is_new])
    names = [table.names[column] for column in columns]
    return Appended(_as_csv(names, Series(steady, offsets, values, stored.is_utc)), added, changed)


def _series_of(batch: Batch) -> Series:
    offsets = np.array([(time.utcoffset() or dt.timedelta()).total_seconds() for time in batch.time], np.int32)
    local = np.array([time.replace(tzinfo=None) for time in batch.time], "M8[s]").astype(np.int64)
    values = [np.array(each, float) for each in batch.columns.values()]
    return Series(local - offsets, offsets, values, is_utc=batch.time[0].tzinfo is not None)


def _on_one_clock(stored: Series, new: Series, zone_name: str | None) -> tuple[Series, Series]:
    if stored.is_utc and not new.is_utc and zone_name:
        offsets = zone_over(zone_name, new.steady).offsets_of(new.steady)
        return stored, Series(new.steady - offsets, offsets.astype(np.int32), new.values, is_utc=True)
    if stored.is_utc != new.is_utc:
        text = message("Either these times or the stored ones lack UTC offsets. Set a time zone in the block.")
        raise InputError("time", text)
    if stored.is_utc:
        return stored, new
    return replace(stored, steady=stored.steady + stored.offsets, offsets=np.zeros_like(stored.offsets)), new


def _as_csv(names: list[str], series: Series) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([_TIME_HEADER, *names])
    for start in range(0, len(series.steady), _ROWS_AT_ONCE):
        part = series.take(slice(start, start + _ROWS_AT_ONCE))
        stamps = np.datetime_as_string(part.local).tolist()
        if part.is_utc:
            stamps = [stamp + _offset_text(offset) for stamp, offset in zip(stamps, part.offsets.tolist(), strict=True)]
        columns = [["" if math.isnan(value) else value for value in each.tolist()] for each in part.values]
        writer.writerows(zip(stamps, *columns, strict=True))
    return text.getvalue().encode()


def _offset_text(seconds: int) -> str:
    return f"{'-' if seconds < 0 else '+'}{abs(seconds) // 3600:02}:{abs(seconds) // 60 % 60:02}"
