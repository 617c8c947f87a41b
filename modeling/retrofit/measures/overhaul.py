from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure


@dataclass(frozen=True)
class Overhaul(UnitMeasure):
    """A worn unit is restored to its data sheet."""

    name = "overhaul"
    label = gettext_noop("Overhauling a worn unit")
    competes = False

    def steps(self, site: Site) -> int:
        return int(min(site.unit.wear_factor, site.unit.head_factor) < 1 and site.is_measured)

    def change(self, site: Site, step: int) -> dict[str, Any]:
        return {"wear_factor": 1.0}

    def priced_as(self) -> Message:
        return message("Overhaul")

    def title(self, units: list[str] | Message) -> Message:
        return message("Overhaul of {units}", units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message("Overhaul {units}, back to the data sheet's head and efficiency.", units=units)
