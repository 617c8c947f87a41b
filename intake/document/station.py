"""The `station` block."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Flag, Flow, Head, Name, Number, PositiveFlow, SignedHead, Spec, require_distinct
from intake.document.fluid import FluidSpec
from intake.document.motors import DriveSpec as DriveSpec
from intake.document.motors import Efficiency as Efficiency
from intake.document.motors import LoadCurveSpec as LoadCurveSpec
from intake.document.motors import MotorSpec as MotorSpec
from intake.document.pipes import MAX_PIPES, PipeSpec, fitted_positions
from intake.document.readings import one_or_several, series_by_path
from intake.document.storage import StorageSpec
from intake.document.trains import TrainKeys
from intake.document.unit_readings import MAX_UNIT_READINGS, UnitReadingsSpec
from modeling.messages import InputError, join_path, message
from modeling.stations.pipes import Pipeline
from modeling.stations.system import System, follow_system

MAX_UNITS = 16
WearFactor = Annotated[Number, Field(ge=0.3, le=1.2)]
HeadFactor = Annotated[Number, Field(ge=0.3, le=1.3)]


class AddedUnitSpec(TrainKeys):
    """A unit that a scenario adds, and so has no readings."""

    name: Name
    pump: Name
    motor: MotorSpec | None = None
    drive: DriveSpec | None = None
    wear_factor: WearFactor = Field(1.0, description="Its data sheet's power over its own, at the same flow.")
    head_factor: HeadFactor = Field(1.0, description="Its head over the data sheet's, at the same flow and power.")
    standby: Flag = Field(False, description="Runs only in scenarios that name it under `order`.")


class UnitSpec(AddedUnitSpec):
    tests: Annotated[UnitReadingsSpec | list[UnitReadingsSpec], one_or_several(UnitReadingsSpec)] | None = Field(
        None, description="This unit's own readings: one series, or a list of them."
    )
    running_hours: Annotated[Number, Field(ge=0, le=8784)] | None = Field(None, description="In a year.")

    def series_by_path(self) -> list[tuple[str, UnitReadingsSpec]]:
        return series_by_path(self.tests)

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        if sum(series.count for _, series in self.series_by_path()) > MAX_UNIT_READINGS:
            text = message("A unit can have up to {limit} readings in all.", limit=MAX_UNIT_READINGS)
            raise InputError("tests", text, "too_large")
        return self


class DutySpec(Spec):
    flow_m3h: PositiveFlow
    head_m: SignedHead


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
    line, and give the static head if it is absent. With `pipes` the friction is theirs, and a `point` sets their
    roughness.
    """

    static_head_m: SignedHead | None = None
    point: DutySpec | None = None
    points: SystemPointsSpec | None = None
    rise: Literal["quadratic", "linear"] = "quadratic"
    pipes: list[PipeSpec] | None = Field(None, min_length=1, max_length=MAX_PIPES, description="In a row.")

    def pipeline(self, fluid: FluidSpec | None = None) -> Pipeline:
        """The pipes with this liquid in them, or else water, fitted to any `point`."""
        assert self.pipes and self.static_head_m is not None
        pipeline = Pipeline(tuple(pipe.build() for pipe in self.pipes), (fluid or FluidSpec()).kinematic_viscosity)
        if not self.point:
            return pipeline
        return pipeline.fitted(
            fitted_positions(self.pipes), self.point.flow_m3h, self.point.head_m - self.static_head_m
        )

    def build(self, fluid: FluidSpec | None = None) -> System:
        exponent = 2 if self.rise == "quadratic" else 1
        if self.points:
            return follow_system(self.points.flow_m3h, self.points.head_m, self.static_head_m, exponent)
        if self.static_head_m is None:
            raise InputError("static_head_m", message("This is required."), "required")
        if self.pipes:
            return self.pipeline(fluid).system(self.static_head_m)
        if self.point:
            return System.through(self.static_head_m, self.point.flow_m3h, self.point.head_m, exponent)
        return System(self.static_head_m)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.point and self.points:
            self.require_one_of("point", "points")
        if self.pipes:
            self._check_pipes(self.pipes)
        else:
            self.build()
        return self

    def _check_pipes(self, pipes: list[PipeSpec]) -> None:
        """Whether they fit the point depends on the liquid, and so shows only when they are built."""
        if self.points or self.rise == "linear":
            text = message("Pipes go with a static head and at most one point, and give the curve its shape.")
            raise InputError("points" if self.points else "rise", text)
        if self.static_head_m is None:
            raise InputError("static_head_m", message("This is required."), "required")
        for position, pipe in enumerate(pipes):
            if not (pipe.has_wall or self.point):
                text = message("Give the roughness, or a measured point of the system to fit it to.")
                raise InputError(join_path("pipes", position, "roughness_mm"), text, "required")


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
