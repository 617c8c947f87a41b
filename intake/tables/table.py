"""Open a file as tables, and read their columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import chain, islice
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from intake.document.files import SheetOptions
from intake.tables.cells import is_value
from intake.tables.layout import Layout, Rows, find_layout
from intake.tables.limits import MAX_POINT_ROWS, MAX_VALUES_READ, check_bytes, check_cells, check_rows
from intake.tables.numbers import NumberColumn
from intake.tables.text import TextSheet
from intake.tables.units import words
from intake.tables.workbook import is_workbook, workbook_sheets
from modeling.messages import InputError, message

_SAMPLE_ROWS = 200
_CELLS_AT_ONCE = 100_000


class Sheet(Protocol):
    name: str
    separator: str | None

    def rows(self) -> Iterator[list[str]]: ...


class Collector(Protocol):
    def add(self, cells: list[str]) -> object: ...


@dataclass(frozen=True)
class Table:
    """One sheet with its header found. `sample` holds the first rows of data; the rest are read on demand."""

    sheet: Sheet
    layout: Layout
    sample: Rows
    decimal_mark: str | None

    @property
    def names(self) -> list[str]:
        return self.layout.names

    @property
    def first_row(self) -> int:
        """The number of the first row of data, as a spreadsheet counts."""
        return self.layout.first_data + 1

    def sample_of(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row) and row[column].strip()]

    def column(self, name: str, field: str) -> int:
        """The column of that name. Letter case, spacing and the unit may differ if one column fits."""
        if name in self.names:
            return self.names.index(name)
        wanted = words(name)
        spelled = [words(each) for each in self.names]
        for fits in (
            [at for at, each in enumerate(spelled) if each == wanted],
            [at for at, each in enumerate(spelled) if wanted and each[: len(wanted)] == wanted],
        ):
            if len(fits) == 1:
                return fits[0]
        nearest = get_close_matches(name, self.names, n=5, cutoff=0)
        text = message("The table has no column “{name}”. The nearest are: {nearest}.", name=name, nearest=nearest)
        raise InputError(field, text, "unknown_column", self.names)

    def collect(self, collectors: Sequence[tuple[int, Collector]]) -> None:
        """Hand each collector its column, a piece at a time, so that the text is never held whole."""
        rows = islice(self.sheet.rows(), self.layout.first_data, None)
        count = 0
        while piece := list(islice(rows, max(1000, _CELLS_AT_ONCE // len(self.names)))):
            self._check_width(piece, count)
            count += len(piece)
            check_rows(count)
            check_cells(count * len(collectors), MAX_VALUES_READ)
            for column, collector in collectors:
                collector.add([row[column] if column < len(row) else "" for row in piece])

    def _check_width(self, piece: Rows, rows_before: int) -> None:
        """A decimal comma in a comma-separated file splits its number in two, and the first half looks right."""
        width = self.layout.header_width
        if self.sheet.separator not in {",", " "} or not width or max(map(len, piece)) <= width:
            return
        for at, row in enumerate(piece):
            if any(map(is_value, row[width:])) and is_value(row[0]):
                text = message(
                    "Row {row} has more cells than the header. If the separator also stands inside numbers or dates, "
                    "save the file with semicolons.",
                    row=self.first_row + rows_before + at,
                )
                raise InputError("file", text)

    def number_column(self, column: int) -> NumberColumn:
        return NumberColumn(self.names[column], self.first_row)

    def values_of(self, column: NumberColumn) -> NDArray[np.float64]:
        return column.values(self.decimal_mark, self._marks_in_sample)

    @cached_property
    def _marks_in_sample(self) -> set[str]:
        seen = NumberColumn().add(list(chain.from_iterable(self.sample[:50]))).marks_seen
        return seen or ({"."} if self.sheet.separator in {",", " "} else set())

    def read_cells(self, columns: Sequence[int]) -> list[list[str]]:
        """Whole columns of a short table, such as a pump's points."""
        rows = list(islice(self.sheet.rows(), self.layout.first_data, self.layout.first_data + MAX_POINT_ROWS + 1))
        check_rows(len(rows), MAX_POINT_ROWS)
        self._check_width(rows or [[]], 0)
        return [[row[column].strip() if column < len(row) else "" for row in rows] for column in columns]

    def read_numbers(self, columns: Sequence[int]) -> list[NDArray[np.float64]]:
        """As `read_cells`, with NaN where a cell holds no number."""
        cells = zip(columns, self.read_cells(columns), strict=True)
        return [self.values_of(self.number_column(column).add(texts)) for column, texts in cells]


def open_tables(content: bytes, options: SheetOptions | None = None) -> Mapping[str, Table]:
    """The file's tables by sheet name: every sheet that holds numbers, or the one that the options name."""
    options = options or SheetOptions()
    check_bytes(len(content))
    sheets: Sequence[Sheet]
    if is_workbook(content):
        sheets = _chosen(workbook_sheets(content), options.sheet)
    else:
        sheets = [TextSheet(content, options.encoding, options.separator)]
    tables = {}
    for sheet in sheets:
        sample = list(islice(sheet.rows(), _SAMPLE_ROWS + (options.header_row or 0)))
        if layout := find_layout(sample, options.header_row):
            tables[sheet.name] = Table(sheet, layout, sample[layout.first_data :], options.decimal_mark)
    if not tables:
        raise InputError("file", message("The file holds no table of numbers."))
    return tables


def _chosen(sheets: Sequence[Sheet], name: str | None) -> Sequence[Sheet]:
    if name is None:
        return sheets
    names = [sheet.name for sheet in sheets]
    fitting = [sheet for sheet in sheets if sheet.name.strip().casefold() == name.strip().casefold()]
    if not fitting:
        text = message("The workbook has no sheet “{name}”. It has: {names}.", name=name, names=names)
        raise InputError("sheet", text, "unknown_sheet", names)
    return fitting


def only_table(tables: Mapping[str, Table]) -> Table:
    if len(tables) > 1:
        text = message("Several sheets hold data: {names}. Say which sheet to read.", names=list(tables))
        raise InputError("sheet", text, "ambiguous", list(tables))
    return next(iter(tables.values()))


def open_table(content: bytes, options: SheetOptions | None = None) -> Table:
    return only_table(open_tables(content, options))
