"""A water curve corrected for a viscous liquid, by the equations of ANSI/HI 9.6.7."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Values
from modeling.pumps.curve import Curve

MAX_PARAMETER = 40.0  # the B at which the method's range ends
# Above this, the corrected head was far too high on rig tests: see docs/validation-pumps.md.
TRUSTED_PARAMETER = 10.0
_LEAST_HEAD_FACTOR = 0.05  # keeps the corrected head above zero far past the BEP
_MATCHED_SPEED = 0.7  # the share of rated speed at which `flow_drift` is exact


@dataclass(frozen=True)
class ViscousCorrection:
    """The factors that turn a water curve into one for a viscous liquid. Source: ANSI/HI 9.6.7.

    `parameter` is B at rated speed; B ≤ 1 changes nothing, and the range ends at 40.

    A slowed pump's best point has Q ∝ x and H ∝ x², so its B grows as x^−0.5. The further loss of flow and
    head is carried by `flow_drift`, which is added to the speed model's exponent of flow.
    """

    parameter: float = 0.0
    flow_drift: float = 0.0

    @classmethod
    def of(cls, viscosity_cst: float, best_flow: float, stage_head: float, speed_rpm: float) -> Self:
        """The correction for a pump and a liquid, B = 16.5·√ν·H^0.0625 / (Q^0.375·n^0.25).

        Kinematic viscosity [cSt]; flow [m³/h] and head per stage [m] at the BEP on water. Source: ANSI/HI 9.6.7.

        >>> round(ViscousCorrection.of(120, 110, 77, 2950).parameter, 3)
        5.521
        """
        parameter = 16.5 * viscosity_cst**0.5 * stage_head**0.0625 / (best_flow**0.375 * speed_rpm**0.25)
        if parameter >= MAX_PARAMETER:
            text = message(
                "The liquid is too viscous for this pump's water curve to be corrected: B is {parameter}, and the "
                "method ends at 40. Enter a curve measured on the liquid itself, and leave the viscosity out.",
                parameter=round(parameter, 1),
            )
            raise InputError("", text)
        return cls(parameter)

    @property
    def applies(self) -> bool:
        """Whether the liquid is viscous enough to need a correction: B > 1."""
        return self.parameter > 1

    @property
    def lowest_speed(self) -> float:
        """The speed [share of rated] at which B reaches 40, the end of the method's range."""
        return (self.parameter / MAX_PARAMETER) ** 2

    def _parameter_at(self, speed: Values) -> Values:
        return np.clip(self.parameter / np.sqrt(speed), 1.0, MAX_PARAMETER)

    def flow_factor(self, speed: Values = 1.0) -> Values:
        """Flow on the liquid over flow on water, C_Q = exp(−0.165·(lg B)^3.15), at a speed [share of rated].

        >>> round(float(ViscousCorrection(5.521).flow_factor()), 3)
        0.938
        """
        return np.exp(-0.165 * np.log10(self._parameter_at(speed)) ** 3.15)

    def head_factor(self, load: Values, speed: Values = 1.0) -> Values:
        """Head on the liquid over head on water, C_H = 1 − (1 − C_Q)·(Q/Q_bep)^0.75.

        `load` is Q/Q_bep on water; speed [share of rated].
        """
        return np.maximum(1 - (1 - self.flow_factor(speed)) * load**0.75, _LEAST_HEAD_FACTOR)

    def efficiency_factor(self, speed: Values = 1.0) -> Values:
        """Efficiency on the liquid over that on water, C_η = B^(−0.0547·B^0.69), at a speed [share of rated].

        >>> round(float(ViscousCorrection(5.521).efficiency_factor()), 3)
        0.738
        """
        parameter = self._parameter_at(speed)
        return parameter ** (-0.0547 * parameter**0.69)

    def corrected(self, water: Curve) -> Curve:
        """The curve on the liquid, at rated speed."""
        scaled = water.scaled(flow=float(self.flow_factor()), efficiency=float(self.efficiency_factor()))
        return replace(scaled, heads=water.heads * self.head_factor(water.flows / water.best_flow))

    def drifting(self, water: Curve) -> Self:
        """With the drift that makes the slowed curve exact at shut-off, and at the best point of 70 % speed."""
        slowed = self.flow_factor(_MATCHED_SPEED)
        rated_flow = self.corrected(water).flow(slowed * water.head(water.best_flow))
        drift = np.log(slowed * water.best_flow / max(rated_flow, 1e-9)) / np.log(_MATCHED_SPEED)
        return replace(self, flow_drift=float(np.clip(drift, 0, 1.5)))
