"""Series with different stamps on one set of rows."""

from collections.abc import Sequence

import numpy as np

from intake.tables.clock import Seconds
from intake.tables.limits import MAX_VALUES_READ, check_cells
from intake.tables.series import Series
from intake.tables.steps import Steps
from modeling.physics import Array

Part = tuple[Series, Steps]


def aligned(parts: Sequence[Part], lead: Part) -> Part:
    """Every column on the rows of `lead`, as its mean over each. Where values hold, every change starts a row."""
    if len(parts) == 1:
        return lead
    series, steps = lead
    slack = min(steps.usual // 20, 30)
    stamps = [_snapped(part.steady, series.steady, slack) for part, _ in parts]
    if np.mean(steps.durations == steps.usual) < 0.5 or steps.durations.max() > 3 * steps.usual:
        series, steps = _cut_at(lead, np.concatenate(stamps))
    check_cells(len(series.steady) * sum(len(part.values) for part, _ in parts), MAX_VALUES_READ)
    ends = series.steady + steps.durations
    values = []
    for starts, (part, own) in zip(stamps, parts, strict=True):
        until = np.minimum(_snapped(part.steady + own.durations, ends, slack), np.append(starts[1:], np.inf))
        values += [_means(each, starts, until.astype(np.int64), series.steady, ends) for each in part.values]
    return Series(series.steady, series.offsets, values, series.is_utc), steps


def _snapped(stamps: Seconds, grid: Seconds, slack: int) -> Seconds:
    """Tags of one scan are often stamped a second or two apart."""
    nearest = grid[np.minimum(np.searchsorted(grid, stamps - slack), len(grid) - 1)]
    return np.where(np.abs(nearest - stamps) <= slack, nearest, stamps)


def _cut_at(lead: Part, stamps: Seconds) -> Part:
    series, steps = lead
    stamps = np.unique(stamps[stamps >= series.steady[0]])
    rows = np.searchsorted(series.steady, stamps, "right") - 1
    ends = (series.steady + steps.durations)[rows]
    stamps, rows, ends = (each[stamps < ends] for each in (stamps, rows, ends))
    following = np.append(stamps[1:], ends[-1])
    ends = np.minimum(ends, following)
    return Series(stamps, series.offsets[rows], [], series.is_utc), Steps(steps.usual, ends - stamps, following - ends)


def _means(values: Array, starts: Seconds, until: Seconds, row_starts: Seconds, row_ends: Seconds) -> Array:
    """NaN for a row of which less than half has a value."""
    known, lengths = ~np.isnan(values), np.maximum(until - starts, 0)

    def within_rows(rates: Array) -> Array:
        running = np.append(0, np.cumsum(rates * lengths))
        edges = np.stack([row_starts, row_ends])
        at = np.maximum(np.searchsorted(starts, edges, "right") - 1, 0)
        return np.diff(running[at] + rates[at] * np.clip(edges - starts[at], 0, lengths[at]), axis=0)[0]

    covered = within_rows(known.astype(float))
    means = within_rows(np.nan_to_num(values)) / np.maximum(covered, 1)
    source = np.maximum(np.searchsorted(starts, row_starts, "right") - 1, 0)
    is_inside = (starts[source] <= row_starts) & (until[source] >= row_ends)
    return np.where(is_inside, values[source], np.where(2 * covered >= row_ends - row_starts, means, np.nan))
