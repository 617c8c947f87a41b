"""The `scenarios`, `economics` and `report` blocks."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Label, Money, Name, Number, SignedHead, Spec, Text, require_distinct, require_known
from intake.document.station import MAX_UNITS, DriveSpec, MotorSpec, SystemSpec, UnitSpec, WearFactor
from modeling.controls import CONTROLS
from modeling.messages import InputError, message

AS_LOGGED = "as-logged"
MAX_LOGO_KB = 1024
UnitNames = Annotated[list[Name], Field(max_length=MAX_UNITS)]


class UnitChangeSpec(Spec):
    """What a scenario does to one unit."""

    pump: Name | None = None
    motor: MotorSpec | None = None
    drive: DriveSpec | None = None
    wear_factor: WearFactor | None = Field(None, description="1 for an overhaul.")
    impeller_diameter_pct: Annotated[Number, Field(ge=70, le=100)] | None = None


class ScenarioSpec(Spec):
    name: Name
    control: Name = Field(json_schema_extra={"enum": [*CONTROLS, AS_LOGGED]})
    drives: UnitNames = Field([], description="The units that run on a drive.")
    order: UnitNames = Field([], description="The units that may run, in staging order; all on duty if absent.")
    investment: Money = 0.0
    yearly_upkeep: Money = 0.0
    changes: dict[Name, UnitChangeSpec] = Field({}, max_length=MAX_UNITS)
    added_units: list[UnitSpec] = Field([], max_length=MAX_UNITS)
    system: SystemSpec | None = Field(None, description="Replaces the station's, as a new set-point does.")
    head_reduction_m: SignedHead = Field(0.0, description="Lowers the needed head at every flow.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        require_known("control", self.control, [*CONTROLS, AS_LOGGED])
        require_distinct("drives[{}]", self.drives)
        require_distinct("order[{}]", self.order)
        if self.control in CONTROLS and CONTROLS[self.control].needs_drive and not self.drives:
            raise InputError("drives", message("This control needs a drive. Name at least one unit that has one."))
        return self


class EconomicsSpec(Spec):
    discount_rate_pct: Annotated[Number, Field(ge=0, le=100)] = 8.0
    lifetime_years: Annotated[int, Field(strict=True, ge=1, le=50)] = 15
    price_growth_pct: Annotated[Number, Field(ge=-20, le=50)] = 0.0


class ReportSpec(Spec):
    client: Label = ""
    auditor: Label = ""
    remarks: Text = ""
    logo_base64: str = Field(default="", max_length=MAX_LOGO_KB * 1024 * 4 // 3 + 4, description="A PNG or JPEG image.")
    units: Literal["si", "us"] | None = None
