"""A table in which each tag has a time column of its own."""

from dataclasses import replace

from intake.tables.cells import is_time_of_day
from intake.tables.columns import numeric_columns
from intake.tables.table import Origin, Table
from intake.tables.time_columns import date_columns, mostly
from modeling.messages import message


def with_own_times(table: Table) -> Table | None:
    """A value belongs to the nearest stamps on its left; on its right, if the table starts with values and ends so."""
    stamps: dict[int, int | None] = {}
    for column in date_columns(table):
        clock = column + 1 if mostly(table.sample_of(column + 1), is_time_of_day) else None
        cells = table.sample_of(column if clock is None else clock)
        if 2 * len(set(cells)) > len(cells) or clock is not None:
            stamps[column] = clock
    if len(stamps) < 2:
        return None
    values = [column for column in numeric_columns(table) if column not in {*stamps, *stamps.values()}]
    if values and values[0] < min(stamps) and values[-1] < max(stamps):
        owners = {column: min(time for time in stamps if time > column) for column in values}
    else:
        owners = {column: max((time for time in stamps if time < column), default=min(stamps)) for column in values}
    if len(set(owners.values())) < 2:
        return None
    origins = tuple(
        Origin(column, (owners[column], stamps[owners[column]]) if column in owners else None)
        for column in range(len(table.names))
    )
    note = message("Each column was read against its own column of time stamps.")
    return replace(table, written=table, origins=origins, notes=(*table.notes, note))
