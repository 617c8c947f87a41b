"""Tell what a column holds, and in which unit, from its header in English or Russian."""

import re
from dataclasses import dataclass

from intake.tables.numbers import is_number
from intake.tables.table import Table
from intake.tables.units import Unit, parse_unit, price_unit_in, unit_in, unit_names, words
from modeling.messages import InputError, message


@dataclass(frozen=True)
class Quantity:
    """`kinds` are the kinds of unit that it comes in; `pattern` matches the words that name it."""

    kinds: tuple[str, ...]
    pattern: str

    @property
    def unit_names(self) -> list[str]:
        return unit_names(self.kinds)

    def is_named_in(self, header: str) -> bool:
        return has_word(header, self.pattern)

    def unit_in(self, header: str) -> Unit | None:
        unit = price_unit_in(header) if "price" in self.kinds else unit_in(header)
        return unit if unit and unit.kind in self.kinds else None


FLOW = Quantity(
    ("flow", "mass_flow", "volume"),
    r"\w*flow\w*|q\d?|demand|capacity|consumption|volume|расход\w*|подача|производительность|объем|\w*потребление",
)
HEAD = Quantity(("length", "pressure"), r"\w*head\w*|h|н|tdh|dp|напор\w*|перепад")
PRESSURE = Quantity(("length", "pressure"), r"pressure|p|давлени\w+")
LEVEL = Quantity(("length",), r"level|уровень")
POWER = Quantity(("power", "energy"), r"\w*power\w*|p[12]?|мощность")
SPEED = Quantity(("frequency", "speed", "share"), r"freq\w*|speed|rpm|частота|обороты|скорость")
EFFICIENCY = Quantity(("share",), r"eff\w*|eta|η|кпд")
TORQUE = Quantity(("torque",), r"torque|момент")
DENSITY = Quantity(("density",), r"density|rho|плотность")
PRICE = Quantity(("price",), r"price\w*|tariff|rate|spot|цена|тариф|стоимость")

SUCTION_SIDE = r"suction|inlet|in|intake|всас\w*|вход\w*|прием\w*"
DISCHARGE_SIDE = r"discharge|outlet|out|delivery|нагнет\w*|выход\w*|напорн\w+"


def has_word(header: str, pattern: str) -> bool:
    """Whether a word of the header, its unit left out, matches the pattern."""
    return any(re.fullmatch(pattern, word) for word in words(without_unit(header)))


def without_unit(header: str) -> str:
    """
    >>> without_unit("Flow 1 (m3/h)"), without_unit("Q_m3_h"), without_unit("Water level (north)")
    ('flow 1', 'q', 'water level north')
    """
    spelled = words(header)
    for end in range(len(spelled), 0, -1):
        for start in range(max(1, end - 4), end):
            if (unit := parse_unit(" ".join(spelled[start:end]))) and unit == unit_in(header):
                return " ".join(spelled[:start] + spelled[end:])
    return " ".join(spelled)


def numeric_columns(table: Table) -> list[int]:
    """Columns of numbers. One that starts with blanks counts, since a meter may come on line later."""
    samples = [table.sample_of(column) for column in range(len(table.names))]
    return [
        column
        for column, cells in enumerate(samples)
        if any(is_number(cell) or _is_amount(cell) for cell in cells)
        or (not cells and not table.names[column].startswith("#"))
    ]


def _is_amount(cell: str) -> bool:
    number, _, unit = cell.strip().partition(" ")
    return is_number(number) and parse_unit(unit) is not None


def likely_columns(table: Table, quantity: Quantity, among: list[int]) -> list[int]:
    """The columns with a unit of this quantity, or else its name. Rates go before amounts."""
    units = {column: quantity.unit_in(table.names[column]) for column in among}
    with_unit = [column for column, unit in units.items() if unit]
    rates = [column for column, unit in units.items() if unit and unit.kind not in {"volume", "energy"}]
    named = [
        column for column in among if quantity.is_named_in(table.names[column]) and not unit_in(table.names[column])
    ]
    return rates or with_unit or named


def pick_column(table: Table, name: str | None, field: str, quantity: Quantity, among: list[int]) -> int:
    """The column that the user named, or the only one that can hold the quantity."""
    if name is not None:
        return table.column(name, field)
    candidates = likely_columns(table, quantity, among) or among
    if not candidates:
        raise InputError(field, message("The table has no column of numbers beside its time stamps."))
    if len(candidates) > 1:
        names = [table.names[column] for column in candidates]
        text = message("Several columns could be meant: {names}. Say which column to read.", names=names[:20])
        raise InputError(field, text, "ambiguous", names)
    return candidates[0]


def pick_unit(header: str, given: str | None, field: str, quantity: Quantity) -> Unit:
    """The unit that the user gave, or else the one in the header."""
    choices = quantity.unit_names
    if given is None:
        if unit := quantity.unit_in(header):
            return unit
        text = message(
            "The unit of the column “{name}” is not stated. Give one of: {units}.", name=header, units=choices
        )
        raise InputError(field, text, "ambiguous", choices)
    unit = price_unit_in(given) if "price" in quantity.kinds else parse_unit(given)
    if unit is None or unit.kind not in quantity.kinds:
        text = message("“{unit}” is not a unit for this quantity. Use one of: {units}.", unit=given, units=choices)
        raise InputError(field, text, "unknown_unit", choices)
    return unit
