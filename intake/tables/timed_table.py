"""Choose the sheet of a workbook that holds a time series."""

from intake.document.files import TableOptions
from intake.file_kinds import misplaced
from intake.table_kinds import table_kind
from intake.tables.cells import is_date
from intake.tables.findings import Findings
from intake.tables.reshaping import as_wide
from intake.tables.reshaping.day_pages import joined_days
from intake.tables.table import Table, only_table, open_tables
from intake.tables.time_columns import guess_time_column, mostly, no_dates, signal_columns, time_columns, value_columns
from modeling.messages import InputError, message


def open_timed_table(content: bytes, options: TableOptions, column: str | None = None) -> Table:
    """Sheets of notes or totals do not count, nor do sheets that lack the wanted column."""
    tables, refusals = {}, []
    written = open_tables(content, options)
    for name, table in written.items():
        try:
            tables[name] = as_wide(table, options)
        except InputError as error:
            refusals.append(error)
    if not any(map(_has_stamps, tables.values())) and (days := joined_days(written.values())):
        return as_wide(days, options)
    if refusals and not any(map(_has_stamps, tables.values())):
        raise refusals[0]
    timed = {name: table for name, table in tables.items() if _has_stamps(table)}
    if not (timed or options.time) and table_kind(tables.values()) == "pumps":
        raise misplaced("points")
    if not options.time and all(guess_time_column(table) is None for table in tables.values()):
        raise _split_at_commas() if any(map(_is_split_at_commas, tables.values())) else no_dates()
    tables = timed or tables
    return only_table({name: table for name, table in tables.items() if column and _has(table, column)} or tables)


def _is_split_at_commas(table: Table) -> bool:
    return mostly(table.sample_of(0), lambda cell: ";" in cell and is_date(cell.partition(";")[0]))


def _split_at_commas() -> InputError:
    """The halves cannot be joined again: of 341,05 the second has become 5."""
    text = message(
        "A spreadsheet has split these lines at their decimal commas instead of their semicolons, and may have lost "
        "digits. Import the original file."
    )
    return InputError("file", text)


def _has_stamps(table: Table) -> bool:
    column = guess_time_column(table)
    return column is not None and len(value_columns(table, [column])) > 0 and len(table.sample_of(column)) > 2


def _has(table: Table, column: str) -> bool:
    try:
        table.column(column, "")
    except InputError:
        return False
    return True


def reading_columns(table: Table, options: TableOptions) -> list[int]:
    """The columns of numbers other than the time stamps, and those by which rows are picked."""
    picking = {(table.written or table).column(name, "where") for name in options.where}
    return [at for at in value_columns(table, time_columns(table, options)) if table.origin(at).column not in picking]


def series_names(table: Table) -> list[str]:
    """The names by which a block can ask for this sheet's series; none if it has no time stamps."""
    options = TableOptions(file="table")
    try:
        wide = as_wide(joined_days([table]) or table, options)
        return [wide.names[column] for column in sorted({*reading_columns(wide, options), *signal_columns(wide)})]
    except InputError:
        return []


def report_choice(table: Table, column: int, among: list[int], findings: Findings) -> None:
    """Say which column was taken where the user named none, and which were passed over."""
    others = [table.names[each] for each in among if each != column and table.sample_of(each)]
    text = message("“{name}” was read. Not used: {others}.", name=table.names[column], others=others[:20])
    findings.add("unused_columns", len(others), text, table.names[column])
