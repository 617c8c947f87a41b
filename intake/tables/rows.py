"""A table's rows as they are written: each with its stamp, and the numbers that can be trusted."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from intake.document.files import TableOptions
from intake.tables.dates import ABSENT, DAY_S, StampColumn, Stamps, date_order_in
from intake.tables.day_sheets import joined, unswapped
from intake.tables.findings import Findings
from intake.tables.labels import Labels
from intake.tables.numbers import NumberColumn, is_missing
from intake.tables.states import state_in
from intake.tables.table import BETWEEN_TABLES, Collector, Table, second_table
from intake.tables.time_columns import notes_on_stamps, time_columns, value_columns
from intake.tables.units import price_unit_in, unit_in
from intake.tables.values.marks import at_fault, condemned, marks_of
from modeling.messages import InputError, message
from modeling.physics import Array, Mask

_FEW_ROWS = 0.01


@dataclass(frozen=True)
class WrittenRows:
    """The `columns` that share their stamps. `header` is that of the stamps; `offsets` are None if not written.

    A list may go on with other tags for `tail_s` after the last of these rows.
    """

    columns: list[int]
    values: list[Array]
    local: NDArray[np.int64]
    offsets: NDArray[np.int32] | None
    header: str
    at_start: bool
    notes: list[str]
    tail_s: int = 0


def read_rows(
    table: Table, options: TableOptions, columns: Sequence[int], findings: Findings, stopping: Collection[int] = ()
) -> Iterator[WrittenRows]:
    """One pass over the file for each column of stamps. With `gaps: zero`, an empty cell of `stopping` is zero."""
    for note in table.notes:
        findings.add("shape", 1, note)
    time, clock = time_columns(table, options)
    shared = (table.origin(time).column, None if clock is None else table.origin(clock).column)
    by_stamps: dict[tuple[int, int | None], dict[int | None, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column in columns:
        origin = table.origin(column)
        by_stamps[origin.stamps or shared][origin.label].append(column)
    for stamp_columns, by_label in by_stamps.items():
        read = _Pass(table, options, stamp_columns, [column for each in by_label.values() for column in each], findings)
        for label, together in by_label.items():
            yield read.rows(together, label, stopping)


class _Pass:
    def __init__(
        self,
        table: Table,
        options: TableOptions,
        stamps: tuple[int, int | None],
        columns: list[int],
        findings: Findings,
    ) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.written = written = table.written or table
        time, clock = stamps
        self.header = " ".join(written.names[column] for column in stamps if column is not None)
        dates = StampColumn("time", written.first_row, options.date_order or date_order_in(written.names[time]))
        times = StampColumn("time_of_day", written.first_row, "day-first", holds_clock=True)
        origins = [table.origin(column) for column in columns]
        self.numbers = {
            at: NumberColumn(written.names[at], written.first_row, takes_units=any(each.unit for each in origins))
            for at in {origin.column for origin in origins}
        }
        values = value_columns(written, stamps)
        self.marks = {at: marks_of(written, at, values) for at in self.numbers}
        self.labels = {mark: Labels() for mark in self.marks.values() if mark is not None}
        collectors: list[tuple[int, Collector]] = [(time, dates), *self.numbers.items(), *self.labels.items()]
        written.collect(collectors if clock is None else [*collectors, (clock, times)])
        days = unswapped(dates.stamps(), findings)
        self.stamps: Stamps = days if clock is None else joined(days, times.stamps(), findings)
        if (self.stamps.days == ABSENT).all():
            raise InputError("time", message("The column “{name}” holds no dates.", name=written.names[time]))

    def rows(self, columns: list[int], label: int | None, stopping: Collection[int]) -> WrittenRows:
        stamps = self.stamps
        own = np.ones(len(stamps.days), bool) if label is None else self.table.labels == label
        dated = own & (stamps.days != ABSENT)
        if not dated.any():
            raise InputError("time", message("The column “{name}” holds no dates.", name=self.header))
        moments = stamps.days.astype(np.int64) * DAY_S + np.maximum(stamps.seconds, 0)
        local, tail_s = moments[dated], int(moments.max() - moments[dated].max())
        values, undated = [], np.zeros(len(dated), bool)
        for column in columns:
            read = self._in_one_unit(column, dated)
            self._refuse_second_table(column, dated)
            states = self._read_states(column, read, column in stopping)
            undated |= own & ~dated & ~np.isnan(read)
            faulty = self._faulty(column, read, dated, states, column in stopping)[dated]
            read = read[dated]
            read[faulty] = np.nan
            blanks = int(np.isnan(read).sum())
            if self.options.gaps == "hold":
                order = slice(None, None, 1 if local[0] <= local[-1] else -1)
                read = carried_down(read[order], (faulty | ~np.isnan(read))[order])[order]
            elif self.options.gaps == "zero" and column in stopping:
                read[np.isnan(read) & ~faulty] = 0
            self._report_settled(column, blanks - int(np.isnan(read).sum()), len(read))
            values.append(read)
        _report_undated(undated, dated, self.written.first_row, self.findings)
        offsets = stamps.offsets[dated]
        given = offsets != ABSENT
        written = carried_down(offsets, given) if given.any() else None
        if written is not None:
            written[: given.argmax()] = offsets[given.argmax()]
        notes = notes_on_stamps(self.written)
        return WrittenRows(columns, values, local, written, self.header, stamps.at_start, notes, tail_s)

    def _report_settled(self, column: int, count: int, rows: int) -> None:
        name = self.table.names[column]
        if self.options.gaps == "hold":
            text = message("“{name}”: empty cells took the last value: {count}.", name=name, count=count)
        else:
            text = message("“{name}”: empty cells were read as zero: {count}.", name=name, count=count)
        self.findings.add("empty_cells", count, text, name, decisive=count == rows)

    def _in_one_unit(self, column: int, dated: Mask) -> Array:
        origin, name = self.table.origin(column), self.table.names[column]
        numbers = self.numbers[origin.column]
        read = self.written.values_of(numbers)
        if origin.unit is None:
            return read
        for unit, rows in numbers.units:
            if (rows := rows[dated[rows]]).size and unit.kind != origin.unit.kind:
                text = message(
                    "“{name}” mixes units of different quantities, as in row {row}.",
                    name=name,
                    row=self.written.first_row + int(rows[0]),
                )
                raise InputError("file", text)
            read[rows] *= unit.scale / origin.unit.scale
        self.findings.add("cell_units", 1, message("“{name}”: the unit was read from each cell.", name=name), name)
        return read

    def _read_states(self, column: int, read: Array, stops: bool) -> Mask:
        """Puts 1 and 0 for a run signal's words, and returns where they stand.

        In place of a flow or a power, “Off” may speak of the pump or of its meter, so `gaps` decides.
        """
        found, is_signal = np.zeros(len(read), bool), column in self.table.signals
        for text, pieces in self.numbers[self.table.origin(column).column].texts.items():
            if (state := state_in(text)) is None:
                continue
            if is_signal or (stops and not state and not is_missing(text)):
                rows = np.concatenate(pieces)
                read[rows], found[rows] = state if is_signal or self.options.gaps == "hold" else np.nan, True
        return found

    def _refuse_second_table(self, column: int, dated: Mask) -> None:
        """Exports that were pasted one under another may differ in their units, or in the order of their columns."""
        at = self.table.origin(column).column
        name = self.written.names[at]
        for text, pieces in self.numbers[at].texts.items():
            row = int(pieces[0][0])
            if self.table.labels is not None and self.table.labels[row] == BETWEEN_TABLES:
                continue
            if self.stamps.days[row] != ABSENT or not dated[row:].any():
                continue
            units = [unit_in(each) or price_unit_in(each) for each in (name, text)]
            sizes = {(unit.kind, unit.scale) for unit in units if unit}
            if len(sizes) > 1 or (text.strip() in self.written.names and not name.endswith(text.strip())):
                raise second_table(self.written.first_row + row, text, name)

    def _faulty(self, column: int, read: Array, dated: Mask, states: Mask, stops: bool) -> Mask:
        """Cells with an error's text, and values that the column of quality condemns."""
        at, name, rows = self.table.origin(column).column, self.table.names[column], int(dated.sum())
        unreadable = self.numbers[at].unreadable() & dated & ~states
        if unreadable.sum() > max(1, (dated & ~np.isnan(read)).sum()) and self.numbers[at].has_numbers_in_text:
            raise self.numbers[at].refusal()
        count, row = int(unreadable.sum()), self.written.first_row + int(unreadable.argmax())
        text = message(
            "“{name}”: cells with text in place of a number count as blank: {count}, the first in row {row}.",
            name=name,
            count=count,
            row=row,
        )
        self.findings.add_share("unreadable", count, rows, text, name)
        if (mark := self.marks[at]) is None or self.labels[mark].is_free_text:
            return unreadable
        marks, bad = self.written.names[mark], np.zeros(len(dated), bool)
        texts, codes = self.labels[mark].texts, self.labels[mark].codes()[dated]
        bad[dated] = condemned(marks, texts, codes, read[dated])
        zeros = np.zeros(len(dated), bool)
        if column not in self.table.signals:
            zeros[dated] = at_fault(marks, texts, codes) & ~bad[dated] & (read[dated] == 0)
        zeros &= self._are_lost(int(zeros.sum()), rows, name, marks, stops)
        count = int((bad & ~np.isnan(read)).sum())
        text = message(
            "“{name}”: readings that “{marks}” marks as bad count as missing: {count}.",
            name=name,
            marks=marks,
            count=count,
        )
        self.findings.add_share("bad_quality", count, rows, text, name)
        return unreadable | bad | zeros

    def _are_lost(self, count: int, rows: int, name: str, marks: str, stops: bool) -> bool:
        """Zeros beside a fault come from a failed meter or from a pump that tripped, so `gaps` decides."""
        if stops and not self.options.gaps and count > _FEW_ROWS * rows:
            text = message(
                "“{name}” is zero where “{marks}” shows a fault, in {count} rows. Say whether the meter failed and "
                "they are lost readings (fill), or the pump stood (zero).",
                name=name,
                marks=marks,
                count=count,
            )
            raise InputError("gaps", text, "ambiguous", ["fill", "zero"])
        are_lost = self.options.gaps != "zero"
        if are_lost:
            text = message(
                "“{name}”: zeros beside a fault in “{marks}” count as missing: {count}.",
                name=name,
                marks=marks,
                count=count,
            )
        else:
            text = message(
                "“{name}”: zeros beside a fault in “{marks}” were read as stops: {count}.",
                name=name,
                marks=marks,
                count=count,
            )
        self.findings.add_share("zeros_at_faults", count, rows, text, name)
        return are_lost


def carried_down(values: NDArray, given: Mask) -> NDArray:
    return values[np.maximum.accumulate(np.where(given, np.arange(len(given)), 0))]


def _report_undated(undated: Mask, dated: Mask, first_row: int, findings: Findings) -> None:
    count, row = int(undated.sum()), first_row + int(undated.argmax())
    if count > max(10, dated.sum() // 5):
        text = message("Many rows have no readable time stamp: {count}, the first is row {row}.", count=count, row=row)
        raise InputError("time", text)
    text = message(
        "Rows with no time stamp, such as totals, were left out: {count}, the first is row {row}.", count=count, row=row
    )
    findings.add("undated", count, text)
