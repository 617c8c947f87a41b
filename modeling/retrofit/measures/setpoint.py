from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, Notice, gettext_noop, message
from modeling.retrofit.measures.base import StationMeasure
from modeling.speed_models.base import Parameter


@dataclass(frozen=True)
class Setpoint(StationMeasure):
    """The needed head is lowered by this much [m] at every flow."""

    head_reduction_m: float

    name = "setpoint"
    label = gettext_noop("A lower set-point")
    parameters = (
        Parameter(
            "head_reduction_m",
            gettext_noop("Lower the needed head by"),
            gettext_noop("As far as the consumers allow."),
            1e-3,
            1e4,
        ),
    )

    def change(self, scenario: Mapping[str, Any]) -> dict[str, Any]:
        return {"head_reduction_m": scenario.get("head_reduction_m", 0.0) + self.head_reduction_m}

    def priced_as(self) -> Message:
        return message("Set-point lower by {head_m}", head_m=self.head_reduction_m)

    def title(self) -> Message:
        return message("Lower set-point")

    def sentence(self) -> Message:
        return message("Lower the set-point by {head_m}.", head_m=self.head_reduction_m)

    def cautions(self) -> Iterator[Notice]:
        text = message("Check that the highest and the farthest consumers still get enough pressure.")
        yield Notice("lower_setpoint", text)
