"""A stamp that is spread over columns of numbers: year, month and day, or an hour and its minute or interval."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from intake.tables.cells import Piece
from intake.tables.labels import Labels
from intake.tables.layout import distinct_names
from intake.tables.table import Sheet, Table
from intake.tables.time_columns import date_columns, mostly
from intake.tables.units import words
from modeling.messages import message

_YEAR = r"year|yr|yyyy|jahr|année|año|anno|rok|год|рік"
_MONTH = r"month|mon?|mm|monat|mois|mes|mese|miesiąc|месяц|місяць"
_DAY = r"day|dy|dd|tag|jour|d[ií]a|giorno|dzień|день|число"
_HOUR = r"(\w+ )?(hour|hr|hh|stunde|heure|hora|ora|час|часы)( ending)?"
_MINUTE = r"minutes?|min|minuto|минут[аы]|мин"
_INTERVAL = r"(\w+ )?(interval|quarter|интервал)"
_INTERVALS_IN_AN_HOUR = (2, 4, 6, 12)

Cell = TypeVar("Cell")


@dataclass
class _JoinedSheet:
    """`sheet` with the columns `parts` made one, in the place of the first of them."""

    sheet: Sheet
    parts: list[int]
    join: Callable[..., str]
    name: str
    separator: str | None

    def merged(self, cells: list[Cell], joined: Cell) -> list[Cell]:
        first = min(self.parts)
        return [*cells[:first], joined, *(cell for at, cell in enumerate(cells) if at > first and at not in self.parts)]

    def stamp(self, *cells: str) -> str:
        return self.join(*map(int, cells)) if all(map(_is_count, cells)) else ""

    def row(self, cells: list[str]) -> list[str]:
        cells = cells + [""] * (max(self.parts) + 1 - len(cells))
        return self.merged(cells, self.stamp(*(cells[at] for at in self.parts)))

    def rows(self) -> Iterator[list[str]]:
        return map(self.row, self.sheet.rows())

    def pieces(self, skipped_rows: int) -> Iterator[Piece]:
        for piece in self.sheet.pieces(skipped_rows):
            piece = piece + [[""] * len(piece[0])] * (max(self.parts) + 1 - len(piece))
            written = list(zip(*(piece[at] for at in self.parts), strict=True))
            stamps = {cells: self.stamp(*cells) for cells in set(written)}
            yield self.merged(piece, [stamps[cells] for cells in written])


def with_parts_joined(table: Table) -> Table:
    if not date_columns(table) and (parts := _date_parts(table)):
        table = _joined(table, parts, "Date", "{}-{:02}-{:02}".format)
    if (hour := _named(table, _HOUR)) is None:
        return table
    if (minute := _named(table, _MINUTE)) is not None and _numbers(table, minute) <= set(range(60)):
        return _joined(table, [hour, minute], "Time", "{:02}:{:02}".format)
    interval = _named(table, _INTERVAL)
    if interval is None or (count := len(numbers := _numbers(table, interval))) not in _INTERVALS_IN_AN_HOUR:
        return table
    if numbers != set(range(1, count + 1)):
        return table
    first = min(_numbers(table, hour))
    return _joined(
        table, [hour, interval], "Time", lambda at, nth: f"{at - (first > 0):02}:{(nth - 1) * 60 // count:02}"
    )


def _is_count(cell: str) -> bool:
    return len(cell) < 8 and cell.strip().isdecimal()


def _named(table: Table, pattern: str) -> int | None:
    named = (at for at, name in enumerate(table.names) if re.fullmatch(pattern, " ".join(words(name))))
    return next((at for at in named if mostly(table.sample_of(at), _is_count)), None)


def _numbers(table: Table, column: int) -> set[int]:
    table.collect([(column, labels := Labels())])
    return {int(text) for text in labels.texts if _is_count(text)}


def _date_parts(table: Table) -> list[int]:
    """By their headers; where those are missing, by a year that stands first."""
    named = [at for each in (_YEAR, _MONTH, _DAY) if (at := _named(table, each)) is not None]
    if len(named) == 3:
        return named
    shapes = (r"\s*(19|20)\d\d", r"\s*(0?[1-9]|1[0-2])", r"\s*[0-3]?\d")
    fits = all(mostly(table.sample_of(at), re.compile(shape).fullmatch) for at, shape in enumerate(shapes))
    return [0, 1, 2] if fits and all(name.startswith("#") for name in table.names[1:3]) else []


def _joined(table: Table, parts: list[int], name: str, join: Callable[..., str]) -> Table:
    sheet = _JoinedSheet(table.sheet, parts, join, table.sheet.name, table.sheet.separator)
    width = max(table.layout.header_width - len(parts) + 1, 0)
    # Columns with no header keep the numbers that they have in the file.
    names = sheet.merged(table.names, distinct_names([*table.names, name])[-1])
    note = message("The time stamps were put together from {names}.", names=[table.names[at] for at in parts])
    layout, sample = replace(table.layout, names=names, header_width=width), list(map(sheet.row, table.sample))
    return replace(table, sheet=sheet, layout=layout, sample=sample, notes=(*table.notes, note))
