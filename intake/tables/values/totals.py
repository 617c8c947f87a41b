"""A meter's running total, of volume or of energy, as what passed between its readings."""

from itertools import pairwise

import numpy as np

from intake.tables.clock import Seconds
from intake.tables.columns import has_word
from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.series import Series
from intake.tables.values.coarse import evened_out
from modeling.messages import message
from modeling.physics import Array, Index

_TOTAL_WORDS = (
    r"cumul\w*|accum\w*|totali[sz]\w+|counter|reading|index|register|\w*zähler\w*|compteur|contador|licznik|"
    r"нарастающ\w*|накопл\w*|показани\w*|счетчик\w*"
)
_LIKELY_TOTAL_WORDS = rf"{_TOTAL_WORDS}|total|meter|today|daily|day|since|heute|tages\w+|сегодня|сут\w+|начала|итог\w*"
_ENOUGH_RISES = 12
_FLICKER = 0.03
_AT_REST = 1e-4
_LEAP = 30
_FULL_SCALES = np.array(sorted([*10.0 ** np.arange(2, 13), 2**15, 2**16, 2**16 / 10, 2**24, 2**31, 2**32]))


def _usual_rise(changes: Array) -> float:
    """What a busy step adds. The upper quartile by amount would be swayed by one jump, and the median by flicker."""
    rises = changes[changes > 0]
    return float(np.percentile(rises, 80, method="lower")) if len(rises) else 0.0


def reads_as_total(amounts: Array, name: str, clock: Seconds | None = None) -> bool | None:
    """Whether amounts are a meter's total, by how they move and by the header. None if neither tells."""
    rows = np.flatnonzero(~np.isnan(amounts))
    known = amounts[rows]
    changes = np.diff(known)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    if is_at_rest(known) and has_word(name, _TOTAL_WORDS):
        return True
    if not rises:
        return False
    if has_word(name, _TOTAL_WORDS) and rises > falls:
        return True
    is_hinted = has_word(name, _LIKELY_TOTAL_WORDS)
    if falls <= 0.1 * rises:
        return True if rises >= _ENOUGH_RISES else None
    # Without its drop-outs and its flicker, a total goes one way.
    steps = np.diff(known[known != 0])
    large = steps[np.abs(steps) > _FLICKER * _usual_rise(steps)]
    if (large > 0).sum() >= (4 if is_hinted else _ENOUGH_RISES) and (
        (large < 0).sum() <= 0.1 * (large > 0).sum() or steps.sum() > 0.6 * np.abs(steps).sum()
    ):
        return True
    drops = np.flatnonzero(changes < -_FLICKER * _usual_rise(changes))
    starts_anew = len(drops) > 0 and (known[drops + 1] <= 0.6 * known[drops]).all() and (np.diff(drops) > 1).all()
    if not starts_anew or (changes > _FLICKER * _usual_rise(changes)).sum() < 2 * len(drops):
        return False
    if clock is not None and not _is_daily(clock[rows], drops):
        return False
    return True if is_hinted else None


def is_at_rest(amounts: Array) -> bool:
    """Whether amounts stay at one value above zero, as the total of a unit that never runs does."""
    known = amounts[amounts > 0]
    return len(known) > 1 and bool(np.ptp(known) <= _AT_REST * known[0])


def _is_daily(clock: Seconds, drops: Index) -> bool:
    """Whether the falls come at midnight, or at one time of the day."""
    at_midnight = (clock[drops] - 1) // DAY_S != clock[drops + 1] // DAY_S
    times = np.unique(clock[drops + 1] % DAY_S, return_counts=True)[1]
    return len(drops) > 0 and bool(at_midnight.mean() > 0.7 or times.max() > max(1, 0.7 * len(drops)))


def moves_one_way(values: Array, clock: Seconds) -> bool:
    """No flow or power only rises, or only falls, for two days. A total does."""
    changes = np.diff(values[values > 0])
    fewer, more = sorted((int((changes > 0).sum()), int((changes < 0).sum())))
    return bool(more >= 2 * _ENOUGH_RISES and fewer <= 0.02 * more and np.ptp(clock) >= 2 * DAY_S - HOUR_S)


def names_a_total(name: str) -> bool:
    return has_word(name, rf"{_TOTAL_WORDS}|total")


def _without_excursions(totals: Array, clock: Seconds) -> Index:
    """The readings, less each run between a leap and the leap back, as when a digit is misread for a while."""
    known = np.flatnonzero(~np.isnan(totals))
    values, seconds = totals[known], clock[known]
    if len(known) < _ENOUGH_RISES:
        return known
    changes, waits = np.diff(values), np.diff(seconds)
    usual, step = _usual_rise(changes), max(float(np.median(waits)), 1)
    leaps = np.flatnonzero((changes < -_LEAP * usual) | (changes > _LEAP * usual * np.maximum(waits / step, 1)))
    kept, last = np.ones(len(known), bool), -1
    for out, back in pairwise(leaps.tolist()):
        passed = values[back + 1] - values[out]
        most = min(3 * usual * (seconds[back + 1] - seconds[out]) / step, abs(changes[out]) / 2)
        if out > last and changes[out] * changes[back] < 0 and 0 <= passed <= most:
            kept[out + 1 : back + 1], last = False, back
    return known[kept]


