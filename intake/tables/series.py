"""A table's rows in the order of time: one for each moment, on a clock that never jumps."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from intake.document.files import TableOptions
from intake.tables.clock import Seconds, Zone, offset_named_in, zone_named_in, zone_over, zone_shown_by
from intake.tables.columns import has_word
from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.rows import WrittenRows, read_rows
from intake.tables.table import Table
from intake.tables.time_columns import says_end, title_says_end
from modeling.messages import InputError, message
from modeling.physics import Array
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
    """The given columns against every stamp that one of them has. A cell with no number is NaN."""
    read = read_parts(table, options, list(dict.fromkeys(columns)), findings)
    parts = [(rows.columns, part) for rows, part, _ in read]
    steady, firsts = np.unique(np.concatenate([part.steady for _, part in parts]), return_index=True)
    values = {column: np.full(len(steady), np.nan) for column in columns}
    for own, part in parts:
        for column, each in zip(own, part.values, strict=True):
            values[column][np.searchsorted(steady, part.steady)] = each
    offsets = np.concatenate([part.offsets for _, part in parts])[firsts]
    return Series(steady, offsets, [values[column] for column in columns], parts[0][1].is_utc)


def read_parts(
    table: Table, options: TableOptions, columns: Sequence[int], findings: Findings, stopping: Collection[int] = ()
) -> Iterator[tuple[WrittenRows, Series, str]]:
    """The rows of columns that share their stamps, their series, and which end of its interval a stamp marks."""
    for rows in read_rows(table, options, columns, findings, stopping):
        stamp_at = "start" if rows.at_start else options.stamp_at
        if not rows.at_start and "stamp_at" not in options.model_fields_set and _ends_intervals(rows, findings):
            stamp_at = "end"
        yield rows, _in_order(rows, options.timezone, findings), stamp_at


def _ends_intervals(rows: WrittenRows, findings: Findings) -> bool:
    header = rows.header if says_end(rows.header) else next(filter(title_says_end, rows.notes), None)
    if header:
        text = message("By the header “{name}”, a stamp marks the end of its interval.", name=header[:150])
        findings.add("stamps_end", 1, text)
        return True
    first, last = rows.local.min(), rows.local.max()
    if not last % DAY_S and 0 < first % DAY_S <= HOUR_S and first % DAY_S == usual_step(rows.local):
        text = message(
            "The stamps run from one step past midnight to midnight, as when each ends its interval. They were read "
            "as starts; if they are ends, say so (stamp_at)."
        )
        findings.add("stamps_may_end", 1, text)
    return False


def _in_order(rows: WrittenRows, zone_name: str | None, findings: Findings) -> Series:
    series = Series(
        rows.local, np.zeros(len(rows.local), np.int32) if rows.offsets is None else rows.offsets, rows.values
    )
    if series.steady[0] > series.steady[-1]:
        series = series.take(slice(None, None, -1))
        findings.add("reversed", 1, message("The rows ran from the newest to the oldest, and were turned round."))
    # What a title says of the zone does not hold for a column that calls itself local.
    texts = [rows.header, *(() if has_word(rows.header, r"local\w*|lokal\w*|местн\w+") else rows.notes)]
    stated = next((text for text in texts if zone_named_in(text) or offset_named_in(text) is not None), "")
    header_zone, offset = zone_named_in(stated), offset_named_in(stated)
    if rows.offsets is not None and (rows.offsets.any() or zone_name):
        series = _from_written_offsets(series, zone_name)
    elif header_zone == "UTC" or rows.offsets is not None:
        series = _from_written_offsets(series, zone_name)
        if zone_name:
            text = message("The stamps are in UTC, and were moved to the clock of {zone}.", zone=zone_name)
        else:
            text = message("The stamps are in UTC. Give the time zone if the station's clock differs.")
        findings.add("utc", int(zone_name != "UTC"), text)
    elif offset is not None and zone_name and not zone_shown_by(series.steady, usual_step(series.steady)):
        series = _from_written_offsets(replace(series, offsets=series.offsets + offset), zone_name)
    else:
        series = _from_local_clock(series, zone_name or header_zone, findings)
    returns = series.local[1:][np.diff(series.steady) < -np.ptp(series.steady) / 2]
    starts_again = returns[0] if 0 < 10 * len(returns) < len(series.steady) else None
    series = _without_duplicates(_sorted(series, findings), findings, starts_again)
    if len(series.steady) < 2:
        raise InputError("time", message("At least two rows with different time stamps are needed."))
    return series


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


def _without_duplicates(series: Series, findings: Findings, starts_again: np.datetime64 | None) -> Series:
    """`starts_again` is the time to which the rows, as written, went back."""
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
    if 2 * differ.sum() > len(firsts) and starts_again is not None:
        text = message(
            "Further down the rows start again from {stamp} with other values, as when several meters are exported "
            "one under another. Give each its own header row with the meter's name, or put them side by side.",
            stamp=clock_text(starts_again),
        )
        raise InputError("file", text)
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
    findings.add_share("conflicts", conflicts, len(firsts), text)
    return Series(series.steady[firsts], series.offsets[firsts], means, series.is_utc)
