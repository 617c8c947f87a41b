"""Less friction in the main, which is the longest of the system's pipes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, Notice, gettext_noop, message
from modeling.retrofit.measures.base import StationMeasure
from modeling.speed_models.base import Parameter


@dataclass(frozen=True)
class MainMeasure(StationMeasure):
    """Its parameters are keys of a scenario's `main`. It needs a system that is given by its pipes."""

    def change(self, scenario: Mapping[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in scenario.get("main", {}).items() if key != "hazen_williams"}
        return {"main": kept | {each.key: getattr(self, each.key) for each in self.parameters}}

    def cautions(self) -> Iterator[Notice]:
        text = message(
            "Less friction saves only where the pumps then slow down, stop sooner or are trimmed. Behind a valve it "
            "saves nothing."
        )
        yield Notice("main_needs_control", text)


@dataclass(frozen=True)
class CleanedMain(MainMeasure):
    """The main is cleaned or lined, down to this roughness [mm]."""

    roughness_mm: float

    name = "cleaning"
    label = gettext_noop("Cleaning the main")
    parameters = (
        Parameter(
            "roughness_mm",
            gettext_noop("Roughness once cleaned"),
            gettext_noop("As a mean over the years, since a main fouls again. Needs a system given by its pipes."),
            0,
            100,
        ),
    )

    def priced_as(self) -> Message:
        return message("Cleaning the main to {roughness_mm}", roughness_mm=self.roughness_mm)

    def title(self) -> Message:
        return message("Cleaned main")

    def sentence(self) -> Message:
        return message("Clean the main, to a roughness of {roughness_mm}.", roughness_mm=self.roughness_mm)


@dataclass(frozen=True)
class LargerMain(MainMeasure):
    """A new main of this bore and roughness [mm]."""

    diameter_mm: float
    roughness_mm: float = 0.1

    name = "larger_main"
    label = gettext_noop("A larger main")
    parameters = (
        Parameter(
            "diameter_mm",
            gettext_noop("New main's bore"),
            gettext_noop("It replaces the longest pipe. Needs a system given by its pipes."),
            10,
            10_000,
        ),
        Parameter(
            "roughness_mm", gettext_noop("New main's roughness"), gettext_noop("As it will be in service."), 0, 100
        ),
    )

    def priced_as(self) -> Message:
        return message("New main of {diameter_mm}", diameter_mm=self.diameter_mm)

    def title(self) -> Message:
        return message("Larger main")

    def sentence(self) -> Message:
        return message(
            "Lay a new main of {diameter_mm} bore, taken at a roughness of {roughness_mm}.",
            diameter_mm=self.diameter_mm,
            roughness_mm=self.roughness_mm,
        )
