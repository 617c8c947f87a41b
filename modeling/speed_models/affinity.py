from dataclasses import dataclass

from modeling.messages import gettext_noop
from modeling.speed_models.base import SpeedModel


@dataclass(frozen=True)
class Affinity(SpeedModel):
    """The affinity laws: flow goes as speed, head as its square, and efficiency stays as it is.

    The most hopeful model; within about 2 % on rig tests. It is model 1 of Pospelov and others.
    """

    name = "affinity"
    label = gettext_noop("Affinity laws")
    equation = "Q = Q₀·x;  H = H₀·x²;  η = η₀"
    source = gettext_noop("The similarity laws of centrifugal pumps")
