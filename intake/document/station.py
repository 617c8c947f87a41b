"""The `station` block."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from intake.document.base import Flag, Flow, Head, Name, Number, PositiveFlow, Power, SignedHead, Spec, require_distinct
from intake.document.storage import StorageSpec
from modeling.messages import InputError, message
from modeling.stations.motor import Drive, LoadCurve, Motor
from modeling.stations.system import System, follow_system

MAX_UNITS = 16


def _not_a_fraction(percent: float) -> float:
    if percent <= 1:
        raise InputError("", message("Give the efficiency in percent, such as 95, and not as a fraction."))
    return percent


Efficiency = Annotated[Number, Field(gt=0, le=100), AfterValidator(_not_a_fraction)]
WearFactor = Annotated[Number, Field(ge=0.3, le=1.2)]


class LoadCurveSpec(Spec):
    """Efficiency against shaft power, as a percentage of the motor's rated power."""

    load_pct: list[Annotated[Number, Field(gt=0, le=200)]] = Field(min_length=2, max_length=50)
    efficiency_pct: list[Efficiency] = Field(min_length=2, max_length=50)

    def build(self) -> LoadCurve:
        points = sorted(zip(self.load_pct, self.efficiency_pct, strict=True))
        return tuple(load / 100 for load, _ in points), tuple(efficiency / 100 for _, efficiency in points)

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        self.require_same_length("load_pct", "efficiency_pct")
        if len(set(self.load_pct)) < len(self.load_pct):
            raise InputError("load_pct", message("A load is given twice."))
        return self


class MotorSpec(Spec):
    """A constant efficiency; with `rated_power_kw`, the efficiency at full load; or the motor's own curve."""

    efficiency_pct: Efficiency | None = None
    rated_power_kw: Power | None = None
    by_load: LoadCurveSpec | None = None

    def build(self) -> Motor:
        return Motor(
            (self.efficiency_pct or 100) / 100, self.rated_power_kw, self.by_load.build() if self.by_load else None
        )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.given("efficiency_pct", "by_load"):
            raise InputError("efficiency_pct", message("This is required."), "required")
        if self.by_load and not self.rated_power_kw:
            raise InputError("rated_power_kw", message("An efficiency by load needs the motor's rated power."))
        return self


class DriveSpec(Spec):
    """A variable-frequency drive. With no efficiency given, its losses follow from the motor's rated power."""

    efficiency_pct: Efficiency | None = None
    by_load: LoadCurveSpec | None = None

    def build(self) -> Drive:
        return Drive(self.efficiency_pct and self.efficiency_pct / 100, self.by_load.build() if self.by_load else None)


class UnitSpec(Spec):
    name: Name
    pump: Name
    motor: MotorSpec | None = None
    drive: DriveSpec | None = None
    wear_factor: WearFactor = Field(1.0, description="The unit's efficiency as a share of its data sheet's.")
    standby: Flag = Field(False, description="Runs only in scenarios that name it under `order`.")


class DutySpec(Spec):
    flow_m3h: PositiveFlow
    head_m: Head


class SystemPointsSpec(Spec):
    flow_m3h: list[Flow] = Field(min_length=1, max_length=10_000)
    head_m: list[SignedHead] = Field(min_length=1, max_length=10_000)

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        self.require_same_length("flow_m3h", "head_m")
        return self


class SystemSpec(Spec):
    """The head needed at each flow.

    Alone, `static_head_m` is a constant set-point. With a `point` the head rises with the square of flow or, for a
    set-point proportional to flow, linearly. Measured `points` are fitted, or followed where they lie on no such
    line, and give the static head if it is absent.
    """

    static_head_m: SignedHead | None = None
    point: DutySpec | None = None
    points: SystemPointsSpec | None = None
    rise: Literal["quadratic", "linear"] = "quadratic"

    def build(self) -> System:
        exponent = 2 if self.rise == "quadratic" else 1
        if self.points:
            return follow_system(self.points.flow_m3h, self.points.head_m, self.static_head_m, exponent)
        if self.static_head_m is None:
            raise InputError("static_head_m", message("This is required."), "required")
        if self.point:
            return System.through(self.static_head_m, self.point.flow_m3h, self.point.head_m, exponent)
        return System(self.static_head_m)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.point and self.points:
            self.require_one_of("point", "points")
        self.build()
        return self


class StationSpec(Spec):
    system: SystemSpec | None = Field(None, description="Not needed where the demand or the log gives the head.")
    units: list[UnitSpec] = Field(min_length=1, json_schema_extra={"maxItems": MAX_UNITS})
    arrangement: Literal["parallel", "series"] = "parallel"
    npsh_available_m: Head | None = None
    storage_m3: Annotated[Number, Field(gt=0, le=1e8)] | None = Field(
        None, description="The volume between the start and stop levels, from which `cycle` counts starts."
    )
    storage: StorageSpec | None = Field(None, description="A tank that the station fills, or a well that it empties.")
    gravity_flow: Flag = Field(True, description="Whether the liquid passes the stopped pumps where it needs no head.")
    stopped_below_m3h: Flow | None = Field(
        None, description="A demand up to this is a meter's noise at rest. If absent, a series shows it."
    )

    @model_validator(mode="after")
    def _units_usable(self) -> Self:
        require_unit_count("units", len(self.units))
        require_distinct("units[{}].name", [unit.name for unit in self.units])
        if all(unit.standby for unit in self.units):
            raise InputError("units", message("Every unit is on standby. At least one must be on duty."))
        return self


def require_unit_count(field: str, count: int) -> None:
    if count > MAX_UNITS:
        text = message("A station can have up to {limit} units; this one has {count}.", limit=MAX_UNITS, count=count)
        raise InputError(field, text, "too_large")
