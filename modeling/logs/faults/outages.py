"""Days in which the whole logger was down, and a historian filled in for it.

It holds the last values, perhaps with a flickering digit, or draws a straight line to the next ones. Either way the
columns lose the noise that they have elsewhere. That shows at a standstill too, if some meter is restless at rest.
"""

import numpy as np

from modeling.logs.faults.groups import MeterGroup, column
from modeling.logs.records import StationLog
from modeling.physics import Array, Mask

_LEAST_ROWS = 24
_LEAST_HOURS = 24.0
_USUALLY_STRAIGHT = 0.3  # where a greater share of the other rows is straight, the meters are just quiet
_LAST_DIGITS = 2.5  # rounding bends a straight line by up to two of its last digit
_ROUNDING = (1e-7, 5e-4)  # but by no less and no more than these shares of the column's top reading
_WORKING = 0.3  # a reading over this share of one unit's is no offset


def outage_rows(log: StationLog, groups: list[MeterGroup]) -> Mask:
    """The rows in which every flow and power is straight, in a log whose other rows of that kind are not."""
    sizes = {tag: group.size(tag) for group in groups for tag in (group.flow, group.power) if tag}
    meters = [(values, size) for tag, size in sizes.items() if (values := column(log, tag)) is not None]
    found = np.zeros(len(log.hours), dtype=bool)
    if not meters or len(found) < 2 * _LEAST_ROWS:
        return found
    readings = [values for values, _ in meters]
    gauges = [each for each in (log.head_m, log.suction_level_m, log.discharge_level_m) if each is not None]
    working = np.any([values > _WORKING * size for values, size in meters], axis=0)
    resting = ~working & ~np.all(np.isnan(readings), axis=0)
    # A pump held at a limit repeats its values exactly, which is for the test of repeats to judge.
    for span in _straight_spans(log, readings, working):
        found[span] = any(_width(each[span]) > 0 for each in readings)
    # A drained station reads zero throughout.
    for span in _straight_spans(log, readings + gauges, resting):
        found[span] = any((np.abs(each[span]) > 0).any() for each in readings + gauges)
    return found


def _straight_spans(log: StationLog, columns: list[Array], rows: Mask) -> list[slice]:
    straight, inner = np.zeros((2, len(rows)), dtype=bool)
    inner[1:-1] = rows[:-2] & rows[1:-1] & rows[2:]
    straight[1:-1] = inner[1:-1]
    for values in columns:
        straight[1:-1] &= _is_straight(values)
    runs = np.flatnonzero(np.diff(straight, prepend=False, append=False)).reshape(-1, 2)
    spans = [slice(first, last + 1) for first, last in runs[runs[:, 1] - runs[:, 0] >= _LEAST_ROWS].tolist()]
    spans = [span for span in spans if log.hours[span].sum() >= _LEAST_HOURS]
    for span in spans:
        inner[span] = False
    return spans if inner.sum() >= _LEAST_ROWS and straight[inner].mean() <= _USUALLY_STRAIGHT else []


def _is_straight(values: Array) -> Mask:
    bends, top = np.abs(np.diff(values, 2)), float(np.abs(np.nan_to_num(values)).max())
    least, most = (share * top for share in _ROUNDING)
    digit = float(bends.min(where=bends > least, initial=np.inf))
    return np.asarray(~(bends > min(_LAST_DIGITS * digit, most)))


def _width(values: Array) -> float:
    read = values[~np.isnan(values)]
    return float(np.ptp(read)) if len(read) else 0.0
