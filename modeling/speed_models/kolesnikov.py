from dataclasses import dataclass, replace

import numpy as np

from modeling.messages import gettext_noop
from modeling.pumps.curve import Curve
from modeling.speed_models.pospelov_2 import ConstantFlowModel, efficiency_fall


@dataclass(frozen=True)
class Kolesnikov(ConstantFlowModel):
    """For a pump of which only the BEP is known: a generic efficiency curve replaces the measured one.

    Source: Kolesnikov, as quoted by Pospelov and others. The source gives efficiency alone; head goes here as the
    square of speed.
    """

    name = "kolesnikov"
    label = gettext_noop("Kolesnikov")
    equation = "Q = Q₀;  H = H₀·x²;  η = (1 − k·(1 − x²))·η_bep·(1 − |1 − Q₀/Q_bep|^2.3)"
    source = gettext_noop("Kolesnikov, as quoted by Pospelov and others")
    parameters = (efficiency_fall(0.28, 1.54),)

    def reference_curve(self, curve: Curve) -> Curve:
        load = curve.flows / curve.best_flow
        # The generic shape reaches zero at twice the best flow; the floor keeps the power finite there.
        shape = np.maximum(1 - np.abs(1 - load) ** 2.3, 0.1 * (load > 1))
        return replace(curve, efficiencies=curve.best_efficiency * shape)
