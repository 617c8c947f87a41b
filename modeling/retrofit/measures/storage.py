from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, Notice, gettext_noop, message
from modeling.retrofit.measures.base import StationMeasure
from modeling.speed_models.base import Parameter


@dataclass(frozen=True)
class LargerStorage(StationMeasure):
    """A further cell of this volume [m³] beside the tank or the well, between the same levels."""

    added_m3: float

    name = "storage"
    label = gettext_noop("A larger tank or well")
    parameters = (
        Parameter(
            "added_m3",
            gettext_noop("Added volume"),
            gettext_noop("Between today's lowest and highest level."),
            1e-3,
            1e9,
        ),
    )

    def change(self, scenario: Mapping[str, Any]) -> dict[str, Any]:
        return {"added_storage_m3": scenario.get("added_storage_m3", 0.0) + self.added_m3}

    def priced_as(self) -> Message:
        return message("Storage larger by {volume_m3}", volume_m3=self.added_m3)

    def title(self) -> Message:
        return message("More storage")

    def sentence(self) -> Message:
        return message("Add {volume_m3} of storage between the same levels.", volume_m3=self.added_m3)

    def cautions(self) -> Iterator[Notice]:
        text = message("The liquid stays longer in larger storage. Check that its quality allows that.")
        yield Notice("longer_storage", text)
