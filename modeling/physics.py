"""Constants and the power of a flow. Flows are in m³/h, heads in m, powers in kW, efficiencies are fractions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]
Times = NDArray[np.datetime64]
Values = Any
"""A number or an array of numbers; arguments broadcast against each other."""

GRAVITY = 9.80665  # standard gravity [m/s²]
WATER_DENSITY_KG_M3 = 998.2  # at 20 °C
HOURS_PER_YEAR = 8760.0
KW_PER_HP = 0.745699872


def hydraulic_power(flow: Values, head: Values, density: float) -> Values:
    """Hydraulic power [kW] of a flow lifted through a head, ρ·g·Q·H / 3.6·10⁶.

    flow [m³/h], head [m], density [kg/m³].

    >>> round(hydraulic_power(100, 40, 1000), 3)
    10.896
    """
    return density * GRAVITY / 3.6e6 * flow * head


def ratio(top: Values, bottom: Values) -> Array:
    """`top / bottom`, and zero where `bottom` is zero."""
    top, bottom = np.broadcast_arrays(top, bottom)
    return np.divide(top, bottom, out=np.zeros(top.shape), where=bottom != 0)
