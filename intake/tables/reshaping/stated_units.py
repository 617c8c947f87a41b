"""A unit that stands in each cell, or in a column of its own, joins the header."""

from dataclasses import replace

from intake.tables.columns import has_word
from intake.tables.numbers import split_amount
from intake.tables.table import Table
from intake.tables.units import any_unit, price_unit_in, unit_in

_UNIT_WORDS = r"units?|uom|eu|eng\w*units?|einheit|unit[eéà]|unidad|jednostka|enhet|ед|единиц\w+"


def is_unit_column(table: Table, column: int) -> bool:
    cells = set(table.sample_of(column))
    known = sum(any_unit(cell) is not None for cell in cells)
    return known > 0 and (
        has_word(table.names[column], _UNIT_WORDS) or known == len(cells) and min(map(len, cells)) > 1
    )


def has_unit(name: str) -> bool:
    return bool(unit_in(name) or price_unit_in(name))


def with_stated_units(table: Table) -> Table:
    names, origins = list(table.names), [table.origin(column) for column in range(len(table.names))]
    for column, name in enumerate(table.names):
        stated = next((amount[1] for cell in table.sample_of(column) if (amount := split_amount(cell))), None)
        if stated:
            origins[column] = replace(origins[column], unit=any_unit(stated))
            names[column] = name if has_unit(name) else f"{name} ({stated})"
    if not any(origin.unit for origin in origins):
        return table
    layout = replace(table.layout, names=names)
    return replace(table, layout=layout, origins=tuple(origins), written=table.written or table)
