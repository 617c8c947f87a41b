"""How a station with storage chooses when to pump. A new way is a `StorageControl` and one line in the registry."""

from modeling.storage.best_levels import BEST_LEVELS
from modeling.storage.floats import LEVEL
from modeling.storage.schedule.control import SCHEDULE

_REGISTRY = (
    LEVEL,
    BEST_LEVELS,
    SCHEDULE,
)  # fmt: skip
STORAGE_CONTROLS = {control.name: control for control in _REGISTRY}
