"""Times of day under a date that stands apart: in the sheet's name, in a title, or on a line above each day."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice

from intake.tables.cells import is_date, is_time_of_day
from intake.tables.layout import Layout, Rows, distinct_names
from intake.tables.limits import MAX_POINT_ROWS, check_rows
from intake.tables.numbers import is_number
from intake.tables.reshaping.date_parts import with_parts_joined
from intake.tables.reshaping.grids import ListedSheet, unrolled_grid
from intake.tables.table import Table
from intake.tables.time_columns import clock_without_dates, date_columns
from modeling.messages import InputError, message

_DATE = re.compile(r"(?<![\d.])(?:\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-](?:\d{4}|\d\d)|\d\d?\.? \w{3,9} \d{4})(?!\d)")


def joined_days(tables: Collection[Table]) -> Table | None:
    """All sheets with times of day as one table. None if one has dates in its rows, or has no date."""
    pages = [table for table in tables if clock_without_dates(table) is not None]
    if not pages or any(date_columns(with_parts_joined(page)) or unrolled_grid(page) for page in pages):
        return None
    first, firsts = pages[0], set()
    listed: Rows = []
    for page in pages:
        if not (rows := _dated_rows(page)):
            return None
        if page.names != first.names or rows[0][0] in firsts:
            names = [each.sheet.name for each in pages]
            text = message("Several sheets hold data: {names}. Say which sheet to read.", names=names[:40])
            raise InputError("sheet", text, "ambiguous", names)
        firsts.add(rows[0][0])
        listed += rows
        check_rows(len(listed), MAX_POINT_ROWS)
    note = message("Each day's date was taken from the line above it, or from its sheet's name.")
    layout = Layout(distinct_names(["Date", *first.names]), 0, first.layout.titles, 0)
    sheet = ListedSheet(first.sheet.name if len(pages) == 1 else "", first.sheet.separator, listed)
    return replace(first, sheet=sheet, layout=layout, sample=listed[:200], notes=(*first.notes, note))


def _dated_rows(page: Table) -> Rows:
    """A date stands on its day's first row alone, so that hours past midnight go to the next day."""
    listed: Rows = []
    clock = clock_without_dates(page) or 0
    named, pending = _dates_in([page.sheet.name]), set[str]()
    for at, row in enumerate(islice(page.sheet.rows(), 2 * MAX_POINT_ROWS)):
        dates, hour = _dates_in(row), "".join(row[clock : clock + 1])
        if at >= page.layout.first_data and not dates and (is_time_of_day(hour) or is_number(hour)):
            if not listed:
                pending = named if len(named) == 1 else pending
                if len(pending) != 1:
                    return []
            listed.append([pending.pop() if pending else "", *row])
        elif at < page.layout.first_data:
            pending |= dates
        elif len(dates) == 1 and not any(map(is_number, row)):
            pending = dates
    return listed


def _dates_in(cells: list[str]) -> set[str]:
    return set(filter(is_date, _DATE.findall(" | ".join(cell[:200] for cell in cells))))
