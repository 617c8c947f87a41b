"""A list of `time, tag, value` as a column for each tag."""

import re
from dataclasses import replace

from intake.document.files import TableOptions
from intake.tables.cells import is_text
from intake.tables.columns import FLOW, POWER, PRICE
from intake.tables.labels import ANY, labels_to_pick, rows_where
from intake.tables.reshaping.stated_units import has_unit, is_unit_column
from intake.tables.reshaping.tags import main_value, series_of_rows
from intake.tables.reshaping.views import Codes, first_rows, side_by_side
from intake.tables.table import Origin, Table
from intake.tables.text import TextSheet
from intake.tables.time_columns import date_columns, mostly, time_columns, value_columns
from intake.tables.units import Unit, any_unit, price_unit_in, unit_in
from intake.tables.values.marks import quality_columns
from modeling.messages import message

_NUMBERED_WORDS = (
    r"(?:tag|pt|var|point|sensor|meter|node|value|device|item)?(?:id|index)|tag|channel|sequence|pump|sensor|device|"
    r"kanal|messstelle|pumpe|тег|канал|насос|датчик|параметр|агрегат"
)
_MOST_IN_TURN = 12


def split_by_labels(table: Table, options: TableOptions) -> Table:
    stamps = [column for column in time_columns(table, options) if column is not None]
    values = value_columns(table, stamps)
    picking = {table.column(name, "where") for name in options.where}
    numbered = [column for column in values if _is_numbering(table, column) or (column in picking and values[1:])]
    values = [column for column in values if column not in numbered]
    skipped = {*stamps, *values, *quality_columns(table), *date_columns(table)}
    texts = [at for at in range(len(table.names)) if at not in skipped and any(map(is_text, table.sample_of(at)))]
    units = [column for column in texts if is_unit_column(table, column)]
    if not values:
        return table
    mixed = {table.column(name, "where") for name, value in options.where.items() if value == ANY}
    where = {name: value for name, value in options.where.items() if value != ANY}
    candidates = [at for at in (*texts, *numbered) if at not in mixed and not _is_constant(table, at)]
    if not (candidates or where):
        return _with_sole_labels(table, values, texts, units)
    keys, codes = series_of_rows(table, stamps, candidates, values, units, rows_where(table, where) if where else None)
    if where:
        picked = [f"{name} = {value}" for name, value in where.items()]
        note = message("Only the rows with {picked} were read: {count}.", picked=picked, count=int((codes >= 0).sum()))
        table = replace(table, notes=(*table.notes, note))
    if keys:
        return _split(table, stamps, values, keys, units, codes)
    if where:
        origins = tuple(Origin(column, label=0) for column in range(len(table.names)))
        table = replace(table, sample=first_rows(table, codes)[0], written=table, origins=origins, labels=codes)
    return _with_sole_labels(table, values, texts, units)


def where_choices(table: Table) -> list[tuple[str, str]]:
    """The headers and values that a form offers for `where`."""
    written, dates = table.written or table, date_columns(table.written or table)
    values = value_columns(written, dates)
    columns = [
        at
        for at in range(len(written.names))
        if _is_numbering(written, at) or (at not in {*values, *dates} and mostly(written.sample_of(at), is_text))
    ]
    return labels_to_pick(written, [column for column in columns if not _is_constant(written, column)])


def _is_numbering(table: Table, column: int) -> bool:
    name, cells = table.names[column], table.sample_of(column)
    spelled = name.casefold().replace("_", " ")
    is_plain = bool(cells) and all(cell.strip().isdigit() for cell in cells) and 2 * len(set(cells)) <= len(cells)
    is_named = re.fullmatch(rf"(\w+ )?({_NUMBERED_WORDS})( no| nr| id)?", spelled)
    return is_plain and bool(is_named or _goes_round(name, cells))


def _goes_round(name: str, cells: list[str]) -> bool:
    """A few numbers that follow each other in the same order, under a header of no quantity, are meters' numbers."""
    count = len(set(cells))
    if not 1 < count <= _MOST_IN_TURN or has_unit(name) or any(each.is_named_in(name) for each in (FLOW, POWER, PRICE)):
        return False
    in_turn = sum(
        cell == later != following for cell, following, later in zip(cells, cells[1:], cells[count:], strict=False)
    )
    return in_turn > max(2 * count, 0.7 * len(cells))


def _is_constant(table: Table, column: int) -> bool:
    """Spares a pass over a text file that has the same currency or area on every line."""
    cells = set(table.sample_of(column))
    if len(cells) != 1 or not isinstance(table.sheet, TextSheet):
        return False
    return table.sheet.ends_cell_on_every_line(cells.pop(), table.layout.first_data)


def _unit_column(column: int, values: list[int], units: list[int]) -> int | None:
    return column + 1 if column + 1 in units else units[0] if len(units) == 1 and len(values) == 1 else None


def _split(
    table: Table, stamps: list[int], values: list[int], keys: list[int], units: list[int], codes: Codes
) -> Table:
    samples, main = first_rows(table, codes), main_value(table, values)
    names: dict[tuple[int, int], str] = {}
    aliases = {}
    for label, rows in enumerate(samples):
        tag = " ".join(rows[0][key].strip() for key in keys if key not in units)
        for column in values:
            header, unit = table.names[column], _unit_column(column, values, units)
            is_plain = len(values) == 1 and tag and not has_unit(header)
            stated = f" ({rows[0][unit].strip()})" if unit is not None and rows[0][unit].strip() else ""
            if column == main and tag:
                aliases[tag] = len(stamps) + len(names)
            names[label, column] = (tag if is_plain else f"{tag} {header}".strip()) + stated
    note = message(
        "The rows were sorted into {count} series by {names}.",
        count=len(samples),
        names=[table.names[key] for key in keys],
    )
    return replace(side_by_side(table, stamps, names, codes, samples, note), aliases=aliases)


def _with_sole_labels(table: Table, values: list[int], texts: list[int], units: list[int]) -> Table:
    """A list of one tag keeps its headers. The tag names the values too, and a column of units gives theirs."""
    sole = {at: cells.pop().strip() for at in texts if len(cells := set(table.sample_of(at))) == 1}
    tags = [text for at, text in sole.items() if at not in units] if len(values) == 1 else []
    names, origins = list(table.names), [table.origin(column) for column in range(len(table.names))]
    for column in values:
        stated = [sole.get(_unit_column(column, values, units) or -1, ""), *filter(has_unit, tags)]
        if not has_unit(names[column]) and (unit := next(filter(None, stated), None)):
            names[column] += f" ({unit})"
        elif (beside := any_unit(stated[0])) and (own := _header_unit(names[column], beside.kind)) and own != beside:
            # As in each cell, a unit on each row holds whatever the header says.
            names[column] += f" ({stated[0]})"
            origins[column] = replace(origins[column], unit=beside)
    if any(origin.unit for origin in origins):
        table = replace(table, origins=tuple(origins), written=table.written or table)
    return replace(table, layout=replace(table.layout, names=names), aliases=dict.fromkeys(tags, values[0]))


def _header_unit(header: str, kind: str) -> Unit | None:
    unit = price_unit_in(header) if kind == "price" else unit_in(header)
    return unit if unit and unit.kind == kind else None
