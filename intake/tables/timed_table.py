"""Choose the sheet of a workbook that holds a time series."""

from intake.document.files import TableOptions
from intake.tables.columns import numeric_columns
from intake.tables.table import Table, only_table, open_tables
from intake.tables.time_columns import guess_time_column, time_columns
from modeling.messages import InputError


def open_timed_table(content: bytes, options: TableOptions, column: str | None = None) -> Table:
    """Sheets of notes or totals do not count, nor do sheets that lack the wanted column."""
    tables = open_tables(content, options)
    tables = {name: table for name, table in tables.items() if _has_stamps(table)} or tables
    return only_table({name: table for name, table in tables.items() if column and _has(table, column)} or tables)


def _has_stamps(table: Table) -> bool:
    column = guess_time_column(table)
    return column is not None and len(numeric_columns(table)) > 0 and len(table.sample_of(column)) > 2


def _has(table: Table, column: str) -> bool:
    try:
        table.column(column, "")
    except InputError:
        return False
    return True


def reading_columns(table: Table, options: TableOptions) -> list[int]:
    """The columns of numbers other than the time stamps."""
    stamps = time_columns(table, options)
    return [column for column in numeric_columns(table) if column not in stamps]
