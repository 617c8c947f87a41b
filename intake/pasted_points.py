"""Points typed into a box or pasted from a spreadsheet, as lists under the audit file's keys."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from intake.document.files import SheetOptions
from intake.pump_tables.choice import candidates, column_sets, unused_columns
from intake.pump_tables.headers import plain_header
from intake.pump_tables.turning import upright
from intake.tables.numbers import is_missing, is_number
from intake.tables.table import Table, open_table
from intake.tables.units import UNIT_NAMED, Unit, unit_in
from modeling.messages import InputError, Message, message
from modeling.physics import WATER_DENSITY_KG_M3, Array, Index

MAX_PASTED_CHARACTERS = 200_000
_FIELD = "points"
# For each role that a heading can show: the key for each kind of unit. The first serves where no unit is named.
_KEYS = {
    "flow": {"flow": "flow_m3h", "mass_flow": "flow_m3h"},
    "head": {"length": "head_m", "pressure": "pressure_rise_kpa"},
    "efficiency": {"share": "efficiency_pct"},
    "shaft_power": {"power": "shaft_power_kw"},
    "electrical_power": {"power": "electrical_power_kw"},
    "npshr": {"length": "npshr_m", "pressure": "npshr_m"},
    "speed": {"speed": "speed_rpm", "frequency": "frequency_hz"},
    "suction_pressure": {"pressure": "inlet_pressure_kpa"},
    "discharge_pressure": {"pressure": "outlet_pressure_kpa"},
    "torque": {"torque": "torque_nm"},
}


@dataclass(frozen=True)
class PastedPoints:
    """Columns by key, with NaN for a blank. `rows` are the points' line numbers in the box.

    `keys` are all the columns that were looked for, found or not. `headings` name the column of each key, and
    `unread` are the headings of the others.
    """

    keys: tuple[str, ...]
    columns: dict[str, Array]
    rows: Index
    headings: dict[str, str] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)

    def unused(self, kept: Collection[str]) -> list[str]:
        """The headings of all columns but those of these keys."""
        return self.unread + [name for key, name in self.headings.items() if key in self.columns and key not in kept]

    def require(self, *keys: str) -> None:
        """Refuse a blank in any of these columns."""
        for key in keys:
            if (blank := np.isnan(self.columns.get(key, self.rows * np.nan))).any():
                text = message("Line {line} has too few numbers.", line=int(self.rows[blank.argmax()]))
                raise InputError(_FIELD, text)

    def listed(self, key: str) -> list[float | None]:
        return [None if np.isnan(value) else float(f"{value:.10g}") for value in self.columns[key]]


def read_pasted(
    text: str,
    keys: Sequence[str],
    units: Mapping[str, str],
    density: float = WATER_DENSITY_KG_M3,
    by_heading: bool = True,
    groups_by_comma: bool = False,
) -> PastedPoints:
    """Headings, where they name a flow and a head, say what the columns are; otherwise these are `keys`, in order.

    A column's unit is the one in its heading, or else the one that `units` names for its key, or else the key's own.
    With `groups_by_comma`, 1,500 is thousands unless other numbers show a decimal comma.
    """
    table = _table(_tabbed(text))
    table = upright(table) if by_heading else table
    named = _named_columns(table, keys) if by_heading else []
    values = [_numbers(table, column, groups_by_comma) for column in range(len(table.names))]
    if not named and any(np.isfinite(column).any() for column in values[len(keys) :]):
        problem = message("There are more than {count} columns. Keep to the order that is shown.", count=len(keys))
        raise InputError(_FIELD, problem)
    # Quantities with flows of their own follow one another, with blanks for the rest.
    parts, rows = [], []
    for positions in named or [dict(zip(keys, range(len(table.names)), strict=False))]:
        used = np.isfinite([values[column] for column in positions.values()]).any(axis=0)
        part = {}
        for key, column in positions.items():
            if np.isfinite(values[column]).any():
                unit = unit_in(plain_header(table.names[column])) if named else None
                part[key] = values[column][used] * _factor(key, unit or UNIT_NAMED.get(units.get(key, "")), density)
        parts.append(part)
        rows.append(np.flatnonzero(used) + table.first_row)
    columns = {
        key: np.concatenate([part.get(key, lines * np.nan) for part, lines in zip(parts, rows, strict=True)])
        for key in dict.fromkeys(key for part in parts for key in part)
    }
    headings = {key: table.names[column] for positions in named for key, column in positions.items()}
    read = {table.names[column] for positions in named for column in positions.values()}
    unread = unused_columns(table, read) if named else []
    return PastedPoints(tuple(headings or keys), columns, np.concatenate(rows), headings, unread)


def _tabbed(text: str) -> str:
    """Typed lines, with spaces between their numbers, made like pasted ones, so that the two can be mixed."""
    lines = text.splitlines()
    cells = [re.split(r",?\s+", line.strip()) for line in lines]
    typed = [
        "\t" not in line and all(is_number(cell) or is_missing(cell) for cell in row)
        for line, row in zip(lines, cells, strict=True)
    ]
    if "\t" not in text and not (all(typed) and max(map(len, cells), default=0) > 1):
        return text
    return "\n".join("\t".join(row) if plain else line for line, row, plain in zip(lines, cells, typed, strict=True))


def _table(text: str) -> Table:
    try:
        return open_table(text.encode(errors="replace"), SheetOptions(decimal_mark=None if "," in text else "point"))
    except InputError as error:
        problem = error.problems[0]
        raise InputError(_FIELD, problem.message if any(map(str.isdigit, text)) else _no_numbers()) from None


def _no_numbers() -> Message:
    return message("Type or paste the numbers, one point on each line.")


def _named_columns(table: Table, keys: Sequence[str]) -> list[dict[str, int]]:
    found = candidates(table)
    if "flow" not in found or not found.keys() & {"head", "discharge_pressure"}:
        return []
    try:
        sets = column_sets(table)
    except InputError as error:
        names = list(error.problems[0].choices)
        raise InputError(_FIELD, _several(names) if names else error.problems[0].message) from None
    if len({each.label for each in sets}) > 1:
        raise InputError(_FIELD, _several([table.names[column] for column in found["head"]]))
    return [_keyed(table, {role: table.names[at] for role, at in each.columns.items()}, keys) for each in sets]


def _several(names: list[str]) -> Message:
    return message("Several columns could be meant: {names}. Keep one of them.", names=names[:20])


def _keyed(table: Table, roles: dict[str, str], keys: Sequence[str]) -> dict[str, int]:
    if power := roles.get("power"):
        roles.setdefault("electrical_power" if "electrical_power_kw" in keys else "shaft_power", power)
    named = {}
    for role in roles.keys() & _KEYS.keys():
        unit, choices = unit_in(plain_header(roles[role])), _KEYS[role]
        if unit and unit.kind not in choices:
            raise InputError(_FIELD, message("The unit of the column “{name}” does not suit it.", name=roles[role]))
        usual = next((key for key in choices.values() if key in keys), next(iter(choices.values())))
        named[choices[unit.kind] if unit else usual] = table.names.index(roles[role])
    return named


def _numbers(table: Table, column: int, groups_by_comma: bool) -> Array:
    cells = table.read_cells([column])[0]
    numbers = table.number_column(column).add(cells)
    try:
        values = table.values_of(numbers)
    except InputError:
        if not groups_by_comma:
            text = message("A number such as 1,200 can be read two ways. Type it as 1200 or as 1.2.")
            raise InputError(_FIELD, text) from None
        values = numbers.values("point")
    if (unreadable := numbers.unreadable()).any() and np.isfinite(values).any():
        row = int(unreadable.argmax())
        text = message("“{cell}” in line {line} is not a number.", cell=cells[row][:40], line=row + table.first_row)
        raise InputError(_FIELD, text)
    return values


def _factor(key: str, unit: Unit | None, density: float) -> float:
    if unit is None:
        return 1.0
    return unit.scale if key.endswith("_kpa") else float(unit.factor(density))
