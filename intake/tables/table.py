"""Open a file as tables, and read their columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import chain, islice
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from intake.document.files import SheetOptions
from intake.tables.cells import Piece, is_date, is_value
from intake.tables.layout import Layout, Rows, find_layout
from intake.tables.limits import MAX_POINT_ROWS, MAX_ROWS, MAX_VALUES_READ, check_bytes, check_cells, check_rows
from intake.tables.numbers import NumberColumn, is_number
from intake.tables.text import TextSheet, lines_in_cells
from intake.tables.units import Unit, words
from intake.tables.workbook import is_workbook, workbook_sheets
from modeling.messages import InputError, Message, message

_SAMPLE_ROWS = 200
_SHOWN_CELL = 60
BETWEEN_TABLES = -2
"""The label of the titles and headers between stacked tables, which reshaping has dealt with."""


class Sheet(Protocol):
    name: str
    separator: str | None

    def rows(self) -> Iterator[list[str]]: ...

    def pieces(self, skipped_rows: int) -> Iterator[Piece]: ...


class Collector(Protocol):
    def add(self, cells: Sequence[str]) -> object: ...


class _TextColumn:
    def __init__(self) -> None:
        self.cells: list[str] = []

    def add(self, cells: Sequence[str]) -> None:
        self.cells += map(str.strip, cells)


@dataclass(frozen=True)
class Origin:
    """Where a reshaped table's column is written: its own columns of stamps, its rows' label, its cells' unit."""

    column: int
    stamps: tuple[int, int | None] | None = None
    label: int | None = None
    unit: Unit | None = None


@dataclass(frozen=True)
class Table:
    """One sheet with its header found. `sample` holds the first rows of data; the rest are read on demand.

    A reshaped table is a view of the `written` one, whose rows carry `labels`. `notes` say what was done.
    In the columns of `signals`, words such as ON and OFF are 1 and 0.
    """

    sheet: Sheet
    layout: Layout
    sample: Rows
    decimal_mark: str | None
    written: "Table | None" = None
    origins: tuple[Origin, ...] = ()
    labels: NDArray[np.int32] | None = None
    aliases: Mapping[str, int] = field(default_factory=dict)
    notes: tuple[Message, ...] = ()
    signals: frozenset[int] = frozenset()

    def origin(self, column: int) -> Origin:
        return self.origins[column] if self.origins else Origin(column)

    def made_from(self, name: str) -> list[int]:
        """The columns into which the written column of that name was split."""
        fits = _fitting(name, self.written.names) if self.written and name not in self.names else []
        return [at for at, origin in enumerate(self.origins) if [origin.column] == fits]

    def which_of(self, columns: Sequence[int], field: str) -> InputError:
        names = [self.names[column] for column in columns]
        text = message("Several columns could be meant: {names}. Say which column to read.", names=names[:20])
        return InputError(field, text, "ambiguous", names)

    @property
    def names(self) -> list[str]:
        return self.layout.names

    @property
    def first_row(self) -> int:
        """The number of the first row of data, as a spreadsheet counts."""
        return self.layout.first_data + 1

    def head(self, count: int) -> Rows:
        """The first rows for a preview: as wide as the header, with long cells cut short."""
        rows = islice((row for row in self.sample if any(row)), count)
        return [[cell[:_SHOWN_CELL] for cell in (row + [""] * len(self.names))[: len(self.names)]] for row in rows]

    def sample_of(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row) and row[column].strip()]

    def column(self, name: str, field: str) -> int:
        """The column of that name. Letter case, spacing and the unit may differ if one column fits."""
        columns = list(self.aliases.values())
        tagged = list({columns[at] for at in _fitting(name, list(self.aliases))})
        for fits in (_fitting(name, self.names), tagged, split := self.made_from(name)):
            if len(fits) == 1:
                return fits[0]
        if split:
            raise self.which_of(split, field)
        nearest = get_close_matches(name, self.names, n=5, cutoff=0)
        text = message("The table has no column “{name}”. The nearest are: {nearest}.", name=name, nearest=nearest)
        raise InputError(field, text, "unknown_column", self.names)

    def collect(self, collectors: Sequence[tuple[int, Collector]], max_rows: int = MAX_ROWS) -> None:
        """Hand each collector its column, a piece at a time, so that the text is never held whole."""
        count = 0
        for piece in self.sheet.pieces(self.layout.first_data):
            self._check_width(piece, count)
            count += len(piece[0])
            check_rows(count, max_rows)
            check_cells(count * len(collectors), MAX_VALUES_READ)
            for column, collector in collectors:
                collector.add(piece[column] if column < len(piece) else [""] * len(piece[0]))

    def _check_width(self, piece: Piece, rows_before: int) -> None:
        """A decimal comma in a comma-separated file splits its number in two, and the first half looks right."""
        width = self.layout.header_width
        if self.sheet.separator not in {",", " "} or not 0 < width < len(piece):
            return
        for at, cell in enumerate(piece[width]):
            if cell and is_value(cell) and is_value(piece[0][at]):
                text = message(
                    "Row {row} has more cells than the header. If the separator also stands inside numbers or dates, "
                    "save the file with semicolons.",
                    row=self.first_row + rows_before + at,
                )
                raise InputError("file", text)

    def number_column(self, column: int) -> NumberColumn:
        return NumberColumn(self.names[column], self.first_row)

    def values_of(self, column: NumberColumn) -> NDArray[np.float64]:
        return column.values(self.decimal_mark, self._marks_in_sample or self._marks_by_custom(column))

    def _marks_by_custom(self, column: NumberColumn) -> set[str]:
        """A separator comes with its decimal mark. Beside 987, though, 1,234 looks like thousands whatever it is."""
        separator = self.sheet.separator
        mark = "," if separator == ";" else "."
        if column.doubtful_marks != {mark} or separator is None or (column.has_whole_numbers and separator != ","):
            return set()
        # Pasted cells have tabs in every country; dotted dates come from those where 1.234 is a thousand.
        has_dotted_dates = any(is_date(cell) and cell.count(".") > 1 for row in self.sample[:5] for cell in row)
        return set() if separator == "\t" and has_dotted_dates else {mark}

    @cached_property
    def _marks_in_sample(self) -> set[str]:
        return NumberColumn().add(list(filter(is_number, chain.from_iterable(self.sample[:50])))).marks_seen

    def read_cells(self, columns: Sequence[int]) -> list[list[str]]:
        """Whole columns of a short table, such as a pump's points."""
        texts = [_TextColumn() for _ in columns]
        self.collect(list(zip(columns, texts, strict=True)), MAX_POINT_ROWS)
        return [text.cells for text in texts]

    def read_numbers(self, columns: Sequence[int]) -> list[NDArray[np.float64]]:
        """As `read_cells`, with NaN where a cell holds no number."""
        cells = zip(columns, self.read_cells(columns), strict=True)
        return [self.values_of(self.number_column(column).add(texts)) for column, texts in cells]