def _without_dropouts(totals: Array, clock: Seconds) -> Index:
    """A reading that leaves the count and comes back, as a zero does, would count the whole total again."""
    known = _without_excursions(totals, clock)
    values = totals[known]
    run = np.cumsum(np.diff(values, prepend=np.nan) != 0) - 1
    firsts = np.flatnonzero(np.diff(run, prepend=-1))
    levels = values[firsts]
    if len(levels) < 3:
        return known
    usual = _usual_rise(np.diff(levels[levels != 0]))
    before, here, after = levels[:-2], levels[1:-1], levels[2:]
    slack = _FLICKER * usual
    away = (after >= before - slack) & ((here < before - slack) | (here > after + slack))
    # Of a true reading and a false one side by side, both look odd. The false one is further from the rest.
    distance = np.pad(np.where(away, np.minimum(np.abs(here - before), np.abs(here - after)), 0), 1)
    away = np.pad(away, 1) & ((levels == 0) | (distance >= np.maximum(np.roll(distance, 1), np.roll(distance, -1))))
    is_zero = levels == 0
    away &= is_zero | ~(np.roll(is_zero & away, 1) | np.roll(is_zero & away, -1))
    drops = firsts[1:][np.diff(levels) < -slack] - 1
    if _is_daily(clock[known], drops):
        away[1:-1] &= (here > after) | (after > 3 * usual)
    else:
        away[0] = is_zero[0] and levels[1] > 10 * usual * max(1, firsts[1])
        away[-1] = is_zero[-1]
    return known[~away[run]]


def total_as_rates(series: Series, totals: Array, name: str, findings: Findings) -> Array:
    """The hourly rate from each reading to the next, so nothing is lost over a blank. The last row has none."""
    findings.add("running_total", 1, message("“{name}” was read as a meter's running total.", name=name))
    clock = series.steady + series.offsets
    known = _without_dropouts(totals, clock)
    count = int((~np.isnan(totals)).sum()) - len(known)
    text = message(
        "“{name}”: readings that left the count and came back were skipped: {count}.", name=name, count=count
    )
    findings.add("dropouts", count, text, name)
    if len(known) < 2:
        return np.full(len(totals), np.nan)
    seconds = series.steady[known]
    amounts = evened_out(_amounts(totals[known], clock[known], name, findings), seconds, name, findings)
    rates = np.concatenate([[np.nan], amounts / (np.diff(seconds) / HOUR_S), [np.nan]])
    return rates[np.searchsorted(known, np.arange(len(totals)), side="right")]


def _amounts(values: Array, clock: Seconds, name: str, findings: Findings) -> Array:
    """What passed in each step; NaN where a reset hides it."""
    amounts, waits = np.diff(values), np.maximum(np.diff(clock), 1)
    usual = _usual_rise(amounts)
    small = (amounts < 0) & (-amounts <= np.maximum(_FLICKER * usual, np.minimum(1.001 * usual, 0.02 * values[:-1])))
    drops = np.flatnonzero((amounts < 0) & ~small)
    before, after = values[drops], values[drops + 1]
    most = 3 * usual * np.maximum(1, waits[drops] / np.median(waits))
    full = _FULL_SCALES[np.minimum(np.searchsorted(_FULL_SCALES, before, "right"), len(_FULL_SCALES) - 1)]
    wrapped = full - before + after
    wraps = (wrapped > 0) & (wrapped <= most)
    # A roll-over may happen to fall on midnight, but not on most of them.
    if _is_daily(clock, drops) and not (wraps.all() and 2 * len(drops) * DAY_S < np.ptp(clock)):
        since_midnight = clock[drops + 1] % DAY_S
        counted = np.where((since_midnight > 0) & (since_midnight < waits[drops]), since_midnight, waits[drops])
        # A zero was read just after the reset, so the end of the day before is not in the file.
        is_told = (after > _FLICKER * usual) & (after <= most) & (waits[drops] <= DAY_S)
        amounts[drops] = np.where(is_told, after * waits[drops] / counted, np.nan)
    else:
        amounts[drops] = np.where(wraps, wrapped, np.nan)
    lost = int(np.isnan(amounts).sum())
    text = message("“{name}”: steps where the meter was reset count as missing: {count}.", name=name, count=lost)
    findings.add_share("resets", lost, len(amounts), text, name)
    count = len(drops) - lost
    text = message("“{name}”: the count was carried over a reset or a roll-over: {count}.", name=name, count=count)
    findings.add("resets", count, text, name)
    if not small.any():
        return amounts
    count = int(small.sum())
    text = message("“{name}”: small steps back were taken for a flickering digit: {count}.", name=name, count=count)
    findings.add("flicker", count, text, name)
    highest = np.maximum.accumulate(np.append(0, np.nancumsum(amounts)).round(9))
    return np.where(np.isnan(amounts), np.nan, np.diff(highest))
