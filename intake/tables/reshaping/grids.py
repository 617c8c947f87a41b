"""An operator's sheet of days against hours, either way round, as a row for each hour; and stamps that run across."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from intake.tables.cells import Piece, is_date, is_text, pieces_of
from intake.tables.date_shapes import month_named_in
from intake.tables.layout import Layout, Rows, distinct_names
from intake.tables.limits import MAX_POINT_ROWS, check_rows
from intake.tables.numbers import is_number
from intake.tables.shapes import plain
from intake.tables.table import Table
from intake.tables.time_columns import date_columns
from intake.tables.units import price_unit_in, unit_in
from modeling.messages import InputError, message

_HOUR = re.compile(
    r"(?:[^\W\d]{1,7}[ .]?)?(?P<hour>\d\d?)(?:[:.h](?P<minute>\d\d)(?::00)?)? ?(?:(?P<half>[ap]m)|a)?"
    r"(?P<until> ?(?:-|to|до) ?\d\d?(?:[:.]\d\d(?::00)?)?)? ?(?:h|ч|час\w*|uhr)?\.?"
)
_SERIAL_DAY, _SERIAL_ZERO = re.compile(r"[345]\d{4}"), dt.date(1899, 12, 30)
_DAY_MINUTES = 1440
_SEARCHED_ROWS = 130
_LABEL_COLUMNS = 4


@dataclass
class ListedSheet:
    name: str
    separator: str | None
    listed: Rows

    def rows(self) -> Iterator[list[str]]:
        return iter(self.listed)

    def pieces(self, skipped_rows: int) -> Iterator[Piece]:
        return pieces_of(islice(self.listed, skipped_rows, None))


def _minute(cell: str) -> int | None:
    match = _HOUR.fullmatch(cell.casefold())
    if not match:
        return None
    hour = int(match["hour"]) % 12 + 12 * (match["half"] == "pm") if match["half"] else int(match["hour"])
    minute = 60 * hour + int(match["minute"] or 0)
    return minute if minute <= _DAY_MINUTES else None


def _hours(cells: Sequence[str]) -> dict[int, int]:
    """The minute at which each cell's interval starts, if the cells go once round the clock in even steps."""
    found = {at: minute for at, cell in enumerate(cells) if (minute := _minute(cell)) is not None}
    steps = {(later - earlier) % _DAY_MINUTES for earlier, later in pairwise(found.values())}
    if len(found) < 4 or len(steps) != 1 or len(found) * (step := steps.pop()) != _DAY_MINUTES:
        return {}
    first = min(found)
    closes = found[first] == step and not re.search(r"\d ?(-|to|до) ?\d", cells[first])
    return {at: (minute - step * closes) % _DAY_MINUTES for at, minute in found.items()}


def _day(cell: str, month: str | None) -> str | None:
    """A date, a spreadsheet's number for one, or a day's number under a title that names the month."""
    if is_date(cell):
        return cell.removesuffix(" 00:00:00")
    if _SERIAL_DAY.fullmatch(cell):
        return str(_SERIAL_ZERO + dt.timedelta(int(cell)))
    return f"{month}-{int(cell):02}" if month and re.fullmatch(r"0?[1-9]|[12]\d|3[01]", cell) else None


def _days(cells: Sequence[str], month: str | None) -> dict[int, str]:
    days = {at: day for at, cell in enumerate(cells) if (day := _day(cell, month))}
    numbers = [int(cells[at]) for at in days if cells[at].isdigit()]
    counts_up = all(later == earlier + 1 for earlier, later in pairwise(numbers))
    others = sum(is_number(cell) for at, cell in enumerate(cells) if at not in days)
    return days if counts_up and not others and len(set(days.values())) == len(days) > 1 else {}


def _may_be_days(cells: list[str]) -> bool:
    """Serial dates go up a day at a time, unlike a column of totals."""
    serials = [int(cell) for cell in cells if _SERIAL_DAY.fullmatch(cell)]
    return not serials or 2 * sum(later == earlier + 1 for earlier, later in pairwise(serials)) >= len(serials)


def _hours_across(rows: Rows, header: int, month: str | None) -> tuple[list[str], Rows]:
    hours = _hours(rows[header])
    below = rows[header + 1 :]
    left = range(min(hours, default=0))
    dated = [at for at in left if _may_be_days([row[at] for row in below])]
    column = max(dated, key=lambda at: sum(1 + is_date(row[at]) for row in below if _day(row[at], month)), default=None)
    if column is None:
        return [], []
    labels = [at for at in left if at != column and any(is_text(row[at]) for row in below[:3])]
    listed = []
    for row in below:
        if day := _day(row[column], month):
            listed += _day_rows(day, [(minute, [row[each] for each in (*labels, at)]) for at, minute in hours.items()])
        elif not _hours(row):
            month = month_named_in(" ".join(row)) or month
    return [rows[header][at] or f"#{at + 1}" for at in labels], listed


