"""A table with a row for each quantity, as catalogs print it, turned to have a column for each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from intake.pump_tables.options import role_of
from intake.tables.cells import Piece, is_text, pieces_of
from intake.tables.layout import Rows, find_layout
from intake.tables.numbers import is_number
from intake.tables.table import Table

_MOST_ROWS = 200


@dataclass
class _TurnedSheet:
    name: str
    separator: str | None
    cells: Rows

    def rows(self) -> Iterator[list[str]]:
        return iter(self.cells)

    def pieces(self, skipped_rows: int) -> Iterator[Piece]:
        return pieces_of(islice(self.rows(), skipped_rows, None))


def upright(table: Table) -> Table:
    """The table as it is, unless one of its rows of numbers is named as a flow and another as a head."""
    if len(table.sample) > _MOST_ROWS // 2 or sum(map(bool, map(role_of, table.names))) > 1:
        return table
    lines, titles = [], []
    for row in islice(table.sheet.rows(), _MOST_ROWS):
        start = next((at for at, cell in enumerate(row) if is_number(cell)), len(row))
        if sum(map(is_number, row)) > 1:
            lines.append((row, start))
        elif not lines:
            titles.append(row)
    # Numbers keep their places, so that a row which starts with blanks stays under its flows.
    first = min((start for row, start in lines if any(map(is_text, row[:start]))), default=0)
    named = [[" ".join(filter(is_text, row[:first])).strip(), *row[first:]] for row, _ in lines]
    roles = [role_of(row[0]) for row in named]
    if "flow" not in roles or not {"head", "discharge_pressure"}.intersection(roles):
        return table
    cells = [list(row) for row in zip_longest(*named, fillvalue="")]
    if (layout := find_layout(cells, 1)) is None:
        return table
    sheet = _TurnedSheet(table.sheet.name, table.sheet.separator, cells)
    return replace(table, sheet=sheet, layout=replace(layout, titles=titles), sample=cells[layout.first_data :])
