"""Dates as people and spreadsheets leave them: written once a day, hours that count from 1, day and month swapped."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from intake.tables.dates import ABSENT, DAY_S, HOUR_S, Stamps
from intake.tables.findings import Findings
from modeling.messages import message

_PERIODS_IN_A_DAY = (24, 48, 96, 144, 288)
_SUNDAY = 3  # Days count from a Thursday.
_CHANGE_S = 2 * HOUR_S


def joined(dates: Stamps, times: Stamps, findings: Findings) -> Stamps:
    """A date that is written only on its day's first row carries down, and on past midnight."""
    last_dated = np.maximum.accumulate(np.where(dates.days != ABSENT, np.arange(len(dates.days)), 0))
    days, seconds, at_start = dates.days[last_dated], times.seconds, times.at_start
    timed = (seconds != ABSENT) & (days != ABSENT)
    if times.is_numbered and timed.any():
        seconds = seconds.copy()
        seconds[timed] = _period_starts(days[timed], seconds[timed], findings)
        timed &= seconds <= DAY_S
    clock = seconds[timed]
    steps = np.diff(clock)
    if (steps > 0).sum() > (steps < 0).sum():
        days = days + (timed & (seconds < seconds[last_dated]))
    if not at_start and len(clock) > 2 and 0 < clock.min() <= HOUR_S and {clock[0], clock[-1]} == {clock.min(), DAY_S}:
        seconds, at_start = np.where(timed, seconds - clock.min(), ABSENT), True
        findings.add(
            "stamps_end", 1, message("Each day runs to 24:00, so a stamp was read as the end of its interval.")
        )
    return Stamps(np.where(timed, days, ABSENT), seconds, times.offsets, at_start)


def _period_starts(days: NDArray[np.int32], hours_s: NDArray[np.int32], findings: Findings) -> NDArray[np.int32]:
    """Markets number a day's periods straight through, so the day of a clock change has an hour more or less."""
    dates, day = np.unique(days, return_inverse=True)
    counts = np.zeros(len(dates), np.int32)
    np.maximum.at(counts, day, hours_s // HOUR_S + 1)
    usual = int(np.bincount(counts).argmax()) if len(dates) > 2 else int(counts.max())
    if usual not in _PERIODS_IN_A_DAY:
        return hours_s
    step = DAY_S // usual
    text = message("Each day's numbered periods were read as steps of {minutes} minutes.", minutes=step // 60)
    findings.add("shape", int(step != HOUR_S), text)
    extra = counts * step - DAY_S
    months = dates.astype("M8[D]").astype("M8[M]").astype(np.int64) % 12 + 1
    may_change = (dates % 7 == _SUNDAY) & np.isin(months, (3, 4, 9, 10, 11)) & (dates < dates[-1])
    seconds = (hours_s.astype(np.int64) // (HOUR_S // step)).astype(np.int32)
    early = np.bincount(day, (seconds >= _CHANGE_S) & (seconds < _CHANGE_S + HOUR_S)) > 0
    extra = np.where(may_change & early & (np.abs(extra) == HOUR_S), extra, 0)[day]
    return np.where(seconds >= _CHANGE_S + np.maximum(extra, 0), seconds - extra, seconds)


def unswapped(stamps: Stamps, findings: Findings) -> Stamps:
    """A spreadsheet with the other date order swaps day and month up to the 12th, and leaves later days alone."""
    firsts = np.flatnonzero(np.diff(stamps.days, prepend=ABSENT + 1) != 0)
    dated = stamps.days[firsts] != ABSENT
    days = stamps.days[firsts][dated].astype(np.int64)
    months = days.astype("M8[D]").astype("M8[M]")
    day, month = days - months.astype("M8[D]").astype(np.int64), months.astype(np.int64) % 12
    if (day < 12).all() or (day >= 12).all():
        return stamps
    swapped = np.where(day < 12, (months + (day - month)).astype("M8[D]").astype(np.int64) + month, days)
    (travel, breaks), (new_travel, new_breaks) = _disorder(days), _disorder(swapped)
    is_closer = 2 * new_travel < travel or (3 * new_breaks < breaks and np.ptp(swapped) < np.ptp(days))
    if new_breaks > breaks or not is_closer:
        return stamps
    mended = np.full(len(firsts), ABSENT, np.int32)
    mended[dated] = swapped
    result = np.repeat(mended, np.diff(firsts, append=len(stamps.days)))
    count = int((result != stamps.days).sum())
    text = message(
        "A spreadsheet had swapped day and month up to the 12th. They were swapped back in {count} rows.", count=count
    )
    findings.add_share("swapped_dates", count, len(result), text)
    return replace(stamps, days=result)


def _disorder(days: NDArray[np.int64]) -> tuple[int, int]:
    """How far the dates travel from row to row, and how often the calendar breaks off."""
    return int(np.abs(np.diff(days)).sum()), int((np.diff(np.unique(days)) > 1).sum())
