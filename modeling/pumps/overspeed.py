"""A pump that runs faster than its speed model holds, as one with a 50 Hz curve does on 60 Hz."""

from dataclasses import dataclass, replace

from modeling.physics import Values
from modeling.pumps.curve import Curve
from modeling.pumps.pump import Pump
from modeling.speed_models import SpeedModel


@dataclass(frozen=True)
class _SlowedFrom(SpeedModel):
    """`model`, counted from the speed `top` [share of rated] in place of rated speed."""

    model: SpeedModel
    top: float

    @property
    def flow_exponent(self) -> float:
        return self.model.flow_exponent

    @property
    def head_exponent(self) -> float:
        return self.model.head_exponent

    @property
    def speed_range(self) -> tuple[float, float]:
        lowest, highest = self.model.speed_range
        return lowest * self.top, highest * self.top

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        return self.model.efficiency(rated_efficiency, speed / self.top)

    def reference_curve(self, curve: Curve) -> Curve:
        return self.model.reference_curve(curve)


def reaching(pump: Pump, speed: float) -> Pump:
    """The pump, for running up to this speed [share of rated].

    Past the end of its speed model, the affinity laws take it up to that speed, and the model slows it from there.
    """
    model = pump.model
    if speed <= model.speed_range[1]:
        return pump
    scaled = pump.scaled(speed ** (1 - model.flow_exponent), speed ** (2 - model.head_exponent))
    return replace(scaled, model=_SlowedFrom(model, speed))