def _days_across(rows: Rows, header: int, month: str | None) -> tuple[list[str], Rows]:
    """Blocks may follow one another, each under its own row of days."""
    listed: Rows = []
    while header < len(rows) and (days := _days(rows[header], month)):
        below = range(header + 1, len(rows))
        end = next((at for at in below if _heads_block(rows[at], min(days), month)), len(rows))
        block = rows[header + 1 : end]
        hours = next(filter(None, (_hours([row[at] for row in block]) for at in reversed(range(min(days))))), {})
        if not hours:
            if listed:
                text = message("The hours under row {row} do not make up a whole day.", row=header + 1)
                raise InputError("file", text)
            break
        for column, day in days.items():
            listed += _day_rows(day, [(minute, [block[at][column]]) for at, minute in hours.items()])
        header, month = end, month_named_in(" ".join(map(" ".join, block[max(hours) + 1 :]))) or month
    return [], listed


def _heads_block(row: list[str], first_day: int, month: str | None) -> bool:
    return all(_minute(cell) is None for cell in row[:first_day]) and bool(_days(row, month))


def _day_rows(day: str, hours: list[tuple[int, list[str]]]) -> Rows:
    """Hours past midnight, of a day that starts with a shift, get no date: they belong to the next."""
    if not any(is_number(cells[-1]) or is_text(cells[-1]) for _, cells in hours):
        return []
    return [[day * (minute >= hours[0][0]), f"{minute // 60:02}:{minute % 60:02}", *cells] for minute, cells in hours]


def _padded(rows: Iterator[list[str]], count: int) -> Rows:
    taken = [[plain(cell).strip() for cell in row] for row in islice(rows, count)]
    width = max(map(len, taken))
    return [row + [""] * (width - len(row)) for row in taken]


def unrolled_grid(table: Table) -> Table | None:
    head = _padded(table.sheet.rows(), _SEARCHED_ROWS)
    month = month_named_in(table.sheet.name)
    for header, row in enumerate(head[:30]):
        for unroll in (_hours_across, _days_across) if sum(map(bool, row)) > 1 else ():
            if unroll(head[: header + 100], header, month)[1]:
                rows = _padded(table.sheet.rows(), MAX_POINT_ROWS + 1)
                check_rows(len(rows), MAX_POINT_ROWS)
                return _as_table(table, head[: header + 1], *unroll(rows, header, month))
        month = month_named_in(" ".join(filter(is_text, row))) or month
    return None


def turned_round(table: Table) -> Table | None:
    """A table with its time stamps along one row, and a row for each meter below."""
    if len(table.sample) > _SEARCHED_ROWS or any(len(table.sample_of(at)) > 2 for at in date_columns(table)):
        return None
    rows = _padded(table.sheet.rows(), 2 * _SEARCHED_ROWS)
    for header, row in enumerate(rows):
        stamps = [at for at, cell in enumerate(row) if is_date(cell)]
        if len(stamps) < 4 or not stamps[0]:
            continue
        meters = [each for each in rows[header + 1 :] if any(is_number(each[at]) for at in stamps)]
        names = [" ".join(filter(is_text, each[: stamps[0]])) for each in meters]
        if not meters or not all(names) or any(_minute(name) is not None for name in names):
            return None
        listed = [[each[at] for each in (row, *meters)] for at in stamps]
        sheet = ListedSheet(table.sheet.name, table.sheet.separator, listed)
        layout = Layout(distinct_names(["Time", *names]), 0, rows[:header], 0)
        note = message("The time stamps run across the sheet, so its rows were read as columns.")
        return Table(sheet, layout, listed[:200], table.decimal_mark, notes=(*table.notes, note))
    return None


def _as_table(table: Table, titles: Rows, labels: list[str], listed: Rows) -> Table:
    """The values are named by the title that states their unit."""
    check_rows(len(listed))
    stated = (cell for row in titles for cell in row[:_LABEL_COLUMNS] if unit_in(cell) or price_unit_in(cell))
    names = ["Date", "Time", *labels, next(stated, "Value")[-150:]]
    sheet = ListedSheet(table.sheet.name, table.sheet.separator, listed)
    note = message("The sheet of days against hours was read as one series.")
    return Table(sheet, Layout(names, 0, titles, 0), listed[:200], table.decimal_mark, notes=(*table.notes, note))
