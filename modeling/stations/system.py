"""The head that the station has to give."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Array, Values


@dataclass(frozen=True)
class System:
    """The system curve, H = H_s + S·Qⁿ, with H [m] and Q [m³/h].

    n = 2 for a pipe system, n = 1 for a set-point proportional to flow, and S = 0 for a constant set-point. `shift_m`
    is added to the needed head even where the demand gives that head itself.
    """

    static_head_m: float = 0.0
    resistance: float = 0.0
    exponent: int = 2
    shift_m: float = 0.0

    @classmethod
    def through(cls, static_head: float, flow: float, head: float, exponent: int = 2) -> Self:
        """The system curve from a static head [m] through one duty point: flow [m³/h], head [m]."""
        if head < static_head:
            text = message("The head must not be below the static head, {static_head_m}.", static_head_m=static_head)
            raise InputError("point.head_m", text)
        return cls(static_head, (head - static_head) / flow**exponent, exponent)

    def head(self, flow: Values) -> Values:
        """The head [m] that the system needs at a flow [m³/h]; never below zero."""
        return np.maximum(self.static_head_m + self.shift_m + self.resistance * flow**self.exponent, 0.0)


def fit_system(
    flows: Sequence[float] | Array, heads: Sequence[float] | Array, static_head: float | None = None, exponent: int = 2
) -> System:
    """The least-squares system curve through measured flows [m³/h] and heads [m].

    The static head [m] is fitted too, unless it is given.
    """
    term, head = np.asarray(flows, dtype=float) ** exponent, np.asarray(heads, dtype=float)
    centre = (term.mean(), head.mean()) if static_head is None else (0.0, static_head)
    spread = term - centre[0]
    if not np.abs(spread).max() > 1e-9 * term.max():
        raise InputError("points.flow_m3h", message("Give points at two different flows, or the static head."))
    resistance = float(spread @ (head - centre[1]) / (spread @ spread))
    if resistance * term.max() < -0.02 * np.abs(head).max():
        text = message("The head falls as the flow rises, which no pipe system does. These may be a pump's points.")
        raise InputError("points.head_m", text)
    resistance = max(resistance, 0.0)
    return System(float(centre[1] - resistance * centre[0]), resistance, exponent)
