"""Whatever shape a series was exported in, as one wide table: time stamps, and a column for each meter."""

from intake.document.files import TableOptions
from intake.tables.reshaping.date_parts import with_parts_joined
from intake.tables.reshaping.grids import turned_round, unrolled_grid
from intake.tables.reshaping.lists import split_by_labels
from intake.tables.reshaping.own_times import with_own_times
from intake.tables.reshaping.stacks import unstacked
from intake.tables.reshaping.stated_factors import with_stated_factors
from intake.tables.reshaping.stated_units import with_stated_units
from intake.tables.table import Table
from intake.tables.time_columns import guess_time_column


def as_wide(table: Table, options: TableOptions) -> Table:
    """A table that is wide already, or that has no time stamps, comes back as it is."""
    table = unrolled_grid(table) or turned_round(table) or with_parts_joined(table)
    if guess_time_column(table) is None and not options.time:
        return table
    own_times = None if options.where else with_own_times(table)
    wide = own_times or split_by_labels(table, options)
    if not own_times and wide.labels is None:
        wide = unstacked(table, options) or wide
    return with_stated_factors(with_stated_units(wide))