def _fitting(name: str, names: list[str]) -> list[int]:
    """The names that fit best: to the letter, by their words, without their unit, by their start, or by their unit."""
    if name in names:
        return [names.index(name)]
    wanted, spelled = words(name), [words(each) for each in names]
    return (
        [at for at, each in enumerate(spelled) if each == wanted]
        or [at for at, each in enumerate(names) if words(re.sub(r"\([^()]*\)$", "", each)) == wanted]
        or [at for at, each in enumerate(spelled) if wanted and each[: len(wanted)] == wanted]
        or [at for at, each in enumerate(names) if each.endswith(f"({name})")]
    )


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
        if is_packed := lines_in_cells(sample):
            sheet = TextSheet.of_cells(sheet.name, sheet.rows(), options.separator)
            sample = list(islice(sheet.rows(), _SAMPLE_ROWS + (options.header_row or 0)))
        if layout := find_layout(sample, options.header_row):
            notes = (message("Each line was saved as one cell, and was split into its columns."),) * is_packed
            tables[sheet.name] = Table(sheet, layout, sample[layout.first_data :], options.decimal_mark, notes=notes)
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


def second_table(row: int, header: str, above: str) -> InputError:
    text = message(
        "Row {row} starts another table, with “{name}” under “{above}”. Put the tables side by side, or give them "
        "the same columns and units.",
        row=row,
        name=header[:_SHOWN_CELL],
        above=above,
    )
    return InputError("file", text)


def only_table(tables: Mapping[str, Table]) -> Table:
    if len(tables) > 1:
        text = message("Several sheets hold data: {names}. Say which sheet to read.", names=list(tables))
        raise InputError("sheet", text, "ambiguous", list(tables))
    return next(iter(tables.values()))


def open_table(content: bytes, options: SheetOptions | None = None) -> Table:
    return only_table(open_tables(content, options))
