from dataclasses import dataclass

from modeling.messages import gettext_noop
from modeling.speed_models.base import SpeedModel


@dataclass(frozen=True)
class Affinity(SpeedModel):
    """The similarity laws, with no loss of efficiency. The most hopeful model; within about 2 % on rig tests."""

    name = "affinity"
    label = gettext_noop("Affinity laws")
    equation = "Q = Q₀·x;  H = H₀·x²;  η = η₀"
    source = gettext_noop("The similarity laws of centrifugal pumps")
