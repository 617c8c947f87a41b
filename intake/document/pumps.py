"""The `pumps` block."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Flag, Flow, Number, PositiveFlow, PositiveHead, RelativeSpeed, Rpm, Spec, Text
from intake.document.curves import Coefficients, CoefficientsSpec, CurveSpec, NameplateSpec, PumpEfficiency
from intake.document.fluid import FluidSpec
from intake.document.readings import MAX_READINGS, ReadingsSpec, one_or_several, series_by_path
from intake.document.speed_models import SpeedModelSpec
from modeling.messages import InputError, message
from modeling.pumps.specific_speed import Construction

__all__ = ["CURVE_SOURCES", "CurveSpec", "FluidSpec", "LimitsSpec", "PumpSpec"]

CURVE_SOURCES = ("curve", "coefficients", "nameplate")
Diameter = Annotated[Number, Field(ge=0.002, le=5)]
Parabola = Annotated[Number, Field(ge=1e-15, le=1e12)]


class LimitsSpec(Spec):
    """Flows are at rated speed and move with the speed model."""

    min_flow_m3h: Flow | None = None
    max_flow_m3h: PositiveFlow | None = None
    min_flow_parabola: Parabola | None = Field(default=None, description="k of H = k·Q², in place of the least flow.")
    max_flow_parabola: Parabola | None = Field(default=None, description="k of H = k·Q², in place of the most flow.")
    min_speed: Annotated[Number, Field(ge=0, le=1.5)] | None = None
    max_speed: RelativeSpeed | None = None
    limited_time_head_m: Coefficients | None = Field(
        default=None,
        description="b₀, b₁, b₂ of a head in m against flow in m³/h, above which the pump may run only briefly.",
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for end in ("min", "max"):
            if len(ways := self.given(f"{end}_flow_m3h", f"{end}_flow_parabola")) > 1:
                raise InputError(ways[1], message("Give the limit as a flow or as a parabola, but not both."))
        if (self.min_flow_m3h or 0) >= (self.max_flow_m3h or float("inf")):
            raise InputError("min_flow_m3h", message("The least flow must be below the most flow."))
        if (self.min_speed or 0) > (self.max_speed or 1):
            raise InputError("min_speed", message("The lowest speed must not be above the highest."))
        return self


class NozzlesSpec(Spec):
    """Inside diameters where the gauges are."""

    inlet_diameter_m: Diameter
    outlet_diameter_m: Diameter


class DutyPointSpec(Spec):
    """A duty to look up on a pump."""

    flow_m3h: Flow
    head_m: PositiveHead


class PumpSpec(Spec):
    """A pump by its `curve`, its `coefficients` or its `nameplate`; or, with none of these, by its `tests` alone."""

    description: Text = ""
    type: Literal["end-suction", "double-suction", "vertical", "sewage"] | None = Field(
        default=None, description="For the best available efficiency, and for a nameplate that gives none."
    )
    achievable_efficiency_pct: PumpEfficiency | None = Field(
        default=None, description="Of the best pump for the duty, in place of the figure for its type."
    )
    rated_speed_rpm: Rpm | None = None
    rated_frequency_hz: Annotated[Number, Field(ge=10, le=1000)] | None = Field(
        default=None,
        description="For tests read in hertz. If absent: 60 where the rated speed shows it, and otherwise 50.",
    )
    stages: Annotated[int, Field(strict=True, ge=1, le=1000)] = 1
    double_suction: Flag = False
    nozzles: NozzlesSpec | None = None
    curve: CurveSpec | None = None
    coefficients: CoefficientsSpec | None = None
    nameplate: NameplateSpec | None = None
    fit: Literal["polynomial", "piecewise-linear", "power-law"] = "polynomial"
    speed_model: SpeedModelSpec | None = None
    tests: Annotated[ReadingsSpec | list[ReadingsSpec], one_or_several(ReadingsSpec)] | None = Field(
        default=None, description="One series of readings, or a list of them."
    )
    limits: LimitsSpec = LimitsSpec()

    @property
    def source(self) -> str:
        """The key that the curve comes from."""
        return [*self.given(*CURVE_SOURCES), "tests"][0]

    @property
    def construction(self) -> Construction:
        diameters = (self.nozzles.inlet_diameter_m, self.nozzles.outlet_diameter_m) if self.nozzles else (None, None)
        return Construction(self.stages, self.double_suction or self.type == "double-suction", *diameters)

    @property
    def series(self) -> list[ReadingsSpec]:
        return [self.tests] if isinstance(self.tests, ReadingsSpec) else self.tests or []

    def series_by_path(self) -> Iterator[tuple[str, ReadingsSpec]]:
        yield from series_by_path(self.tests)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.given(*CURVE_SOURCES):
            self.require_one_of(*CURVE_SOURCES)
        elif not self.series:
            raise InputError("curve", message("Give the curve's points, coefficients or nameplate."), "required")
        if sum(len(series.flow_m3h) for series in self.series) > MAX_READINGS:
            text = message("A pump can have up to {limit} test readings in all.", limit=MAX_READINGS)
            raise InputError("tests", text, "too_large")
        needs_rpm = any(series.speed_rpm or series.torque_nm for series in self.series)
        if needs_rpm and not self.rated_speed_rpm:
            raise InputError("rated_speed_rpm", message("Tests in rpm or by torque need the pump's rated speed."))
        return self
