from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.messages import InputError, gettext_noop, message
from modeling.physics import Values
from modeling.pumps.curve import MAX_EFFICIENCY, Curve
from modeling.pumps.readings import velocity_head_rise
from modeling.speed_models.base import LOWEST_SPEED, Parameter, SpeedModel


def nozzle_factor(flow: Values, head: Values, outlet_diameter: float, inlet_diameter: float) -> Values:
    """F = √(r / (r − 1)), where r is the head over the rise in velocity head between the nozzles.

    flow [m³/h], head [m], nozzle diameters [m]. Source: Pospelov and others.

    >>> round(float(nozzle_factor(800, 56, 0.2, 0.3)), 4)
    1.0188
    """
    velocity_head = velocity_head_rise(flow, inlet_diameter, outlet_diameter)
    # F has a pole near run-out, where the whole head is velocity; it is held from r = 2 on.
    return (1 - np.minimum(velocity_head / head, 0.5)) ** -0.5


@dataclass(frozen=True)
class Pospelov3(SpeedModel):
    """Power goes as x³, and flow falls faster than speed. Made for horizontal double-suction pumps.

    γ = −1 gives the affinity laws. F is 1 unless the published form is asked for.

    Source: model 3 of Pospelov and others.

    >>> round(Pospelov3().efficiency(1.0, 1063.9 / 1450), 5)
    0.62849
    >>> round((1063.9 / 1450) ** Pospelov3().flow_exponent, 5)
    0.46114
    """

    gamma: float = 0.5
    published_form: bool = False
    outlet_diameter_m: float | None = None
    inlet_diameter_m: float | None = None

    name = "pospelov-3"
    label = gettext_noop("Pospelov, model 3")
    equation = "Q = Q₀·x^(γ+2)·F;  H = H₀·x²;  η = η₀·x^(γ+1)·F"
    source = gettext_noop("Pospelov, Vinogradov, Zorin, Ledukhovsky and Denisov")
    parameters = (
        Parameter(
            "gamma",
            gettext_noop("Exponent γ"),
            gettext_noop("0.5 as published; −1 gives the affinity laws."),
            -1.3,
            2,
            fitted=True,
        ),
        Parameter(
            "published_form",
            gettext_noop("Published form"),
            gettext_noop("Use the nozzle factor F, which puts a step between the data sheet and a slowed pump."),
            kind="flag",
        ),
        Parameter(
            "outlet_diameter_m", gettext_noop("Outlet diameter"), gettext_noop("For the published form."), 0.005, 5
        ),
        Parameter(
            "inlet_diameter_m", gettext_noop("Inlet diameter"), gettext_noop("For the published form."), 0.005, 5
        ),
    )

    def __post_init__(self) -> None:
        if self.published_form and not (self.outlet_diameter_m and self.inlet_diameter_m):
            raise InputError("published_form", message("The published form needs both nozzle diameters."))

    @property
    def flow_exponent(self) -> float:
        return self.gamma + 2

    @property
    def speed_range(self) -> tuple[float, float]:
        # Above rated speed its efficiency would keep rising, which no test supports.
        return LOWEST_SPEED, 1.0

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        return rated_efficiency * speed ** (self.gamma + 1)

    def reference_curve(self, curve: Curve) -> Curve:
        if not (self.published_form and self.outlet_diameter_m and self.inlet_diameter_m):
            return curve
        factor = nozzle_factor(curve.flows, curve.heads, self.outlet_diameter_m, self.inlet_diameter_m)
        flows = np.maximum.accumulate(curve.flows * factor)
        return replace(curve, flows=flows, efficiencies=np.minimum(curve.efficiencies * factor, MAX_EFFICIENCY))

    def at_fixed_speed(self) -> Self:
        return replace(self, published_form=False)
