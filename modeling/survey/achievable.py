"""The efficiency of an average good pump, and of the best available, by type and duty.

The formulas are a public calculator's fit to the Hydraulic Institute's curves.
"""

from dataclasses import dataclass
from math import exp, inf, log, log10, sqrt

import numpy as np

from modeling.messages import gettext_noop

Pieces = tuple[tuple[float, tuple[float, ...]], ...]
"""Polynomials, highest power first, each with the value up to which it holds."""

_GPM_PER_M3H = 4.402868
_SPECIFIC_SPEEDS = (5.0, 300.0)  # n_q is held within these, since the polynomials run away outside
_RADIAL: Pieces = (
    (30, (-2.692e-4, 0.02558, -0.9566, 13.717)),
    (90, (-2.077e-5, 4.611e-3, -0.3076, 6.452)),
    (inf, (4.71e-5, 0.01879, -0.9191)),
)
_VERTICAL: Pieces = (
    (100, (1.875e-8, -1.219e-5, 2.517e-3, -0.2123, 6.4316)),
    (inf, (6.184e-10, -7.899e-7, 3.441e-4, -0.0471, 2.0453)),
)


@dataclass(frozen=True)
class PumpType:
    """`flows` [m³/h] is the range of the fit. `by_size` gives η [%] against ln(Q in m³/s), in pieces by flow [m³/h].

    `by_shape` gives the points that are lost against the specific speed n_q.
    """

    label: str
    flows: tuple[float, float]
    by_size: Pieces
    by_shape: Pieces = _RADIAL

    def held(self, flow: float) -> float:
        """The flow [m³/h], held within the range of the fit."""
        return min(max(flow, self.flows[0]), self.flows[1])


PUMP_TYPES = {
    "end-suction": PumpType(
        gettext_noop("End suction"), (23, 22_700), ((1140, (-1.481, -2.219, 85.778)), (inf, (-0.367, 1.701, 88.365)))
    ),
    "double-suction": PumpType(gettext_noop("Double suction"), (45, 22_700), ((inf, (-0.446, 1.074, 90.466)),)),
    "vertical": PumpType(
        gettext_noop("Vertical turbine, borehole or axial"), (45, 9080), ((inf, (-0.539, 1.102, 89.575)),), _VERTICAL
    ),
    "sewage": PumpType(gettext_noop("Sewage"), (23, 5110), ((inf, (-1.4278, 2.0326, 87.6345)),)),
}


def average_efficiency(pump_type: str, flow: float, head: float, speed_rpm: float, stages: int = 1) -> float:
    """The efficiency [fraction] of an average good pump with its BEP at this flow [m³/h], head [m] and speed [rpm].

    η % = a + b·L + c·L² − Δ, with L = ln(Q in m³/s) and Δ ≥ 0 a polynomial in n_q = n·√Q/(H per stage)^0.75.

    >>> round(average_efficiency("sewage", 50, 12, 1450), 3)
    0.515
    """
    kind = PUMP_TYPES[pump_type]
    specific_speed = float(np.clip(speed_rpm * sqrt(flow / 3600) / (head / stages) ** 0.75, *_SPECIFIC_SPEEDS))
    by_size = float(np.polyval(_piece(kind.by_size, kind.held(flow)), log(kind.held(flow) / 3600)))
    by_shape = float(np.polyval(_piece(kind.by_shape, specific_speed), specific_speed))
    return (by_size - max(by_shape, 0.0)) / 100


def achievable_efficiency(pump_type: str, flow: float, head: float, speed_rpm: float, stages: int = 1) -> float:
    """The efficiency [fraction] of the best available pump for this flow [m³/h], head [m] and speed [rpm].

    The average times 1 + d/100, with d = 0.108 + 18.077·e^(−0.78231·u) + 30.525·e^(−0.80684·u) and u = lg(gpm).
    """
    size = log10(PUMP_TYPES[pump_type].held(flow) * _GPM_PER_M3H)
    spread = 0.108 + 18.077 * exp(-0.78231 * size) + 30.525 * exp(-0.80684 * size)
    return average_efficiency(pump_type, flow, head, speed_rpm, stages) * (1 + spread / 100)


def _piece(pieces: Pieces, value: float) -> tuple[float, ...]:
    return next(coefficients for top, coefficients in pieces if value <= top)
