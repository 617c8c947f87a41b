"""The `scenarios`, `economics` and `report` blocks."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import (
    Flag,
    Label,
    Money,
    Name,
    Number,
    PositiveFlow,
    SignedHead,
    Spec,
    Text,
    require_distinct,
    require_known,
)
from intake.document.levels import MAX_LEVEL_PERIODS, LevelPeriodSpec, Levels, RulesSpec, RunSpeed
from intake.document.pipes import MainSpec
from intake.document.station import MAX_UNITS, AddedUnitSpec, DriveSpec, HeadFactor, MotorSpec, SystemSpec, WearFactor
from intake.document.trains import TrainKeys
from modeling.controls import CONTROLS
from modeling.messages import InputError, message
from modeling.storage.controls import STORAGE_CONTROLS
from modeling.storage.floats import LEVEL

AS_LOGGED = "as-logged"
STAGED_CONTROLS = ("throttle", "bypass", "speed")
CONTROLS_TAKING = {
    "levels": [LEVEL.name],
    "level_periods": [LEVEL.name],
    "alternate": [name for name, control in STORAGE_CONTROLS.items() if not control.knows_future],
    "rules": list(STORAGE_CONTROLS),
    "added_storage_m3": list(STORAGE_CONTROLS),
}
"""The keys of a scenario that are about storage, each with the controls that it goes with."""
MAX_LOGO_KB = 1024
UnitNames = Annotated[list[Name], Field(max_length=MAX_UNITS)]


class UnitChangeSpec(TrainKeys):
    """What a scenario does to one unit."""

    pump: Name | None = None
    motor: MotorSpec | None = None
    drive: DriveSpec | None = None
    wear_factor: WearFactor | None = Field(None, description="1 for an overhaul, which restores the head too.")
    head_factor: HeadFactor | None = None
    impeller_diameter_pct: Annotated[Number, Field(ge=70, le=100)] | None = None


class ScenarioSpec(Spec):
    name: Name
    control: Name = Field(json_schema_extra={"enum": [*CONTROLS, AS_LOGGED, *STORAGE_CONTROLS]})
    drives: UnitNames = Field([], description="The units that run on a drive.")
    order: UnitNames = Field([], description="The units that may run, in staging order; all on duty if absent.")
    investment: Money = 0.0
    yearly_upkeep: Money = 0.0
    changes: dict[Name, UnitChangeSpec] = Field({}, max_length=MAX_UNITS)
    added_units: list[AddedUnitSpec] = Field([], max_length=MAX_UNITS)
    system: SystemSpec | None = Field(None, description="Replaces the station's, as a new set-point does.")
    head_reduction_m: SignedHead = Field(0.0, description="Lowers the needed head at every flow.")
    main: MainSpec | None = Field(None, description="The longest of the system's `pipes`, cleaned or replaced.")
    staging_flows_m3h: list[PositiveFlow] = Field(
        [], max_length=MAX_UNITS - 1, description="The flows above which the second unit starts, the third, and so on."
    )
    run_speed: RunSpeed | None = Field(None, description="Of the drives under `cycle` or `level`: a share, or `best`.")
    levels: Levels = Field({}, description="Under `level`: where each unit starts and stops. Any other does not run.")
    level_periods: list[LevelPeriodSpec] = Field([], max_length=MAX_LEVEL_PERIODS)
    alternate: Flag = Field(False, description="The units pass their levels on each time that the station stops.")
    rules: RulesSpec | None = None
    added_storage_m3: Annotated[Number, Field(ge=0, le=1e10)] = Field(
        0.0, description="A further cell beside the station's tank or well, between the same levels."
    )

    @model_validator(mode="after")
    def _usable(self) -> Self:
        require_known("control", self.control, [*CONTROLS, AS_LOGGED, *STORAGE_CONTROLS])
        require_distinct("drives[{}]", self.drives)
        require_distinct("order[{}]", self.order)
        if self.control in CONTROLS and CONTROLS[self.control].needs_drive and not self.drives:
            raise InputError("drives", message("This control needs a drive. Name at least one unit that has one."))
        if self.run_speed and not (self.control in ("cycle", LEVEL.name) and self.drives):
            raise InputError("run_speed", message("A running speed needs on/off control, and a unit on a drive."))
        flows = self.staging_flows_m3h
        if flows and self.control not in STAGED_CONTROLS:
            text = message("Staging flows go with throttling, bypass or speed control. This control stages by itself.")
            raise InputError("staging_flows_m3h", text)
        if flows != sorted(flows):
            raise InputError("staging_flows_m3h", message("List the staging flows from the lowest to the highest."))
        self._check_storage_keys()
        return self

    def _check_storage_keys(self) -> None:
        if self.control == LEVEL.name and not (self.levels or any(each.levels for each in self.level_periods)):
            raise InputError("levels", message("Give the start and stop levels of at least one unit."), "required")
        for key, controls in CONTROLS_TAKING.items():
            if getattr(self, key) and self.control not in controls:
                raise InputError(key, message("This goes only with these controls: {controls}.", controls=controls))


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
