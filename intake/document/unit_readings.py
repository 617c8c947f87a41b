"""A unit's `tests` block: readings as they are taken in the pump hall."""

import datetime
from math import pi
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from intake.document.base import Label, Number, SignedHead, Spec, Text
from intake.document.fluid import FluidSpec
from intake.document.motors import DriveSpec, MotorSpec
from intake.document.readings import READING_KEYS
from modeling.messages import InputError, message

MAX_UNIT_READINGS = 100
UNIT_READING_KEYS = (
    *READING_KEYS,
    "voltage_v",
    "current_a",
    "power_factor",
    "valve_pressure_kpa",
    "valve_kv",
    "time_share_pct",
)
DRAWDOWN_KEYS = ("fall_m", "fall_seconds", "rise_m", "rise_seconds")

_COUNT = Field(min_length=1, max_length=MAX_UNIT_READINGS)
Amounts = Annotated[list[Annotated[Number, Field(ge=0, le=1e7)] | None], _COUNT]
Positives = Annotated[list[Annotated[Number, Field(ge=1e-3, le=1e7)] | None], _COUNT]
Pressures = Annotated[list[Annotated[Number, Field(ge=-102, le=1e6)] | None], _COUNT]
PowerFactors = Annotated[list[Annotated[Number, Field(ge=0.01, le=1)] | None], _COUNT]
Bore = Annotated[Number, Field(ge=0.002, le=5)]
LossCoefficient = Annotated[Number, Field(ge=0, le=100)]


def _not_a_number(value: Any) -> Any:
    if isinstance(value, int | float):
        raise InputError("", message("Write the date as 2025-03-14."))
    return value


class DrawdownSpec(Spec):
    """A wet well's level, timed while the unit alone pumps it down and while it fills with every unit stopped."""

    area_m2: Annotated[Number, Field(ge=1e-3, le=1e6)] | None = None
    diameter_m: Annotated[Number, Field(ge=0.03, le=1e3)] | None = Field(None, description="Of a round well.")
    fall_m: Positives
    fall_seconds: Positives
    rise_m: Amounts | None = Field(None, description="0 where nothing flows in; the same as the fall if absent.")
    rise_seconds: Positives

    @property
    def area(self) -> float:
        return self.area_m2 or pi * (self.diameter_m or 0) ** 2 / 4

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.require_one_of("area_m2", "diameter_m")
        self.require_same_length(*DRAWDOWN_KEYS)
        return self


class UnitReadingsSpec(Spec):
    """One series of a unit's readings; each list has a value for each reading, or null where it was not read.

    With no speed given, all are at rated speed. A reading that is incomplete or impossible is queried, not refused.
    """

    name: Label = ""
    date: Annotated[datetime.date, BeforeValidator(_not_a_number)] | None = Field(
        None, description="Of the series with a date, only those of the latest count."
    )
    notes: Text = ""
    speed_rpm: Positives | None = None
    frequency_hz: Positives | None = None
    flow_m3h: Amounts | None = None
    drawdown: DrawdownSpec | None = None
    head_m: Amounts | None = None
    pressure_rise_kpa: Pressures | None = None
    inlet_pressure_kpa: Pressures | None = None
    outlet_pressure_kpa: Pressures | None = None
    inlet_gauge_height_m: SignedHead | None = Field(None, description="Above any one level; zero if absent.")
    outlet_gauge_height_m: SignedHead | None = Field(None, description="Above the same level; zero if absent.")
    inlet_diameter_m: Bore | None = Field(None, description="Of the pipe at the gauge; the pump's nozzle if absent.")
    outlet_diameter_m: Bore | None = Field(None, description="Of the pipe at the gauge; the pump's nozzle if absent.")
    inlet_loss_k: LossCoefficient | None = Field(None, description="Of the fittings between the gauge and the pump.")
    outlet_loss_k: LossCoefficient | None = Field(None, description="Of the fittings between the pump and the gauge.")
    valve_pressure_kpa: Pressures | None = Field(None, description="Behind the valve, at the outlet gauge's height.")
    valve_kv: Positives | None = Field(None, description="At the valve's opening, in m³/h at 1 bar: 0.865 times Cv.")
    shaft_power_kw: Amounts | None = None
    torque_nm: Amounts | None = None
    electrical_power_kw: Amounts | None = None
    efficiency_pct: Amounts | None = None
    voltage_v: Positives | None = Field(None, description="Between lines.")
    current_a: Amounts | None = Field(None, description="In one line, or the mean of the three.")
    power_factor: PowerFactors | None = None
    time_share_pct: Amounts | None = Field(None, description="Of the unit's running hours; equal shares if absent.")
    motor: MotorSpec | None = Field(None, description="The motor during the test; the unit's if absent.")
    drive: DriveSpec | None = Field(None, description="Given where the unit ran on a drive.")
    fluid: FluidSpec | None = Field(None, description="The liquid during the test; the audit's if absent.")

    @property
    def count(self) -> int:
        """How many readings there are."""
        lists = [getattr(self, key) for key in self.given(*UNIT_READING_KEYS)]
        return len(lists[0]) if lists else len(self.drawdown.fall_m) if self.drawdown else 0

    def value(self, key: str, position: int) -> float | None:
        values: list[float | None] | None = getattr(self, key)
        return values[position] if values else None

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        if keys := self.given(*UNIT_READING_KEYS):
            first = "flow_m3h" if self.flow_m3h else keys[0]
            self.require_same_length(first, *keys)
            if self.drawdown and len(self.drawdown.fall_m) != self.count:
                text = message(
                    "The lists differ in length: {count} here, and {expected} in {other}.",
                    count=len(self.drawdown.fall_m),
                    expected=self.count,
                    other=first,
                )
                raise InputError("drawdown.fall_m", text)
        return self
