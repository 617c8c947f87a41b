from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, Notice, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure


@dataclass(frozen=True)
class Converter(UnitMeasure):
    """A variable-frequency drive in place of a fluid or eddy-current coupling."""

    name = "converter"
    label = gettext_noop("A converter in place of a coupling")
    adds_drive = True

    def steps(self, site: Site) -> int:
        return int(site.unit.coupling is not None)

    def change(self, site: Site, step: int) -> dict[str, Any]:
        return {"coupling": {"kind": "none"}}

    def title(self, units: list[str] | Message) -> Message:
        return message("Converter for {units}", units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message("Take out the slip coupling of {units}, and fit a variable-frequency drive.", units=units)

    def cautions(self) -> Iterator[Notice]:
        text = message("Check that the motor's insulation and cooling suit a converter, and price the new shaft line.")
        yield Notice("motor_on_converter", text)
