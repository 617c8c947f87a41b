"""A unit's keys for what lies between the mains and the pump, and between the pump and the header."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Flow, Head, Number, PositiveFlow, RelativeSpeed, Spec
from modeling.messages import InputError, message

MOVING_KEYS = ("fixed_speed", "pipe_loss", "recirculation_m3h")
"""The keys that move a unit's duty. The others change only its power."""


class PipeLossSpec(Spec):
    """The head lost in the unit's own pipes and check valve at one flow. It goes as the flow squared."""

    flow_m3h: PositiveFlow
    head_m: Head

    @property
    def resistance(self) -> float:
        return self.head_m / self.flow_m3h**2


class CouplingSpec(Spec):
    """It slows the unit in place of a converter, in the scenarios that name the unit under `drives`."""

    kind: Literal["fluid", "eddy-current", "none"]
    fixed_loss_pct: Annotated[Number, Field(ge=0, le=10)] | None = Field(
        None, description="Of the motor's rated power, beside the slip; 1 if absent."
    )


class CableSpec(Spec):
    """The copper cable from the meter down to a borehole motor. It needs the motor's `voltage_v`."""

    length_m: Annotated[Number, Field(ge=0, le=1e4)]
    area_mm2: Annotated[Number, Field(ge=0.5, le=2000)] = Field(description="Of one core, or of those in parallel.")


class TrainKeys(Spec):
    """Shared by a unit and by a scenario's change to one."""

    fixed_speed: RelativeSpeed | None = Field(None, description="The share of the curve's speed with no drive.")
    transmission_pct: Annotated[Number, Field(ge=30, le=100)] | None = Field(
        None, description="The efficiency of a belt or a gear."
    )
    belt: Literal["v", "notched", "toothed", "none"] | None = Field(
        None, description="A belt with the typical loss of its kind, in place of `transmission_pct`."
    )
    coupling: CouplingSpec | None = None
    cable: CableSpec | None = None
    pipe_loss: PipeLossSpec | None = None
    recirculation_m3h: Flow | None = Field(None, description="A valve keeps the pump's flow at this or more.")

    @model_validator(mode="after")
    def _one_transmission(self) -> Self:
        if self.transmission_pct and self.belt not in {None, "none"}:
            raise InputError("belt", message("Give the kind of belt or the transmission's efficiency, but not both."))
        return self
