"""Specific speed, and what it says about the losses at the best point."""

from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Values

_BEARINGS_AND_SEALS = 0.97  # the efficiency assumed for them
_LEAST_INLET_MM = 15.0  # keeps the hydraulic efficiency's formula away from its pole


@dataclass(frozen=True)
class Construction:
    """How a pump's flow and head are shared among impellers, and its nozzle diameters in m."""

    stages: int = 1
    double_suction: bool = False
    inlet_diameter: float | None = None
    outlet_diameter: float | None = None

    def eye_flow(self, flow: Values) -> Values:
        """The flow through one impeller eye [m³/s], from the pump's flow [m³/h]."""
        return flow / (7200 if self.double_suction else 3600)

    def specific_speed(self, flow: Values, head: Values, speed_rpm: Values) -> Values:
        """Specific speed as Russian catalogs give it, n_s = 3.65·n·√Q / H^0.75.

        flow [m³/h] and head [m] are the whole pump's at its BEP; the formula takes Q [m³/s] for one eye and H for one
        stage. Source: Pospelov and others.
        """
        return 3.65 * speed_rpm * np.sqrt(self.eye_flow(flow)) / (head / self.stages) ** 0.75


@dataclass(frozen=True)
class LossSplit:
    """Volumetric, hydraulic and mechanical efficiency [fractions], whose product is the pump's.

    A mechanical efficiency above 1 means that the other two estimates are low.
    """

    specific_speed: float
    volumetric: float
    hydraulic: float
    mechanical: float


def split_losses(
    construction: Construction, flow: float, head: float, speed_rpm: float, efficiency: float
) -> LossSplit:
    """A pump's efficiency split into its volumetric, hydraulic and mechanical parts. It holds near the BEP only.

    η_vol = 1/(1 + 0.68·n_s^−0.66); η_hyd = 1 − 0.42/(lg D₁ − 0.172)² with D₁ = 4250·∛(Q/n) mm; η_mech is the rest.

    flow [m³/h], head [m], efficiency [fraction]. Source: Pospelov and others.
    """
    specific_speed = float(construction.specific_speed(flow, head, speed_rpm))
    volumetric = 1 / (1 + 0.68 * specific_speed**-0.66)
    inlet_mm = max(4250 * (construction.eye_flow(flow) / speed_rpm) ** (1 / 3), _LEAST_INLET_MM)
    hydraulic = float(1 - 0.42 / (np.log10(inlet_mm) - 0.172) ** 2)
    return LossSplit(specific_speed, volumetric, hydraulic, efficiency / (volumetric * hydraulic))


def estimate_best_efficiency(construction: Construction, flow: float, head: float, speed_rpm: float) -> float:
    """The efficiency [fraction] to expect of a pump with its BEP at this flow [m³/h], head [m] and speed [rpm].

    η_vol·η_hyd of `split_losses`, times 1/(1 + 820/n_s²) for disc friction and 0.97 for bearings and seals.

    For clean-water pumps of n_s from 40 to 300. A sewage or borehole pump is often 5 to 10 points below it.
    """
    split = split_losses(construction, flow, head, speed_rpm, 1.0)
    disc_friction = 1 / (1 + 820 / max(split.specific_speed, 25.0) ** 2)
    return split.volumetric * split.hydraulic * disc_friction * _BEARINGS_AND_SEALS


def fit_mechanical_loss(speeds: Array, losses: Array) -> tuple[float, float]:
    """A and B of the mechanical loss A·x³ + B·x: disc friction, and bearings and seals, at rated speed.

    speeds [share of rated]. A and B have the unit of `losses`, and neither is below zero. Source: Pospelov and others.
    """
    from scipy.optimize import nnls  # Slow to import, and not needed by an audit.

    disc, bearings = nnls(np.column_stack([speeds**3, speeds]), losses)[0]
    return float(disc), float(bearings)
