"""Rows in which a unit starts or stops.

A logger that averages writes 25 Hz and half the flow for a unit that ran at 50 Hz for half the row. Read as they stand,
those would give an eighth of the power in place of a half.
"""

import numpy as np

from modeling.physics import Array, Mask, ratio
from modeling.pumps.pump import Pump

# Of the speed that lifts the logged flow against the static head; wear and gauge error stay within it.
_LIFTING_SPEED = 0.95
_LOWEST_HELD_SPEED = 0.2  # a mean under this share of rated speed shows a start or a stop


def edges(running: Mask) -> Mask:
    """The first and the last row of each run."""
    padded = np.pad(running, 1, mode="edge")
    return np.asarray(running & ~(padded[:-2] & padded[2:]))


def too_slow(pump: Pump, flow: Array, speed: Array, least_head: Array, running: Mask) -> Mask:
    """The rows at whose speed the pump could not have lifted its flow, so that it ran faster for part of the row.

    flow [m³/h], speed [share of rated], least_head [m].
    """
    slow = np.zeros(len(speed), dtype=bool)
    if running.any():
        margin = ratio(speed[running], pump.speed(flow[running], least_head[running]))
        # A static head that is overstated must not make every row look like a start.
        least = _LIFTING_SPEED * min(1.0, float(np.quantile(margin, 0.95)))
        slow[running] = ((margin < least) & (least_head[running] > 0)) | (speed[running] < _LOWEST_HELD_SPEED)
    return slow


def running_shares(readings: Array, whole: Mask, part: Mask, usual: float) -> Array:
    """The share of each row that the unit ran: a part row's reading over that of the whole rows beside it."""
    shares = whole.astype(float)
    rows = np.flatnonzero(part)
    beside = np.interp(rows, np.flatnonzero(whole), readings[whole]) if whole.any() else usual
    shares[rows] = np.minimum(ratio(readings[rows], beside), 1.0)
    return shares
