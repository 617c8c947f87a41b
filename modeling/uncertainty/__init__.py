"""How far a saving can be off.

The station is solved at a few dozen values of pump head, static head and flow in one pass (`trials`). A response
surface through those is sampled (`surface`), under the least and the most hopeful speed model (`models`).
"""

from modeling.uncertainty.inputs import Case, ModelChoice, PumpTolerance, Tolerances
from modeling.uncertainty.models import milder_models, untested_models, with_models
from modeling.uncertainty.ranges import CONFIDENCE, RangeFinder, SavingRange

__all__ = [
    "CONFIDENCE",
    "Case",
    "ModelChoice",
    "PumpTolerance",
    "RangeFinder",
    "SavingRange",
    "Tolerances",
    "milder_models",
    "untested_models",
    "with_models",
]
