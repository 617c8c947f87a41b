"""What a single cell holds."""

from intake.tables.date_shapes import date_shape
from intake.tables.numbers import is_missing, is_number
from intake.tables.shapes import shape_of


def is_value(cell: str) -> bool:
    """A number, a date or a time of day."""
    return is_number(cell) or date_shape(shape_of(cell)) is not None


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def is_date(cell: str) -> bool:
    shape = None if is_number(cell) else date_shape(shape_of(cell))
    return shape is not None and "year" in shape.spans


def is_time_of_day(cell: str) -> bool:
    shape = None if is_number(cell) else date_shape(shape_of(cell))
    return shape is not None and "year" not in shape.spans
