"""The `demand` block."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Flow, Hours, Label, Number, SignedHead, Spec
from intake.document.files import DemandFile
from modeling.messages import InputError, message
from modeling.simulation.calendar import ALL_MONTHS, Season

MAX_REGIMES = 10_000
MAX_INLINE_STEPS = 1_100_000
STEPS_PER_DAY = (1, 2, 3, 4, 6, 8, 12, 24, 48, 96)


class SeasonSpec(Spec):
    months: list[Annotated[int, Field(strict=True, ge=1, le=12)]] = Field(
        default=list(ALL_MONTHS), min_length=1, max_length=12
    )
    days: Literal["all", "weekdays", "weekends"] = "all"

    @property
    def season(self) -> Season:
        return Season(tuple(self.months), self.days)


class RegimesSpec(Spec):
    flow_m3h: list[Flow] = Field(min_length=1, max_length=MAX_REGIMES)
    hours: list[Hours] = Field(min_length=1, max_length=MAX_REGIMES)
    head_m: list[SignedHead] | None = Field(None, max_length=MAX_REGIMES, description="Replaces the system curve.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        self.require_same_length("flow_m3h", "hours", "head_m")
        if sum(self.hours) < 1e-6:
            raise InputError("hours", message("The hours add up to zero."))
        return self


class SeriesSpec(Spec):
    """Flows at equal steps, written into the document itself."""

    start: datetime
    step_minutes: Annotated[Number, Field(ge=0.01, le=44_640)]
    flow_m3h: list[Flow] = Field(min_length=1, max_length=MAX_INLINE_STEPS, fail_fast=True)
    head_m: Annotated[list[SignedHead], Field(max_length=MAX_INLINE_STEPS, fail_fast=True)] | None = None

    @model_validator(mode="after")
    def _usable(self) -> Self:
        self.require_same_length("flow_m3h", "head_m")
        if len(self.flow_m3h) * self.step_minutes > 50 * 525_600:
            raise InputError("step_minutes", message("The series spans over 50 years."))
        return self


class TypicalDaySpec(SeasonSpec):
    name: Label = ""
    flow_m3h: list[Flow] = Field(min_length=1, max_length=96, description="At equal steps from midnight.")

    @model_validator(mode="after")
    def _fills_a_day(self) -> Self:
        if len(self.flow_m3h) not in STEPS_PER_DAY:
            text = message(
                "{count} flows do not divide a day evenly. Give one of: {counts}.",
                count=len(self.flow_m3h),
                counts=list(STEPS_PER_DAY),
            )
            raise InputError("flow_m3h", text)
        return self


class FlowRangeSpec(Spec):
    """Every flow between the least and the most is taken as equally frequent."""

    min_flow_m3h: Flow
    max_flow_m3h: Flow
    hours: Annotated[Hours, Field(ge=0.01)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min_flow_m3h > self.max_flow_m3h:
            raise InputError("min_flow_m3h", message("The least flow must be below the most flow."))
        return self


class InlineDemand(Spec):
    """Demand written into the document."""

    regimes: RegimesSpec | None = None
    series: SeriesSpec | None = None
    typical_days: list[TypicalDaySpec] | None = Field(None, min_length=1, max_length=24)
    range: FlowRangeSpec | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self.require_one_of("regimes", "series", "typical_days", "range")
        return self


DemandSpec = InlineDemand | DemandFile


def parse_demand(data: object) -> DemandSpec:
    """A block that has any key of a table's is read as a table's, so that its errors are about the right kind."""
    if isinstance(data, InlineDemand | DemandFile):
        return data
    keys = set(data) if isinstance(data, dict) else set()
    from_table = "file" in keys or (keys & set(DemandFile.model_fields) and not keys & set(InlineDemand.model_fields))
    return DemandFile.parse(data) if from_table else InlineDemand.parse(data)
