"""A table with a row for each quantity, as catalogs print it, turned to have a column for each."""

from dataclasses import replace
from itertools import islice, zip_longest

from intake.pump_tables.options import role_of
from intake.tables.cells import is_text
from intake.tables.layout import find_layout
from intake.tables.numbers import is_number, split_amount
from intake.tables.reshaping.grids import ListedSheet
from intake.tables.table import Table

_MOST_ROWS = 200


def _with_units_in_headers(table: Table) -> Table:
    """A column with the same unit in each cell. One with several is left, and its first such cell is refused."""
    rows = [list(row) for row in islice(table.sheet.rows(), _MOST_ROWS)]
    amounts = {
        (at, column): found
        for at, row in enumerate(rows)
        for column, cell in enumerate(row)
        if (found := split_amount(cell)) and not is_number(cell)
    }
    units = {}
    for column in {column for _, column in amounts}:
        own = {at: amount for (at, each), amount in amounts.items() if each == column}
        if len(own) > 2 and len(stated := {unit for _, unit in own.values()}) == 1:
            units[column] = stated.pop()
            for at, (number, _) in own.items():
                rows[at][column] = number
    if not units or len(rows) == _MOST_ROWS or (layout := find_layout(rows)) is None:
        return table
    names = [f"{name} ({units[at]})" if at in units else name for at, name in enumerate(layout.names)]
    sheet = ListedSheet(table.sheet.name, table.sheet.separator, rows)
    return replace(table, sheet=sheet, layout=replace(layout, names=names), sample=rows[layout.first_data :])


def upright(table: Table) -> Table:
    """The table as it is, unless one of its rows of numbers is named as a flow and another as a head."""
    table = _with_units_in_headers(table)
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
    sheet = ListedSheet(table.sheet.name, table.sheet.separator, cells)
    return replace(table, sheet=sheet, layout=replace(layout, titles=titles), sample=cells[layout.first_data :])
