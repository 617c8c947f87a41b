"""What a title or another column says of a unit's size joins the header, where it is understood or asked about."""

import re
from dataclasses import replace

from intake.tables.columns import has_word
from intake.tables.currencies import HUNDREDTHS, currencies_in
from intake.tables.numbers import is_number, parse_number
from intake.tables.scales import scale_in_words
from intake.tables.table import Table
from intake.tables.units import price_unit_in, unit_in, words

_MULTIPLIER = (
    r"multiplier|multiplikator|wandler(?:faktor|konstante)|zählerfaktor|множитель|трансформации|ктт|ктр|scale|scaling"
)
_CURRENCY = r"currency|währung|valuta|валюта|units?|einheit"
_AMOUNTS, _RATES = {"volume", "energy"}, {"flow", "power"}
_IN_BULK = re.compile(r"(?i)\b(?:in|в) (?:thousands|millions|tsd|tausend|mio|тыс|млн)")


def with_stated_factors(table: Table) -> Table:
    names = list(table.names)
    kinds = {at: unit.kind for at, name in enumerate(names) if (unit := unit_in(name))}
    sized = [at for at in kinds if kinds[at] in _AMOUNTS] or [at for at in kinds if kinds[at] in _RATES]
    titles = [" ".join(filter(None, row)) for row in table.layout.titles]
    for column in sized:
        if stated := _multiplier(table, column) or _bulk(titles, names, column):
            names[column] += f" [{stated[0]}: ×{stated[1]:.10g}]"
    for column, name in enumerate(names):
        unit = price_unit_in(name) if column not in kinds or has_word(name, "price|preis|цена") else None
        if unit and unit.scale == 1 and not currencies_in(name) and _says_hundredths(table, titles):
            names[column] += " (cents)"
    if names == table.names:
        return table
    return replace(table, layout=replace(table.layout, names=names), written=table.written or table)


def _multiplier(table: Table, column: int) -> tuple[str, float] | None:
    for at, name in enumerate(table.names):
        if table.origin(at).label == table.origin(column).label and at != column and has_word(name, _MULTIPLIER):
            cells = set(filter(is_number, table.sample_of(at)))
            cell = cells.pop() if len(cells) == 1 else "1"
            factor = parse_number(cell, "comma" if "," in cell else "point")
            if factor and factor > 0 and factor != 1:
                return name, factor
    return None


def _bulk(titles: list[str], names: list[str], column: int) -> tuple[str, float] | None:
    """A title's `in thousands` is explained if any header has it too."""
    if any(scale_in_words(name) != 1 for name in names if ": ×" not in name):
        return None
    own = unit_in(names[column])
    for title in titles:
        factor, unit = scale_in_words(title), unit_in(title)
        is_larger = unit and own and unit.kind == own.kind and abs(unit.scale / own.scale / factor - 1) < 1e-9
        if factor != 1 and (is_larger or (not unit and _IN_BULK.search(title))):
            return re.sub(r"[][]", "", title[-60:]), factor
    return None


def _says_hundredths(table: Table, titles: list[str]) -> bool:
    cells = [
        cell for at, name in enumerate(table.names) if has_word(name, _CURRENCY) for cell in table.sample_of(at)[:1]
    ]
    spelled = [word for cell in cells for word in words(cell.replace("¢", "c"))]
    spelled += [word for title in titles for word in re.findall(r"\b(?:in|в) (\w{2,})", title.casefold())]
    return any(re.fullmatch(HUNDREDTHS, word) for word in spelled if not word.endswith(("percent", "recent")))
