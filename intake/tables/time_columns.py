"""Find a table's time stamps: in one column, or as dates and times of day in two."""

import re
from collections.abc import Callable, Collection
from itertools import pairwise

from intake.document.files import TableOptions
from intake.tables.cells import is_date, is_time_of_day
from intake.tables.clock import zone_named_in
from intake.tables.columns import FLOW, POWER, PRICE, has_word, numeric_columns
from intake.tables.numbers import is_number
from intake.tables.states import state_in
from intake.tables.table import Table
from intake.tables.units import price_unit_in, unit_in, words
from intake.tables.values.marks import quality_columns
from modeling.messages import InputError, message

_TIME_WORDS = r"\w*time\w*|date\w*|datum|day|mtu|period|epoch|\w*stamp|ts|unix|дата|время|период"
_CLOCK_WORDS = r"time|hours?|hr|he|uhrzeit|stunde|heure|hora|ora|godzina|uur|время|час|часы|година"
_PERIOD_WORDS = r"\w*period[eo]?|période|período|interval\w?|sp|ptu|isp|период|интервал|получас\w*"
_END_WORDS = (
    r"end|ending|ended|endtime|he|to|until|till|\w*ende|endzeit|bis|fin|fine|hasta|koniec|"
    r"конец|конц\w|окончани\w|до|по"
)
_START_WORDS = r"start\w*|\w*begin\w*|anfang|from|von|début|inicio|начал\w+|от|с|местн\w+|мск|москов\w+"
_ZONE_WORDS = r"(time)?zone|tz|zeitzone|пояс"
_ON_STAMPS = r"time|stamp|zone|hour|interval|period|zeit|врем|пояс|интервал|час"
_MOMENT = re.compile(r"\d{4}|\d[./]\d|(?<![-+\d])\d\d?:\d\d")
_INTERVAL_ENDS = (
    r"(hour|interval|period) end(ing)?\b(?! date)|end of (the |each |its )?(hour|interval)|кон(ец|ц\w) (часа|интервала)"
)
_ERROR_TEXT = re.compile(
    r"(?i)\[-?\d+\]|#|bad|no (good )?data|time ?out|fail|error|not conn|pt created|ошибк|нет связи"
)
_SERIAL_DATE = re.compile(
    r"\s*([3-6]\d{4}([.,]\d+)?|1\d{9}(\d{3})?([.,]\d+)?|(19|20)\d\d[01]\d[0-3]\d(\d{4}|\d{6})?)\s*"
)


def mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) >= max(len(cells), 1)


def says_end(header: str) -> bool:
    """
    >>> [says_end(header) for header in ("Hour Ending", "IntervalEnd", "Конец интервала", "From - to", "Time")]
    [True, True, True, False, False]
    """
    spelled = words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))
    if spelled[-1:] not in {("по",), ("to",)}:
        spelled = tuple(word for word in spelled if word not in {"по", "to"})
    ends, starts = (any(re.fullmatch(each, word) for word in spelled) for each in (_END_WORDS, _START_WORDS))
    return ends and not starts


def notes_on_stamps(table: Table) -> list[str]:
    """What a title such as `All times are UTC`, or a column of time zones, says of every stamp."""
    titles = (" ".join(filter(None, row)) for row in table.layout.titles)
    # A title with a date or a time in it speaks of that moment alone.
    notes = [title for title in titles if re.search(_ON_STAMPS, title.casefold()) and not _MOMENT.search(title)]
    for column, name in enumerate(table.names):
        if has_word(name, _ZONE_WORDS) and len(cells := set(table.sample_of(column))) == 1:
            notes += [f"{name} {cell}" for cell in cells]
    return notes


def title_says_end(title: str) -> bool:
    return bool(re.search(_INTERVAL_ENDS, " ".join(words(title))))


def date_columns(table: Table) -> list[int]:
    """The columns of written dates, or else of serial dates under a fitting header or at the left edge."""
    samples = [table.sample_of(column) for column in range(len(table.names))]
    return [column for column, cells in enumerate(samples) if mostly(cells, is_date)] or [
        column
        for column, (name, cells) in enumerate(zip(table.names, samples, strict=True))
        if mostly(cells, _SERIAL_DATE.fullmatch) and (has_word(name, _TIME_WORDS) or not (column or unit_in(name)))
    ]


def guess_time_column(table: Table) -> int | None:
    """The first column of dates. Of several in step with it, local time goes before UTC, and start before end."""
    columns = date_columns(table)
    # The bounds of a query stand on every row, and are no stamps.
    columns = [column for column in columns if not _is_one_moment(table.sample_of(column))] or columns
    if len(columns) < 2:
        return next(iter(columns), None)

    def rank(column: int) -> tuple[bool, bool, bool]:
        name, cells = table.names[column], table.sample_of(column)
        is_utc = zone_named_in(name) == "UTC" or mostly(cells, lambda cell: re.search(r"(Z|UTC|[-+]00:?00)\s*$", cell))
        is_aside = column != columns[0] and (
            (
                len(set(cells)) < 0.9 * len(set(table.sample_of(columns[0])))
                and not _is_other_clock(table, column, columns[0])
            )
            or has_word(name, r"creat\w+|updat\w+|modif\w+|receiv\w+|insert\w+|publi\w+|export\w*")
        )
        return is_aside, is_utc, says_end(name)

    return min(columns, key=rank)


