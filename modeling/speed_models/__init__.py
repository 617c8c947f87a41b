"""How a pump behaves at other speeds. A new model is one file here and one line in the registry."""

from modeling.speed_models.affinity import Affinity
from modeling.speed_models.base import Parameter, SpeedModel
from modeling.speed_models.kolesnikov import Kolesnikov
from modeling.speed_models.pospelov_2 import Pospelov2
from modeling.speed_models.pospelov_3 import Pospelov3
from modeling.speed_models.sarbu_borza import SarbuBorza
from modeling.speed_models.vyazunov import Vyazunov

__all__ = ["DEFAULT_SPEED_MODEL", "SPEED_MODELS", "Parameter", "SpeedModel"]

_REGISTRY: tuple[type[SpeedModel], ...] = (
    Affinity,
    SarbuBorza,
    Vyazunov,
    Kolesnikov,
    Pospelov2,
    Pospelov3,
)
SPEED_MODELS = {model.name: model for model in _REGISTRY}
DEFAULT_SPEED_MODEL = SarbuBorza()
