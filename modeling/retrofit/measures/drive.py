from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure


@dataclass(frozen=True)
class NewDrive(UnitMeasure):
    """A variable-frequency drive for a unit that has none, and no coupling that slows it."""

    name = "drive"
    label = gettext_noop("A drive")
    adds_drive = True

    def steps(self, site: Site) -> int:
        return int(not (site.unit.on_drive or site.unit.coupling))

    def change(self, site: Site, step: int) -> dict[str, Any]:
        return {}

    def priced_as(self) -> Message:
        return message("Variable-frequency drive")

    def title(self, units: list[str] | Message) -> Message:
        return message("Drive on {units}", units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message("Fit a variable-frequency drive to {units}.", units=units)
