"""A table's rows in the order of time: one for each moment, on a clock that never jumps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from intake.document.files import TableOptions
from intake.tables.clock import Seconds, Zone, zone_named_in, zone_over, zone_shown_by
from intake.tables.dates import ABSENT, DAY_S, StampColumn, Stamps, date_order_in
from intake.tables.findings import Findings
from intake.tables.table import Collector, Table
from intake.tables.time_columns import time_columns
from modeling.messages import InputError, message
from modeling.physics import Array, Mask
from modeling.simulation.calendar import clock_text


@dataclass(frozen=True)
class Series:
    """`steady` counts seconds evenly, and is UTC if `is_utc`. Adding `offsets` gives the local clock."""

    steady: Seconds
    offsets: NDArray[np.int32]
    values: list[Array]
    is_utc: bool = False

    @property
    def local(self) -> NDArray[np.datetime64]:
        return (self.steady + self.offsets).astype("M8[s]")

    def take(self, rows: NDArray | slice) -> "Series":
        return Series(self.steady[rows], self.offsets[rows], [each[rows] for each in self.values], self.is_utc)


def usual_step(seconds: Seconds) -> int:
    steps = np.abs(np.diff(seconds))
    steps = steps[steps > 0]
    return int(np.partition(steps, (len(steps) - 1) // 2)[(len(steps) - 1) // 2]) if len(steps) else 0


def read_series(table: Table, options: TableOptions, columns: Sequence[int], findings: Findings) -> Series:
    """The given columns against time. A cell with no number is NaN."""
    series, has_offsets = _read_rows(table, options, columns, findings)
    if series.steady[0] > series.steady[-1]:
        series = series.take(slice(None, None, -1))
        findings.add("reversed", 1, message("The rows ran from the newest to the oldest, and were turned round."))
    header_zone = zone_named_in(table.names[time_columns(table, options)[0]])
    if has_offsets or header_zone == "UTC":
        series = _from_written_offsets(series, options.timezone)
    else:
        series = _from_local_clock(series, options.timezone or header_zone, findings)
    series = _without_duplicates(_sorted(series, findings), findings)
    if len(series.steady) < 2:
        raise InputError("time", message("At least two rows with different time stamps are needed."))
    return series


def _read_rows(table: Table, options: TableOptions, columns: Sequence[int], findings: Findings) -> tuple[Series, bool]:
    """The rows that have a time stamp, as written; and whether the stamps carry their UTC offsets."""
    time, clock = time_columns(table, options)
    dates = StampColumn("time", table.first_row, options.date_order or date_order_in(table.names[time]))
    times = StampColumn("time_of_day", table.first_row, "day-first", holds_clock=True)
    numbers = [table.number_column(column) for column in columns]
    collectors: list[tuple[int, Collector]] = [(time, dates), *zip(columns, numbers, strict=True)]
    table.collect(collectors if clock is None else [*collectors, (clock, times)])
    stamps = dates.stamps() if clock is None else _joined(dates.stamps(), times.stamps())
    dated = stamps.days != ABSENT
    if not dated.any():
        raise InputError("time", message("The column “{name}” holds no dates.", name=table.names[time]))
    values, undated = [], np.zeros(len(dated), bool)
    while numbers:
        column = numbers.pop(0)
        read, unreadable = table.values_of(column), column.unreadable() & dated
        if unreadable.sum() > max(1, (~np.isnan(read)).sum()) and column.has_numbers_in_text:
            raise column.refusal()
        undated |= ~dated & ~np.isnan(read)
        values.append(read[dated])
        count, row = int(unreadable.sum()), table.first_row + int(unreadable.argmax())
        text = message(
            "“{name}”: cells with text in place of a number count as blank: {count}, the first in row {row}.",
            name=column.name,
            count=count,
            row=row,
        )
        findings.add("unreadable", count, text, column.name)
    _report_undated(undated, dated, table.first_row, findings)
    local = stamps.days[dated].astype(np.int64) * DAY_S + np.maximum(stamps.seconds[dated], 0)
    offsets = stamps.offsets[dated]
    given = offsets != ABSENT
    if given.any() and not given.all():
        offsets = offsets[np.maximum.accumulate(np.where(given, np.arange(len(given)), given.argmax()))]
    return Series(local, offsets if given.any() else np.zeros_like(offsets), values), bool(given.any())


def _joined(dates: Stamps, times: Stamps) -> Stamps:
    """A date that is written only on its day's first row carries down."""
    last_dated = np.maximum.accumulate(np.where(dates.days != ABSENT, np.arange(len(dates.days)), 0))
    return Stamps(np.where(times.seconds != ABSENT, dates.days[last_dated], ABSENT), times.seconds, times.offsets)


