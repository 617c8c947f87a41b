"""How long each row lasts, where rows are missing, and how gaps are filled."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from intake.tables.clock import Seconds
from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.limits import check_rows
from intake.tables.series import Series, usual_step
from modeling.messages import message
from modeling.physics import Array, Index, Mask

LONGEST_INTERPOLATED_GAP_S = 3 * HOUR_S
LONGEST_FILLED_GAP_S = 14 * DAY_S
_NEARBY_DAYS = 14
_WAITS_IN_A_NEW_STEP = 3
_WAITS_TO_SHOW_A_SCAN = 12


@dataclass(frozen=True)
class Steps:
    """Each row's duration and the time with no rows after it, in seconds."""

    usual: int
    durations: Seconds
    gaps: Seconds


def steps_of(series: Series, findings: Findings) -> Steps:
    """A row lasts until the next. A much longer wait than usual is a gap, unless the logger changed its step there."""
    usual = usual_step(series.steady)
    waits = np.diff(series.steady)
    is_even = _is_even(waits, usual)
    limit = 1.5 * usual if is_even else max(6 * usual, 3 * np.percentile(waits, 90, method="lower"))
    run = np.cumsum(np.diff(waits, prepend=0) != 0, dtype=np.int32)
    new_step = (np.bincount(run) >= _WAITS_IN_A_NEW_STEP)[run]
    is_gap = (waits > limit) & ~new_step
    last = int(waits[-1]) if new_step[-1] else usual
    if usual >= 28 * DAY_S:
        month = series.local[-1].astype("M8[M]")
        last = int(((month + 1).astype("M8[s]") - month).astype(np.int64)) if usual <= 32 * DAY_S else usual
    text = message("The time step is uneven. Each reading holds until the next one.")
    findings.add("uneven", int(not is_even), text)
    durations = np.append(np.where(is_gap, usual, waits), last)
    return Steps(usual, durations, np.append(np.where(is_gap, waits - usual, 0), 0))


def _is_even(waits: Seconds, usual: int) -> bool:
    return bool(np.mean(np.abs(waits - usual) <= 0.11 * usual) >= 0.75)


def with_last_change(steps: Steps, tail_s: int, holds: bool) -> Steps:
    """Where rows are written on a change, the usual wait is several scans, and the last row is known for one alone.

    It lasts longer only while the file goes on with other tags, which it does for `tail_s`.
    """
    waits = (steps.durations + steps.gaps)[:-1]
    is_even = _is_even(waits, steps.usual)
    has_new_step = len(waits) >= _WAITS_IN_A_NEW_STEP and not np.ptp(waits[-_WAITS_IN_A_NEW_STEP:])
    if not holds and (is_even or has_new_step or len(waits) < _WAITS_TO_SHOW_A_SCAN):
        return steps
    scan = int(steps.durations[-1] if is_even else waits.min())
    scans = 1 + tail_s // scan if holds or tail_s <= waits.max() else 1
    return replace(steps, durations=np.append(steps.durations[:-1], scans * scan))


def starting_at_stamps(series: Series, stamp_at: str) -> Series:
    """Move stamps that mark the end of their interval to its start."""
    if stamp_at == "start":
        return series
    steps = steps_of(series, Findings())
    return replace(series, steady=series.steady - np.append(steps.usual, steps.durations[:-1]))


def with_missing_rows(series: Series, steps: Steps) -> tuple[Series, Seconds, Mask]:
    """Blank rows in each gap that is short enough to fill: the series, its durations, and which rows are new."""
    fillable = np.where(steps.gaps <= LONGEST_FILLED_GAP_S, steps.gaps, 0)
    counts = 1 + -(-fillable // steps.usual)
    if not fillable.any():
        return series, steps.durations, np.zeros(len(counts), bool)
    check_rows(int(counts.sum()))
    source = np.repeat(np.arange(len(counts)), counts)
    into_gap = (np.arange(len(source)) - (np.cumsum(counts) - counts)[source]) * steps.usual
    is_new = into_gap > 0
    durations = np.where(
        is_new, np.minimum(steps.usual, fillable[source] + steps.usual - into_gap), steps.durations[source]
    )
    values = [np.where(is_new, np.nan, each[source]) for each in series.values]
    return Series(series.steady[source] + into_gap, series.offsets[source], values, series.is_utc), durations, is_new


def run_totals(mask: Mask, weights: NDArray) -> NDArray:
    """For each true element in turn, the sum of the weights over its run of true elements."""
    rows = np.flatnonzero(mask)
    run = np.cumsum(np.diff(rows, prepend=-2) > 1) - 1
    return np.bincount(run, weights[rows])[run]


def filled(series: Series, values: Array, durations: Seconds) -> Array:
    """A line across a short gap; across a longer one, the mean of the same hour on the days around it."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    rows, result = np.flatnonzero(missing), values.copy()
    result[rows] = np.interp(series.steady[rows], series.steady[~missing], values[~missing])
    rows = rows[run_totals(missing, durations) > LONGEST_INTERPOLATED_GAP_S]
    if len(rows) and durations[rows].max() <= DAY_S // 2:
        usual = _usual_at((series.steady + series.offsets) // HOUR_S, values, rows)
        result[rows] = np.where(np.isnan(usual), result[rows], usual)
    return result


def _usual_at(hours: Seconds, values: Array, rows: Index) -> Array:
    """For each of `rows`, the mean of the readings at its hour of the day within two weeks; NaN if there is none."""
    cells, known = hours - hours.min() // 24 * 24, ~np.isnan(values)
    days = int(cells.max()) // 24 + 1
    day, hour = np.divmod(cells[rows], 24)
    first, last = np.maximum(day - _NEARBY_DAYS, 0), np.minimum(day + _NEARBY_DAYS + 1, days)

    def nearby(weights: Array | None) -> Array:
        running = np.bincount(cells[known] + 24, weights, 24 * (days + 1)).reshape(-1, 24).cumsum(axis=0)
        return running[last, hour] - running[first, hour]

    counts = nearby(None)
    return np.where(counts > 0, nearby(values[known]) / np.maximum(counts, 1), np.nan)
