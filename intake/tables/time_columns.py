"""Find a table's time stamps: in one column, or as dates and times of day in two."""

import re
from collections.abc import Callable

from intake.document.files import TableOptions
from intake.tables.cells import is_date, is_time_of_day
from intake.tables.columns import has_word
from intake.tables.numbers import is_number
from intake.tables.table import Table
from intake.tables.units import unit_in
from modeling.messages import InputError, message

_TIME_WORDS = r"\w*time\w*|date\w*|datum|day|mtu|period|epoch|дата|время|период"
_CLOCK_WORDS = r"time|hour|hr|uhrzeit|время|час"
_SERIAL_DATE = re.compile(
    r"\s*([3-6]\d{4}([.,]\d+)?|1\d{9}(\d{3})?([.,]\d+)?|(19|20)\d\d[01]\d[0-3]\d(\d{4}|\d{6})?)\s*"
)


def _mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) >= max(len(cells), 1)


def guess_time_column(table: Table) -> int | None:
    """The first column of written dates, or else of serial dates under a fitting header or at the left edge."""
    samples = [table.sample_of(column) for column in range(len(table.names))]
    written = [column for column, cells in enumerate(samples) if _mostly(cells, is_date)]
    serial = [
        column
        for column, (name, cells) in enumerate(zip(table.names, samples, strict=True))
        if _mostly(cells, _SERIAL_DATE.fullmatch) and (has_word(name, _TIME_WORDS) or not (column or unit_in(name)))
    ]
    return next(iter(written or serial), None)


def guess_clock_column(table: Table, time_column: int) -> int | None:
    """The column with the time of day, where the column of dates has none."""
    dates = table.sample_of(time_column)
    if any(re.search(r"[1-9]", "".join(re.findall(r"\d\d?:[\d:]+", cell))) for cell in dates):
        return None
    for column, name in enumerate(table.names):
        cells = table.sample_of(column)
        hour_numbers = has_word(name, _CLOCK_WORDS) and _mostly(cells, is_number) and len(set(dates)) < len(cells)
        if column != time_column and (hour_numbers or _mostly(cells, is_time_of_day)):
            return column
    return None


def time_columns(table: Table, options: TableOptions) -> tuple[int, int | None]:
    time = table.column(options.time, "time") if options.time else guess_time_column(table)
    if time is not None and _mostly(table.sample_of(time), is_time_of_day):
        time = guess_time_column(table)
    if time is None:
        text = message("No column holds dates. Each row needs a time stamp, such as 2024-01-31 13:00.")
        raise InputError("time", text)
    if options.time_of_day:
        return time, table.column(options.time_of_day, "time_of_day")
    return time, guess_clock_column(table, time)