def _report_undated(undated: Mask, dated: Mask, first_row: int, findings: Findings) -> None:
    count, row = int(undated.sum()), first_row + int(undated.argmax())
    if count > max(10, dated.sum() // 5):
        text = message("Many rows have no readable time stamp: {count}, the first is row {row}.", count=count, row=row)
        raise InputError("time", text)
    text = message(
        "Rows with no time stamp, such as totals, were left out: {count}, the first is row {row}.", count=count, row=row
    )
    findings.add("undated", count, text)


def _from_written_offsets(series: Series, zone_name: str | None) -> Series:
    utc = series.steady - series.offsets
    offsets = zone_over(zone_name, utc).offsets_at(utc).astype(np.int32) if zone_name else series.offsets
    return Series(utc, offsets, series.values, is_utc=True)


def _from_local_clock(series: Series, zone_name: str | None, findings: Findings) -> Series:
    local, step = series.steady, usual_step(series.steady)
    # Some exports keep an empty row for the hour that the clock skips.
    read = local[np.logical_or.reduce([~np.isnan(values) for values in series.values])]
    zone: Zone | None = zone_over(zone_name, local) if zone_name else zone_shown_by(read, step)
    if zone is None:
        return series
    shown, contradicted = zone.evidence(read, step)
    if contradicted and not shown and step <= DAY_S // 24:
        text = message("The clock in the file does not change for summer time, so it was read as standard time.")
        findings.add("steady_clock", 1, text)
        standard = min(min(change.before, change.after) for change in zone.changes)
        return _from_written_offsets(replace(series, offsets=np.full(len(local), standard, np.int32)), zone.name)
    if step <= DAY_S // 24 and (skipped := zone.skipped(local)).any():
        series = series.take(~skipped)
    if shown:
        text = message("Clock changes for summer time were taken into account: {count}.", count=shown)
        findings.add("clock_changes", shown, text)
    offsets = zone.offsets_of(series.steady)
    return Series(series.steady - offsets, offsets.astype(np.int32), series.values, is_utc=zone_name is not None)


def _sorted(series: Series, findings: Findings) -> Series:
    backwards = int((np.diff(series.steady) < 0).sum())
    findings.add("unordered", backwards, message("Rows that were out of order were sorted by time."))
    return series.take(np.argsort(series.steady, kind="stable")) if backwards else series


def _without_duplicates(series: Series, findings: Findings) -> Series:
    is_first = np.diff(series.steady, prepend=series.steady[:1] - 1) > 0
    if is_first.all():
        return series
    firsts = np.flatnonzero(is_first)
    means, differ = [], np.zeros(len(firsts), bool)
    for values in series.values:
        low, high = np.fmin.reduceat(values, firsts), np.fmax.reduceat(values, firsts)
        known = np.maximum(np.add.reduceat(~np.isnan(values), firsts, dtype=np.int64), 1)
        means.append(np.where(high > low, np.add.reduceat(np.nan_to_num(values), firsts) / known, low))
        differ |= high > low
    stamp = clock_text(series.local[firsts[differ.argmax()]])
    if 2 * differ.sum() > len(firsts):
        text = message(
            "Most time stamps, such as {stamp}, stand on several rows with different values. Name the column with "
            "the time of day, or export one meter at a time.",
            stamp=stamp,
        )
        raise InputError("time_of_day", text)
    repeats, conflicts = len(is_first) - len(firsts), int(differ.sum())
    findings.add("duplicates", repeats, message("Rows that repeat a time stamp were merged: {count}.", count=repeats))
    text = message(
        "Repeated time stamps with different values were averaged: {count}, the first at {stamp}.",
        count=conflicts,
        stamp=stamp,
    )
    findings.add("conflicts", conflicts, text)
    return Series(series.steady[firsts], series.offsets[firsts], means, series.is_utc)