def _is_other_clock(table: Table, column: int, stamps: int) -> bool:
    """Whether dates have their own hours, and a midnight that is not that of the stamps, as a market's day has."""
    rows = (row for row in table.sample if len(row) > max(column, stamps))
    days = {(row[column], re.split("[T ]", row[stamps])[0]) for row in rows}
    clock = guess_clock_column(table, column)
    return clock is not None and clock > column and len(days) > len({date for date, _ in days})


def _is_one_moment(cells: list[str]) -> bool:
    return len(set(cells)) == 1 < len(cells) and bool(re.search(r"T\d\d:", cells[0]))


def guess_clock_column(table: Table, time_column: int) -> int | None:
    """The column with the time of day, where the column of dates has none."""
    dates = table.sample_of(time_column)
    if any(re.search(r"[1-9]", "".join(re.findall(r"\d\d?:[\d:]+", cell))) for cell in dates):
        return None
    found = []
    for column, name in enumerate(table.names):
        cells = table.sample_of(column)
        is_named = has_word(name, _CLOCK_WORDS) or (column == time_column + 1 and _counts_hours(cells))
        is_named = is_named or (has_word(name, _PERIOD_WORDS) and _counts_periods(cells))
        hour_numbers = is_named and mostly(cells, is_number) and len(set(dates)) < len(cells) and not _is_reading(name)
        if column != time_column and (hour_numbers or mostly(cells, is_time_of_day)):
            found.append(column)
    return min(found, key=lambda column: says_end(table.names[column]), default=None)


def clock_without_dates(table: Table) -> int | None:
    """The column with times of day, or with the hours' numbers."""
    for column, name in enumerate(table.names):
        cells = table.sample_of(column)
        if mostly(cells, is_time_of_day) or (has_word(name, _CLOCK_WORDS) and _counts_hours(cells)):
            return column
    return None


def _counts_hours(cells: list[str]) -> bool:
    hours = [int(cell) for cell in cells if cell.strip().isdecimal() and len(cell) < 5]
    steps = [(later - earlier) % 24 for earlier, later in pairwise(hours) if later != earlier]
    return len(steps) > 5 and max(hours) <= 25 and max(map(steps.count, (1, 2, 23))) > 0.8 * len(steps)


def _counts_periods(cells: list[str]) -> bool:
    """Unlike a tariff's few periods, those of a market count through the day."""
    numbers = {int(cell) for cell in cells if cell.strip().isdecimal() and len(cell) < 5}
    return len(numbers) > 12 and len(numbers) > 0.9 * (max(numbers) - min(numbers))


def _is_reading(name: str) -> bool:
    return bool(unit_in(name) or price_unit_in(name))


def value_columns(table: Table, stamps: Collection[int | None]) -> list[int]:
    """The columns of readings. One may begin with more rows of a historian's error text than the sample holds."""
    numeric, skipped = numeric_columns(table), {*stamps, *quality_columns(table)}

    def holds_readings(column: int, name: str) -> bool:
        cells = table.sample_of(column)
        if column in numeric:
            is_stamp = has_word(name, _TIME_WORDS) and not _is_reading(name)
            return not (is_stamp and mostly(cells, lambda cell: re.match(r"\s*\d{5}", cell)))
        is_named = any(quantity.is_named_in(name) for quantity in (FLOW, POWER, PRICE))
        return len(set(cells)) < 4 and (
            _is_reading(name)
            or mostly(cells, _ERROR_TEXT.search)
            or (not numeric and (is_named or has_word(name, "value|wert|значение")))
        )

    return [at for at, name in enumerate(table.names) if at not in skipped and holds_readings(at, name)]


def signal_columns(table: Table) -> list[int]:
    """The columns of words such as ON and OFF."""
    samples = map(table.sample_of, range(len(table.names)))
    return [at for at, cells in enumerate(samples) if mostly(cells, lambda cell: state_in(cell) is not None)]


def no_dates() -> InputError:
    return InputError("time", message("No column holds dates. Each row needs a time stamp, such as 2024-01-31 13:00."))


def time_columns(table: Table, options: TableOptions) -> tuple[int, int | None]:
    time = table.column(options.time, "time") if options.time else guess_time_column(table)
    if time is not None and mostly(table.sample_of(time), is_time_of_day):
        time = guess_time_column(table)
    if time is None:
        raise no_dates()
    if options.time_of_day:
        return time, table.column(options.time_of_day, "time_of_day")
    return time, guess_clock_column(table, time)
