"""A pump's head from the gauges on its two sides."""

from dataclasses import dataclass

import numpy as np

from modeling.physics import GRAVITY, Values
from modeling.pumps.readings import pressure_head


@dataclass(frozen=True)
class Tapping:
    """Where a gauge sits: its height [m] over any one level, and the pipe's inside diameter [m] there.

    `loss_k` is the sum of the loss coefficients of the fittings between the gauge and the pump. With no diameter the
    liquid is taken to be at rest, as at the surface of a wet well.
    """

    height: float = 0.0
    diameter: float | None = None
    loss_k: float = 0.0

    def velocity_head(self, flow: Values) -> Values:
        """v²/2g [m] at a flow [m³/h]."""
        area = np.pi * self.diameter**2 / 4 if self.diameter else np.inf
        return (flow / 3600 / area) ** 2 / (2 * GRAVITY)


def pump_head(flow: Values, rise_kpa: Values, density: float, inlet: Tapping, outlet: Tapping) -> Values:
    """Pump head [m], H = Δp/ρg + Δz + (1 + K_out)·v_out²/2g − (1 − K_in)·v_in²/2g.

    flow [m³/h], rise_kpa the discharge less the suction pressure [kPa], density [kg/m³]. Source: Bernoulli's equation
    between the two gauges.

    >>> round(pump_head(800, 500, 1000, Tapping(0, 0.3), Tapping(0.5, 0.2)), 2)
    53.53
    """
    moving = (1 + outlet.loss_k) * outlet.velocity_head(flow) - (1 - inlet.loss_k) * inlet.velocity_head(flow)
    return pressure_head(rise_kpa, density) + outlet.height - inlet.height + moving
