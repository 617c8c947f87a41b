"""Whether a table holds a time series or a pump's points."""

from collections.abc import Iterable
from contextlib import suppress

from intake.document.files import TableOptions
from intake.pump_tables.choice import candidates
from intake.pump_tables.layouts import layout_of
from intake.pump_tables.turning import upright
from intake.tables.cells import is_date, is_time_of_day
from intake.tables.columns import PRICE, has_word
from intake.tables.numbers import is_number, parse_number
from intake.tables.reshaping import as_wide
from intake.tables.reshaping.grids import unrolled_grid
from intake.tables.table import Table
from modeling.messages import InputError

_TIME_WORDS = r"\w*time\w*|date\w*|day|hours?|month|year|epoch|unix|ts|t|дата|время|час\w*|день|сутки"
_EARLIEST_SERIAL_DATE = 18_000
_ROWS_OF_A_LOG = 48
_ROLES_OF_A_RIG = {"efficiency", "shaft_power", "torque", "npshr"}


def table_kind(tables: Iterable[Table]) -> str | None:
    """`pumps`, `demand`, `log` or `prices` if every sheet that shows its kind agrees.

    `readings` are dated flows and heads, which may be a log or a pump's test.
    """
    kinds = set(map(_kind, tables)) - {None}
    return kinds.pop() if len(kinds) == 1 else None


def _kind(table: Table) -> str | None:
    with suppress(InputError):
        table = as_wide(table, TableOptions(file="table")) if _is_timed(table) else unrolled_grid(table) or table
    if not _is_timed(table):
        return "pumps" if _is_curve(upright(table)) else None
    roles = candidates(table).keys()
    if "flow" in roles and roles & {"head", "discharge_pressure"}:
        return "readings" if len(table.sample) >= _ROWS_OF_A_LOG and not roles & _ROLES_OF_A_RIG else None
    if layout_of(table) != "wide":
        return None
    if roles & {"power", "electrical_power", "speed"}:
        return "log"
    is_priced = any(PRICE.is_named_in(name) or PRICE.unit_in(name) and "/" in name for name in table.names)
    return "prices" if is_priced and "flow" not in roles else "demand"


def _is_timed(table: Table) -> bool:
    return any(is_date(cell) for row in table.sample[:20] for cell in row[:20])


def _is_curve(table: Table) -> bool:
    if any(has_word(name, _TIME_WORDS) for name in table.names):
        return False
    if any(is_time_of_day(cell) for row in table.sample[:5] for cell in row[:20]):
        return False
    if layout_of(table) != "wide":
        return True
    firsts = [parse_number(cell, "point") or 0 for cell in table.sample_of(0)[:20] if is_number(cell)]
    return {"flow", "head"} <= candidates(table).keys() and min(firsts, default=0) < _EARLIEST_SERIAL_DATE
