"""The `pumps` and `fluid` blocks."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Density, Flow, Head, Power, PositiveFlow, RelativeSpeed, Rpm, Number, Spec, Text
from intake.document.speed_models import SpeedModelSpec
from modeling.messages import InputError, message

MAX_CURVE_POINTS = 1000
Flows = Annotated[list[Flow], Field(min_length=1, max_length=MAX_CURVE_POINTS)]
Heads = Annotated[list[Head], Field(min_length=1, max_length=MAX_CURVE_POINTS)]
Powers = Annotated[list[Power], Field(min_length=1, max_length=MAX_CURVE_POINTS)]
Efficiencies = Annotated[list[Annotated[Number, Field(ge=0, lt=100)]], Field(min_length=1, max_length=MAX_CURVE_POINTS)]
POWER_KEYS = ("efficiency_pct", "shaft_power_kw", "electrical_power_kw")


class FluidSpec(Spec):
    """The pumped liquid; water at 20 °C unless said otherwise."""

    density_kg_m3: Density | None = None


class CurveSpec(Spec):
    """Data-sheet points at rated speed. Efficiency, power and NPSH may each have their own flows."""

    flow_m3h: Flows
    head_m: Heads
    efficiency_pct: Efficiencies | None = None
    shaft_power_kw: Powers | None = None
    electrical_power_kw: Powers | None = None
    efficiency_flow_m3h: Flows | None = None
    power_flow_m3h: Flows | None = None
    npshr_m: Heads | None = None
    npshr_flow_m3h: Flows | None = None
    density_kg_m3: Density | None = Field(
        None, description="The liquid that the powers hold for; cold water if absent."
    )

    @property
    def power_key(self) -> str:
        """The list that is fitted. Of several, efficiency comes first and then shaft power."""
        return self.given(*POWER_KEYS)[0]

    def flow_key(self, key: str) -> str:
        """The list of flows that belongs to the list `key`."""
        own = {"efficiency_pct": "efficiency_flow_m3h", "npshr_m": "npshr_flow_m3h"}.get(key, "power_flow_m3h")
        return own if key != "head_m" and self.given(own) else "flow_m3h"

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        if not self.given(*POWER_KEYS):
            self.require_one_of(*POWER_KEYS)
        for key in self.given("head_m", *POWER_KEYS, "npshr_m"):
            self.require_same_length(self.flow_key(key), key)
        return self


class LimitsSpec(Spec):
    """Flows are at rated speed and move with the speed model."""

    min_flow_m3h: Flow | None = None
    max_flow_m3h: PositiveFlow | None = None
    min_speed: RelativeSpeed | None = None
    max_speed: RelativeSpeed | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if (self.min_flow_m3h or 0) >= (self.max_flow_m3h or float("inf")):
            raise InputError("min_flow_m3h", message("The least flow must be below the most flow."))
        if (self.min_speed or 0) > (self.max_speed or 1):
            raise InputError("min_speed", message("The lowest speed must not be above the highest."))
        return self


class PumpSpec(Spec):
    description: Text = ""
    rated_speed_rpm: Rpm | None = None
    curve: CurveSpec
    fit: Literal["polynomial", "piecewise-linear", "power-law"] = "polynomial"
    speed_model: SpeedModelSpec | None = None
    limits: LimitsSpec = LimitsSpec()
