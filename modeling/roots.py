"""Root finding for all regimes at once."""

from collections.abc import Callable

import numpy as np

from modeling.physics import Array, Values, ratio

_HALVINGS = 15  # narrows the bracket to 1/32768 of its width; a linear blend does the rest


def balance(parts: Callable[[Array], Array], short: Values, enough: Values, target: Array) -> tuple[Array, Array]:
    """Find where the rows of `parts(value)` add up to `target`; return that value and the parts there.

    The sum is below the target at `short` and reaches it at `enough`. The last bracket is closed by blending its two
    ends, so the parts add up exactly even across a jump, such as the one at the top of a humped curve.
    """
    short, enough = np.full(target.shape, short, dtype=float), np.full(target.shape, enough, dtype=float)
    for _ in range(_HALVINGS):
        middle = (short + enough) / 2
        reached = parts(middle).sum(axis=0) >= target
        short, enough = np.where(reached, short, middle), np.where(reached, middle, enough)
    low, high = parts(short), parts(enough)
    weight = np.clip(ratio(target - low.sum(axis=0), (high - low).sum(axis=0)), 0, 1)
    return short + weight * (enough - short), low + weight * (high - low)
