"""Cells: what one holds, and a run of rows turned into columns."""

from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from intake.tables.date_shapes import date_shape
from intake.tables.numbers import is_missing, is_number
from intake.tables.shapes import shape_of

Piece = list[Sequence[str]]
"""The columns of a run of rows. There is at least one, and all are equally long."""

_ROWS_AT_ONCE = 4000


def pieces_of(rows: Iterator[list[str]]) -> Iterator[Piece]:
    while run := list(islice(rows, _ROWS_AT_ONCE)):
        yield [*zip_longest(*run, fillvalue="")] or [[""] * len(run)]


def is_value(cell: str) -> bool:
    """A number, a date or a time of day."""
    if is_number(cell):
        return True
    shape = date_shape(shape_of(cell))
    # On its own, 10-12 is as likely a name as two hours.
    return shape is not None and ("year" in shape.spans or not shape.is_hour_range)


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def is_date(cell: str) -> bool:
    shape = None if is_number(cell) else date_shape(shape_of(cell))
    return shape is not None and "year" in shape.spans


def is_time_of_day(cell: str) -> bool:
    shape = None if is_number(cell) else date_shape(shape_of(cell))
    return shape is not None and "year" not in shape.spans
