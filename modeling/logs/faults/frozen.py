"""Spans in which a column repeats its last value because the meter or its link has hung.

A steady pump with a coarse meter repeats values too, but it does so all through the log. So a span is suspect only
where it is far longer than the column's other repeats, and frozen only where the columns beside it agree.
"""

from collections.abc import Iterator

import numpy as np

from modeling.logs.faults.groups import HEAD, MeterGroup, Tag, column, witness
from modeling.logs.faults.outages import outage_rows
from modeling.logs.records import StationLog
from modeling.logs.robust import relative_spread, spread
from modeling.physics import Array, Mask

_LEAST_ROWS = 6
_LEAST_HOURS = 1.0
_LEAST_CHANGES = 10  # a column that changes less often than this never showed that it can
_TIMES_USUAL = 8  # a suspect span is this many times as long as nine in ten of the others
_TIMES_SAME_VALUE = 3  # and this many times as long as any other at that value, which may be a limit or a set-point
_STOPPED = 0.05  # a reading under this share of one unit's is that of a stopped pump
_MOVING = 0.03  # a column that spreads by more than this share is not just noisy
_SHARE_OF_SWING = 0.25  # provided that this is such a share of its spread over the whole log
_WORSE_FIT = 2.0  # a speed is stuck where the power strays from the model this many times as far as elsewhere


def frozen_rows(log: StationLog, groups: list[MeterGroup]) -> dict[Tag, Mask]:
    """The rows in which each column is frozen. The first row of a span is a real reading."""
    found: dict[Tag, Mask] = {}

    def mark(tag: Tag, span: slice) -> None:
        found.setdefault(tag, np.zeros(len(log.hours), dtype=bool))[span.start + 1 : span.stop] = True

    for group in groups:
        flow, power = witness(log, group, "flow_m3h"), witness(log, group, "power_kw")
        for tag, other in ((group.flow, power), (group.power, flow)):
            if tag is None or (tag == group.power and not group.whole):
                continue
            beside = column(log, group.speed) if other is None else other
            for span in _suspect_spans(log, tag, _STOPPED * group.size(tag)):
                if tag == group.flow and power is not None and (power[span] < _STOPPED * group.best_power).all():
                    continue
                if beside is None or _moves(beside, span):
                    mark(tag, span)
                elif _repeats(beside[span]):
                    for each in group.tags:
                        if _repeats(column(log, each)[span]):  # type: ignore[index]
                            mark(each, span)
        if group.speed is not None and group.units[0].on_drive:
            for span in _suspect_spans(log, group.speed, _STOPPED):
                if _speed_is_stuck(log, group, span):
                    mark(group.speed, span)
    if (down := outage_rows(log, groups)).any():
        for each in [*(tag for group in groups for tag in group.tags), *[HEAD] * (log.head_m is not None)]:
            found[each] = found.get(each, down) | down
    flows = [values for group in groups if (values := column(log, group.flow)) is not None]
    for span in _suspect_spans(log, HEAD, 0.0):
        if any(_moves(flow, span) for flow in flows) or any(rows[span].any() for rows in found.values()):
            mark(HEAD, span)
    return found


def _suspect_spans(log: StationLog, tag: Tag, stopped: float) -> Iterator[slice]:
    values = column(log, tag)
    if values is None or len(read := np.flatnonzero(~np.isnan(values))) < _LEAST_ROWS:
        return
    # Blanks within a span do not end it.
    firsts = np.flatnonzero(np.diff(values[read], prepend=np.inf))
    lengths, levels = np.diff(firsts, append=len(read)), values[read[firsts]]
    running = levels > stopped
    firsts, lengths, levels = firsts[running], lengths[running], levels[running]
    if len(lengths) < _LEAST_CHANGES:
        return
    usual = float(np.quantile(lengths, 0.9, method="lower"))
    long = np.flatnonzero(lengths >= (_LEAST_ROWS if usual == 1 else _TIMES_USUAL * usual))
    if not len(long):
        return
    order = np.lexsort((-lengths, levels))
    same = levels[order][1:] == levels[order][:-1]
    longest, rival = np.ones(len(order), dtype=bool), np.zeros(len(order))
    longest[order[1:]], rival[order[:-1]] = ~same, lengths[order][1:] * same
    for run in long[longest[long] & (lengths[long] >= _TIMES_SAME_VALUE * rival[long])]:
        span = slice(int(read[firsts[run]]), int(read[firsts[run] + lengths[run] - 1]) + 1)
        if log.hours[span].sum() >= _LEAST_HOURS:
            yield span


def _read(values: Array) -> Array:
    return values[~np.isnan(values)]


def _repeats(values: Array) -> bool:
    read = _read(values[1:])
    return bool(len(read) and np.ptp(read) == 0)


def _moves(values: Array, span: slice) -> bool:
    within = _read(values[span])
    if len(within) < 2 or relative_spread(within) <= _MOVING:
        return False
    return spread(within) > _SHARE_OF_SWING * spread(values[values > 0])


def _speed_is_stuck(log: StationLog, group: MeterGroup, span: slice) -> bool:
    """A drive may well be held at one speed. Then the power still follows the pump's curve."""
    rows = np.zeros(len(log.hours), dtype=bool)
    rows[span] = True
    within, elsewhere = group.misfit(log, rows), group.misfit(log, ~rows)
    if within is not None and elsewhere is not None:
        return within > max(_WORSE_FIT * elsewhere, _MOVING)
    speed, beside = column(log, group.speed), column(log, group.power if group.whole else group.flow)
    assert speed is not None
    at_a_limit = not np.nanmin(speed[speed > _STOPPED]) < speed[span.start] < min(np.nanmax(speed), 1.0)
    return not at_a_limit and beside is not None and _moves(beside, span)
