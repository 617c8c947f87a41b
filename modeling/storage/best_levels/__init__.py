"""The cheapest start and stop levels and speeds for each tariff period: settings that need no forecast."""

from modeling.messages import gettext_noop
from modeling.storage.best_levels.search import plan
from modeling.storage.task import StorageControl

BEST_LEVELS = StorageControl(
    "best-levels",
    gettext_noop("Best levels"),
    gettext_noop("Level control, with the cheapest levels and speeds found for each tariff period."),
    plan,
)
