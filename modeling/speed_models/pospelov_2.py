from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.messages import gettext_noop
from modeling.physics import Values
from modeling.speed_models.base import LOWEST_SPEED, Parameter, SpeedModel

_LEAST_EFFICIENCY_SHARE = 0.05  # the model's range ends where this share of the rated efficiency is left


@dataclass(frozen=True)
class ConstantFlowModel(SpeedModel):
    """A point keeps its flow, and loses efficiency in step with its head: η = (1 − k·(1 − H/H₀))·η₀.

    For k > 1 that reaches zero at some speed, and the model's range ends just above it.
    """

    k: float

    @property
    def flow_exponent(self) -> float:
        return 0.0

    @property
    def speed_range(self) -> tuple[float, float]:
        lowest_head_share = 1 - (1 - _LEAST_EFFICIENCY_SHARE) / max(self.k, 1e-9)
        return max(LOWEST_SPEED, max(lowest_head_share, 0.0) ** (1 / self.head_exponent)), 1.0

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        return rated_efficiency * np.maximum(1 - self.k * (1 - speed**self.head_exponent), _LEAST_EFFICIENCY_SHARE)


def efficiency_fall(low: float, high: float) -> Parameter:
    """The parameter k, which says how fast efficiency falls as the pump slows, with these bounds."""
    label, help_text = gettext_noop("Coefficient k"), gettext_noop("How fast efficiency falls as the pump slows.")
    return Parameter("k", label, help_text, low, high, fitted=True)


@dataclass(frozen=True)
class Pospelov2(ConstantFlowModel):
    """Model 2 of Pospelov and others. A pure fit that needs many test points; the BEP flow does not move with speed.

    >>> round(float(Pospelov2(k=0.3, a=2.3).efficiency(1.0, 1063.9 / 1450)), 5)
    0.84718
    """

    a: float = 2.0

    name = "pospelov-2"
    label = gettext_noop("Pospelov, model 2")
    equation = "Q = Q₀;  H = H₀·xᵃ;  η = (1 − k·(1 − xᵃ))·η₀"
    source = gettext_noop("Pospelov, Vinogradov, Zorin, Ledukhovsky and Denisov")
    parameters = (
        Parameter(
            "a", gettext_noop("Exponent a"), gettext_noop("Head goes as this power of speed."), 1, 5, fitted=True
        ),
        efficiency_fall(0, 2),
    )

    @classmethod
    def published(cls) -> Self:
        """As fitted to the authors' 1Д-800-56."""
        return cls(k=0.3, a=2.3)

    @property
    def head_exponent(self) -> float:
        return self.a
