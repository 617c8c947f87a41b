"""How a station follows its demand. A new method is one file here and one line in the registry."""

from modeling.controls.base import Control
from modeling.controls.bypass import BYPASS
from modeling.controls.cycle import CYCLE
from modeling.controls.optimal import OPTIMAL
from modeling.controls.speed import SPEED
from modeling.controls.throttle import THROTTLE

__all__ = ["CONTROLS", "Control"]

_REGISTRY = (
    THROTTLE,
    BYPASS,
    CYCLE,
    SPEED,
    OPTIMAL,
)
CONTROLS = {control.name: control for control in _REGISTRY}
