"""A range widened by doubts that are independent of it and of each other."""

import math
from collections.abc import Sequence


def widened(estimate: float, spans: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """One span around the estimate from several, each of them low and high, in the estimate's unit.

    On each side the distances add in squares, as independent errors do. So the result holds every span, and is
    narrower than all the worst cases stacked.

    >>> widened(10, [(7, 11), (6, 10)])
    (5.0, 11.0)
    """
    below = math.hypot(*(max(estimate - low, 0.0) for low, _ in spans))
    above = math.hypot(*(max(high - estimate, 0.0) for _, high in spans))
    return estimate - below, estimate + above
