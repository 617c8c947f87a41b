"""Tell what a column holds, and in which unit, from its header in English or Russian."""

import re
from dataclasses import dataclass

from intake.tables.labels import Labels
from intake.tables.numbers import is_missing, is_number, split_amount
from intake.tables.scales import doubtful_factor, without_factor
from intake.tables.table import Table
from intake.tables.units import Unit, bare_unit_in, parse_unit, price_unit_in, scaled, unit_in, unit_names, words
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
    r"\w*flow\w*|q\d?|demand|capacity|consumption|volume|расход\w*|подача|производительность|объем|\w*потребление|"
    r"durchfluss\w*|förder(?:strom|menge)|volumenstrom|"
    r"d[eé]bit|caudal|portata|przepływ|vaz[aã]o|flöde|debiet|витрата",
)
HEAD = Quantity(
    ("length", "pressure"), r"\w*head\w*|h|н|tdh|dp|hmt|förderhöhe|prevalenza|opvoerhoogte|напор\w*|перепад"
)
PRESSURE = Quantity(("length", "pressure"), r"pressure|p|давлени\w+")
LEVEL = Quantity(("length",), r"level|уровень")
POWER = Quantity(
    ("power", "energy"), r"\w*power\w*|p[12]?|(?:wellen)?leistung|puissance|pot[eê]n[cz]i?a|moc|vermogen|мощность"
)
SPEED = Quantity(("frequency", "speed", "share"), r"freq\w*|speed|rpm|drehzahl|частота|обороты|скорость")
EFFICIENCY = Quantity(("share",), r"eff\w*|eta|η|\w*wirkungsgrad|rendement|rendimi?ento|sprawność|кпд")
TORQUE = Quantity(("torque",), r"torque|момент")
DENSITY = Quantity(("density",), r"density|rho|плотность")
PRICE = Quantity(
    ("price",),
    r"\w*price\w*|tariff|rate|spot|lb?mp|rrp|\w*preis|\w*pris|prix|precio|prezzo|prijs|cena|hinta|"
    r"цена|ціна|тариф|стоимость",
)
_NOT_A_READING = r"version|revision|id|code|status|quality|flag|alarm|type|area|no|версия|код|статус|качество|номер"
_STATED_FACTOR = re.compile(r"\[[^][]*: ×([\d.]+)\]$")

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
        if any(is_number(cell) or split_amount(cell) for cell in cells)
        or (not cells and not table.names[column].startswith("#"))
    ]


def likely_columns(table: Table, quantity: Quantity, among: list[int]) -> list[int]:
    """The columns with a unit of this quantity, or else its name. Rates go before amounts."""
    units = {column: _unit_of_kind(table.names[column], quantity) for column in among}
    with_unit = [column for column, unit in units.items() if unit]
    rates = [column for column, unit in units.items() if unit and unit.kind not in {"volume", "energy"}]
    named = [
        column
        for column in among
        if quantity.is_named_in(name := table.names[column])
        and not (unit_in(name) or units[column] or has_word(name, _NOT_A_READING))
    ]
    return rates or with_unit or named


def _unit_of_kind(header: str, quantity: Quantity) -> Unit | None:
    """Also where a factor leaves its size in doubt."""
    return quantity.unit_in(header) or next(
        (unit for unit in multiples_in(header) if unit.kind in quantity.kinds), None
    )


def rival_columns(table: Table, quantity: Quantity, among: list[int]) -> list[int]:
    """Every column that could be meant. A name alone does not win for a column that never changes."""
    likely = likely_columns(table, quantity, among)
    moving = [column for column in among if len(set(table.sample_of(column))) > 1]
    if likely and _unit_of_kind(table.names[likely[0]], quantity):
        unitless = [column for column in moving if not _unit_of_kind(table.names[column], quantity)]
        rivals = likely_columns(table, quantity, unitless)
        return sorted(likely + [at for at in rivals if not has_word(table.names[at], r"total\w*|volume|объем")])
    unexplained = [column for column in moving if not unit_in(table.names[column])]
    if set(likely) & set(moving) or (likely and not unexplained):
        return likely
    return [at for at in among if at in moving or not has_word(table.names[at], _NOT_A_READING)] or among


def pick_column(table: Table, name: str | None, field: str, quantity: Quantity, among: list[int]) -> int:
    """The column that the user named, or the only one that can hold the quantity."""
    if name is not None and len(among := table.made_from(name)) < 2:
        return table.column(name, field)
    candidates = rival_columns(table, quantity, among)
    if len(candidates) > 1:
        candidates = _not_empty(table, candidates) or candidates
    if not candidates:
        raise InputError(field, message("The table has no column of numbers beside its time stamps."))
    if len(candidates) > 1:
        raise table.which_of(candidates, field)
    return candidates[0]


def _not_empty(table: Table, columns: list[int]) -> list[int]:
    """A column that starts blank may fill later, so it is read to its end."""
    blank = {at: Labels() for at in columns if all(map(is_missing, table.sample_of(at)))}
    if blank:
        (table.written or table).collect([(table.origin(at).column, labels) for at, labels in blank.items()])
    return [at for at in columns if at not in blank or not all(map(is_missing, blank[at].texts))]


def multiples_in(header: str) -> list[Unit]:
    """The two units that a header such as `m3/h x10` can mean."""
    if (stated := _STATED_FACTOR.search(header)) and (unit := unit_in(header[: stated.start()])):
        # A multiplier that the file states elsewhere is either still to be applied, or has been.
        return [scaled(unit, float(stated[1])), unit]
    factor = doubtful_factor(header)
    found = bare_unit_in(without_factor(header)) if factor else None
    return [scaled(found[0], factor), scaled(found[0], 1 / factor)] if factor and found else []


def column_unit(table: Table, column: int, given: str | None, field: str, quantity: Quantity) -> Unit:
    """As `pick_unit`, but a unit that is written in each cell holds whatever else is said."""
    written = table.origin(column).unit
    return (
        written
        if written and written.kind in quantity.kinds
        else pick_unit(table.names[column], given, field, quantity)
    )


def pick_unit(header: str, given: str | None, field: str, quantity: Quantity) -> Unit:
    """The unit that the user gave, or else the one in the header."""
    choices = quantity.unit_names
    if given is None:
        if unit := quantity.unit_in(header):
            return unit
        if multiples := [unit.name for unit in multiples_in(header) if unit.kind in quantity.kinds]:
            text = message(
                "The unit of “{name}” has a factor that can go either way. Say what 1 stands for: {units}.",
                name=header,
                units=multiples,
            )
            raise InputError(field, text, "ambiguous", [*multiples, *choices])
        text = message(
            "The unit of the column “{name}” is not stated. Give one of: {units}.", name=header, units=choices
        )
        if bare_unit_in(header) or re.search(r"[(\[][^)\]]*/", header):
            text = message(
                "The unit in “{name}” is not understood, or is not for this quantity. Give one of these, or a "
                "multiple of one: {units}.",
                name=header,
                units=choices,
            )
        raise InputError(field, text, "ambiguous", choices)
    unit = price_unit_in(given) if "price" in quantity.kinds else parse_unit(given)
    if unit is None or unit.kind not in quantity.kinds:
        text = message("“{unit}” is not a unit for this quantity. Use one of: {units}.", unit=given, units=choices)
        raise InputError(field, text, "unknown_unit", choices)
    return unit
