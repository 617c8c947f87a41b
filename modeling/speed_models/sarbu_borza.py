from dataclasses import dataclass

import numpy as np

from modeling.messages import gettext_noop
from modeling.physics import Values
from modeling.speed_models.base import SpeedModel


@dataclass(frozen=True)
class SarbuBorza(SpeedModel):
    """The affinity laws for flow and head, with losses that grow as the pump slows: η = 1 − (1 − η₀)·x^−0.1.

    Source: Sarbu and Borza, as used in EPANET.

    >>> round(float(SarbuBorza().efficiency(0.83, 1063.9 / 1450)) / 0.83, 5)
    0.99356
    """

    name = "sarbu-borza"
    label = gettext_noop("Sarbu and Borza")
    equation = "Q = Q₀·x;  H = H₀·x²;  η = 1 − (1 − η₀)·x^−0.1"
    source = gettext_noop("Sarbu and Borza, as used in EPANET")

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        # Near shut-off the formula turns negative when slowed, and takes the power to zero when sped up.
        # The bounds act only below about 12 %, and keep power rising with speed.
        bounds = rated_efficiency * np.minimum(speed, 1), rated_efficiency * np.maximum(speed, 1)
        return np.clip(1 - (1 - rated_efficiency) * speed**-0.1, *bounds)
