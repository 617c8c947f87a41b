"""The three ways to give a pump's curve: points, coefficients, or the nameplate alone."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from intake.document.base import Density, Flag, Flow, Head, Number, PositiveFlow, PositiveHead, Power, Spec
from intake.document.motors import Efficiency
from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.curve import Curve
from modeling.pumps.curve_fitting import fit_curve
from modeling.pumps.efficiency_shape import EXPONENT_RANGE
from modeling.pumps.point_fits import Points

MAX_CURVE_POINTS = 1000
POINT_COUNT = Field(min_length=1, max_length=MAX_CURVE_POINTS)
Flows = Annotated[list[Flow], POINT_COUNT]
Heads = Annotated[list[Head], POINT_COUNT]
Powers = Annotated[list[Annotated[Number, Field(ge=0, le=1e6)]], POINT_COUNT]
Efficiencies = Annotated[list[Annotated[Number, Field(ge=0, lt=100)]], POINT_COUNT]
PumpEfficiency = Annotated[Efficiency, Field(lt=100)]
Coefficients = Annotated[list[Annotated[Number, Field(ge=-1e12, le=1e12)]], Field(min_length=1, max_length=7)]
POWER_KEYS = ("efficiency_pct", "shaft_power_kw", "electrical_power_kw")


def own_flow_key(key: str) -> str:
    """The key for the flows of efficiency, power or NPSH, where they differ from the head's."""
    return {"efficiency_pct": "efficiency_flow_m3h", "npshr_m": "npshr_flow_m3h"}.get(key, "power_flow_m3h")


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
        default=None, description="The liquid that the powers hold for; cold water if absent."
    )
    efficiency_includes_motor: Flag = Field(
        False, description="Whether `efficiency_pct` is of pump and motor together."
    )

    @property
    def power_key(self) -> str:
        """The list that `build` fits. Of several, efficiency comes first and then shaft power."""
        return self.given(*POWER_KEYS)[0]

    def only(self, key: str) -> Self:
        """The points with no other list of efficiency or power than `key`."""
        others = {each: None for each in POWER_KEYS if each != key}
        return self.model_copy(update=others)

    def flow_key(self, key: str) -> str:
        """The list of flows that belongs to the list `key`."""
        own = own_flow_key(key)
        return own if key != "head_m" and self.given(own) else "flow_m3h"

    def points(self, key: str) -> Points:
        return Points.of(key, getattr(self, self.flow_key(key)), getattr(self, key))

    def build(self, method: str, density: float = WATER_DENSITY_KG_M3) -> Curve:
        npshr = self.points("npshr_m") if self.npshr_m else None
        curve = fit_curve(self.points("head_m"), self.points(self.power_key), method, density, npshr)
        return replace(curve, electrical=True) if self.efficiency_includes_motor and self.efficiency_pct else curve

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        if not self.given(*POWER_KEYS):
            raise InputError("efficiency_pct", message("Give the efficiency or the power at these flows."), "required")
        if self.efficiency_includes_motor and not self.efficiency_pct:
            raise InputError(
                "efficiency_includes_motor", message("This is used only together with an efficiency list.")
            )
        for key in self.given("head_m", *POWER_KEYS, "npshr_m"):
            self.require_same_length(self.flow_key(key), key)
        return self


class CoefficientsSpec(Spec):
    """Polynomials in flow (m³/h) at rated speed, constant first. Efficiency may instead come from its best point."""

    head_m: Coefficients
    efficiency_pct: Coefficients | None = None
    shaft_power_kw: Coefficients | None = Field(default=None, description="On cold water.")
    best_efficiency_pct: PumpEfficiency | None = None
    best_flow_m3h: PositiveFlow | None = None
    shape_exponent: Annotated[Number, Field(ge=EXPONENT_RANGE[0], le=EXPONENT_RANGE[1])] | None = Field(
        default=None, description="The exponent m of Vyazunov's efficiency shape; 2.3 if absent."
    )

    @model_validator(mode="after")
    def _one_efficiency(self) -> Self:
        ways = self.given("efficiency_pct", "shaft_power_kw", "best_efficiency_pct")
        if len(ways) != 1:
            text = message("Give one of these: the best efficiency, the efficiency's coefficients, or the power's.")
            raise InputError(ways[1] if ways else "best_efficiency_pct", text)
        if self.best_efficiency_pct and not self.best_flow_m3h:
            raise InputError("best_flow_m3h", message("This is required."), "required")
        if not self.best_efficiency_pct and (idle := self.given("best_flow_m3h", "shape_exponent")):
            raise InputError(idle[0], message("This is used only together with the best efficiency."))
        return self


class NameplateSpec(Spec):
    """The rated duty, taken as the best point of a typical curve. All that follows from it is an estimate."""

    flow_m3h: PositiveFlow
    head_m: PositiveHead
    efficiency_pct: PumpEfficiency | None = Field(default=None, description="Estimated from specific speed if absent.")
    shaft_power_kw: Power | None = Field(default=None, description="At the rated duty, in place of the efficiency.")
    shutoff_head_m: PositiveHead | None = Field(default=None, description="Estimated from specific speed if absent.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.efficiency_pct and self.shaft_power_kw:
            raise InputError("shaft_power_kw", message("Give the efficiency or the shaft power, but not both."))
        if self.shutoff_head_m and not 1.01 <= self.shutoff_head_m / self.head_m <= 4:
            text = message("The head at zero flow must be above the rated head, and at most four times as high.")
            raise InputError("shutoff_head_m", text)
        return self
