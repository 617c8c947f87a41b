"""Tables that stand one under another on a sheet, as catalogs print a curve for each impeller or speed."""

from dataclasses import dataclass
from itertools import islice

from intake.pump_tables.headers import plain_header
from intake.pump_tables.options import role_of
from intake.tables.cells import is_text
from intake.tables.limits import MAX_POINT_ROWS
from intake.tables.numbers import is_number
from intake.tables.table import Table, second_table
from intake.tables.units import unit_in


@dataclass(frozen=True)
class Heading:
    """A line of text alone among the points. It heads the rows from `row` on, counted from the first of the data."""

    row: int
    text: str


def headings(table: Table, columns: list[int]) -> list[Heading]:
    """A header that comes again with other quantities or units in `columns` is refused."""
    first = table.layout.first_data
    rows = list(islice(table.sheet.rows(), first + MAX_POINT_ROWS))
    last = max((at for at, row in enumerate(rows) if any(map(is_number, row))), default=0)
    found = []
    for at, row in enumerate(rows[:last]):
        texts = [cell.strip() for cell in row if is_text(cell)]
        if len(texts) == 1 == sum(bool(cell.strip()) for cell in row):
            found.append(Heading(max(at - first, 0), texts[0][:100]))
        elif at >= first and not any(map(is_number, row)):
            for column in (each for each in columns if each < len(row)):
                if _differs(row[column], table.names[column]):
                    raise second_table(at + 1, row[column], table.names[column])
    return found


def _differs(header: str, above: str) -> bool:
    roles = {role_of(header), role_of(above)} - {None}
    return len(roles) > 1 or len({unit_in(plain_header(each)) for each in (header, above)} - {None}) > 1
