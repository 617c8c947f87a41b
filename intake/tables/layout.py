"""Find the header of a table among title rows, a units row and the data."""

import re
from collections import Counter
from dataclasses import dataclass

from intake.tables.cells import is_text, is_value
from intake.tables.formulas import as_named
from intake.tables.shapes import plain
from intake.tables.units import any_unit, parse_unit, price_unit_in

Rows = list[list[str]]
_LONGEST_NAME = 150
# Under the header of an RDB file, each column's width and type: `5s`, `20d`, `14n`.
_FIELD_FORMAT = re.compile(r"\d{1,3}[sdn]")


@dataclass(frozen=True)
class Layout:
    """`names` hold each column's unit too. The data start at row index `first_data`; `titles` are above the header."""

    names: list[str]
    first_data: int
    titles: Rows
    header_width: int


def find_layout(sample: Rows, header_row: int | None = None) -> Layout | None:
    """None if the rows hold no numbers. `header_row` counts from 1, and 0 says that there is no header."""
    width = max(map(len, sample), default=0)
    rows = [[" ".join(plain(cell).split()) for cell in row] + [""] * (width - len(row)) for row in sample]
    counts = [sum(is_value(row[column]) for row in rows) for column in range(width)]
    if not any(counts):
        return None
    value_columns = [column for column, count in enumerate(counts) if 2 * count >= max(counts)]
    is_data = [_starts_with_value(row, value_columns) for row in rows]
    start = _start_of_data(rows, is_data)
    header = _header(rows[:start], is_data, value_columns) if header_row is None else header_row - 1
    if not 0 <= header < len(rows):
        return Layout(distinct_names([""] * width), start, [], 0)
    names, first_data = rows[header], header + 1
    if header and _heads_groups(rows[header - 1], names):
        names = _under_groups(rows[header - 1], names)
    for below in range(header + 1, min(start, header + 4)):
        if _is_formats_row(rows[below]):
            first_data = below + 1
        elif _is_units_row(rows[below]):
            names = [_with_unit(name, unit) for name, unit in zip(names, rows[below], strict=True)]
            first_data = below + 1
        elif any(rows[below]) and not any(map(is_value, rows[below])) and below == header + 1:
            names, first_data = _under_groups(names, rows[below]), below + 1
    used = max(column + 1 for row in rows[header:] for column in range(width) if row[column] or not column)
    return Layout(distinct_names(names[:used]), first_data, rows[:header], len(sample[header]))


def _starts_with_value(row: list[str], value_columns: list[int]) -> bool:
    return is_value(next((row[column] for column in value_columns if row[column]), ""))


def _start_of_data(rows: Rows, is_data: list[bool]) -> int:
    """The first of three data rows in a row; a lone date or number in a title is not one."""
    filled = [at for at, row in enumerate(rows) if any(row)]
    usual_width = Counter(sum(map(bool, rows[at])) for at in filled if is_data[at]).most_common(1)
    for run in (3, 2, 1):
        for position in range(len(filled) - run + 1):
            window = filled[position : position + run]
            if all(is_data[at] for at in window) and any(
                sum(map(bool, rows[at])) >= usual_width[0][0] for at in window
            ):
                return window[0]
    return 0


def _header(rows: Rows, is_data: list[bool], value_columns: list[int]) -> int:
    """The row with the most words over the columns of values; of equal ones, the lowest that is not a units row."""

    def score(at: int) -> tuple[bool, int, int]:
        row = rows[at]
        units_below_names = at > 0 and (_is_formats_row(row) or (_is_units_row(row) and _names_all(rows[at - 1], row)))
        named = sum(2 * is_text(row[column]) + is_value(row[column]) for column in value_columns)
        return not units_below_names, named, at

    candidates = [at for at, row in enumerate(rows) if not is_data[at] and any(map(is_text, row))]
    return max(candidates, key=score, default=-1)


def _names_all(above: list[str], units: list[str]) -> bool:
    """The header of the time stamps may stand in either row."""
    unnamed = [unit for name, unit in zip(above, units, strict=True) if unit and not is_text(name)]
    return sum(map(bool, above)) >= sum(map(bool, units)) or (
        any(above) and len(unnamed) < 3 and not any(any_unit(cell.strip("[]()")) for cell in unnamed)
    )


def _is_formats_row(row: list[str]) -> bool:
    cells = list(filter(None, row))
    return len(cells) > 1 and all(map(_FIELD_FORMAT.fullmatch, cells))


def _is_units_row(row: list[str]) -> bool:
    cells = [cell for cell in row if is_text(cell)]
    units = sum(bool(cell[0] in "[(" or parse_unit(cell) or ("/" in cell and price_unit_in(cell))) for cell in cells)
    return units > 0 and 2 * units >= len(cells) - 1 and not any(map(is_value, row))


def _heads_groups(above: list[str], names: list[str]) -> bool:
    """Whether the row above belongs to the header: it tells repeated names apart, or names a column left blank."""
    given = [name for name in names if name]
    if sum(map(bool, above)) < 2:
        return False
    return len(set(given)) < len(given) or any(top and not name for top, name in zip(above, names, strict=True))


def _under_groups(groups: list[str], names: list[str]) -> list[str]:
    result, group = [], ""
    for top, name in zip(groups, names, strict=True):
        group = top or (group if name else "")
        result.append(f"{group} {name}".strip())
    return result


def _with_unit(name: str, unit: str) -> str:
    if not is_text(unit):
        return name
    return f"{name} ({unit.strip('[]() ')})".strip() if name or _is_units_row([unit]) else unit


def distinct_names(names: list[str]) -> list[str]:
    """A column with no name, or with the name of an earlier one, is known by its number."""
    result: list[str] = []
    for number, name in enumerate((as_named(name)[:_LONGEST_NAME].lstrip("# ") for name in names), start=1):
        result.append(name if name and name not in result else f"#{number} {name}".strip())
    return result
