"""The scenarios that are proposed for a station with storage, as an audit file has them."""

from collections.abc import Sequence
from typing import Any

from intake.document.storage import StorageSpec
from languages.locale import Locale

# As shares of the way from the end at which pumping is most needed: an empty tank, or a full well.
_LEAD_START, _LAST_START = 0.6, 0.3
_LEAD_STOP, _LAST_STOP = 0.9, 0.75


def assumed_levels(storage: StorageSpec, units: Sequence[str]) -> dict[str, dict[str, float]]:
    """Staggered start and stop levels [m], to stand until the user gives the true ones."""
    low, high = storage.min_level_m, storage.max_level_m
    needy, served = (low, high) if storage.side == "discharge" else (high, low)
    decimals = 2 if high - low >= 0.5 else 4

    def level(lead: float, last: float, position: int) -> float:
        share = lead + (last - lead) * position / max(len(units) - 1, 1)
        return round(needy + share * (served - needy), decimals)

    return {
        name: {"start_m": level(_LEAD_START, _LAST_START, at), "stop_m": level(_LEAD_STOP, _LAST_STOP, at)}
        for at, name in enumerate(units)
    }


def without_equipment(locale: Locale) -> list[dict[str, Any]]:
    """The two ways to save with the station as it is."""
    _ = locale.gettext
    return [{"name": _("Best levels"), "control": "best-levels"}, {"name": _("Schedule"), "control": "schedule"}]


def storage_alternatives(units: Sequence[str], locale: Locale) -> list[dict[str, Any]]:
    """What level control is compared with: two measures that need no equipment, and drives."""
    drives = {"name": locale.gettext("Best levels with drives"), "control": "best-levels", "drives": list(units)}
    return [*without_equipment(locale), drives]
