"""A file's patterns on the clock."""

from math import ceil

import numpy as np

from intake.document.demand import STEPS_PER_DAY
from modeling.physics import Array


def daily_values(values: Array, times: tuple[float, float, float]) -> Array | None:
    """A pattern at the fewest equal steps from midnight; None unless it repeats daily and changes on quarter hours."""
    step, start, clock = times
    days = min(ceil(len(values) * step / 24), 366) + 1
    # Each minute is sampled at its middle, so that rounding never puts it in the wrong step.
    hours = (np.arange(days * 1440) + 0.5) / 60 + 24 * (clock > 0) - clock + start
    by_minute = values[(hours // step % len(values)).astype(int)]
    for steps in STEPS_PER_DAY:
        parts = by_minute.reshape(days, steps, -1)
        if (parts == parts[:1, :, :1]).all():
            return np.asarray(parts[0, :, 0])
    return None
