from dataclasses import dataclass

import numpy as np

from modeling.messages import gettext_noop
from modeling.physics import Values
from modeling.speed_models.base import SpeedModel

_LEAST_EFFICIENCY = 0.35


@dataclass(frozen=True)
class SarbuBorza(SpeedModel):
    """The affinity laws for flow and head, with losses that grow as the pump slows: η = 1 − (1 − η₀)·x^−0.1.

    Source: Sarbu and Borza, as used in EPANET. The formula has no meaning near shut-off, so below an η₀ of 35 % the
    ratio η/η₀ keeps its value there.

    >>> round(float(SarbuBorza().efficiency(0.83, 1063.9 / 1450)) / 0.83, 5)
    0.99356
    """

    name = "sarbu-borza"
    label = gettext_noop("Sarbu and Borza")
    equation = "Q = Q₀·x;  H = H₀·x²;  η = 1 − (1 − η₀)·x^−0.1"
    source = gettext_noop("Sarbu and Borza, as used in EPANET")

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        held = np.maximum(rated_efficiency, _LEAST_EFFICIENCY)
        return (1 - (1 - held) * speed**-0.1) * (rated_efficiency / held)
