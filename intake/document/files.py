"""The blocks of an audit file that name a table. Each option is needed only where the table leaves it unclear."""

import datetime as dt
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, model_validator

from intake.document.base import Flag, Name, Number, Rpm, SignedHead, Spec
from modeling.messages import InputError, message

MAX_LOGGED_UNITS = 16


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        text = message("“{name}” is not a time zone. Use a name such as Europe/Rome or UTC.", name=name)
        raise InputError("", text) from None
    return name


TimeZone = Annotated[str, Field(max_length=64), AfterValidator(_known_zone)]
Frequency = Annotated[Number, Field(ge=1, le=1000)]
Encoding = Literal["utf-8", "utf-16", "windows-1251", "windows-1252", "windows-1250", "cp866", "koi8-r"]


class SheetOptions(Spec):
    """How to read the cells of a file."""

    sheet: Name | None = Field(default=None, description="The sheet of a workbook.")
    encoding: Encoding | None = None
    separator: Literal["tab", "semicolon", "comma", "pipe", "space"] | None = None
    decimal_mark: Literal["point", "comma"] | None = None
    header_row: int | None = Field(default=None, ge=0, le=1000, description="Counted from 1; 0 if there is no header.")


class TableOptions(SheetOptions):
    """A table with one row for each moment."""

    file: Name
    time: Name | None = Field(default=None, description="The column of time stamps, or of dates.")
    time_of_day: Name | None = Field(default=None, description="The column of times, where dates have their own.")
    date_order: Literal["day-first", "month-first", "year-first"] | None = None
    timezone: TimeZone | None = Field(default=None, description="The station's time zone, such as Europe/Rome.")
    stamp_at: Literal["start", "end"] = Field(
        default="start", description="Which end of its interval a stamp marks. If absent, the header tells."
    )
    where: dict[Name, Name] = Field(
        default_factory=dict,
        max_length=10,
        description="Only rows with these values in these columns are read. A * takes every row, as one series.",
    )
    gaps: Literal["fill", "hold", "zero"] | None = Field(
        default=None, description="What a missing row means: a lost reading, the last value, or a stop."
    )


class DemandFile(TableOptions):
    flow: Name | None = None
    flow_unit: Name | None = None
    volume_is: Literal["interval", "cumulative"] | None = Field(
        default=None, description="For a column of volumes: each interval's own, or a meter's running total."
    )
    head: Name | None = Field(
        default=None, description="The column of needed head or pressure; overrides the system curve."
    )
    head_unit: Name | None = None
    keep_spikes: Flag = False


class PriceFile(TableOptions):
    price: Name | None = None
    price_unit: Name | None = Field(default=None, description="per kWh, per MWh, or cents per kWh.")


class UnitColumns(Spec):
    flow: Name | None = None
    power: Name | None = Field(default=None, description="Electrical power, or energy.")
    frequency: Name | None = Field(default=None, description="In Hz, in percent of rated speed, or in rpm.")
    rated_speed_rpm: Rpm | None = Field(default=None, description="Needed where the speed is logged in rpm.")
    current: Name | None = Field(default=None, description="Amperes in one line, where no power is logged.")
    running: Name | None = Field(default=None, description="1 while it runs and 0 while it stands.")

    @model_validator(mode="after")
    def _names_a_column(self) -> Self:
        if not (self.flow or self.power or self.frequency or self.current or self.running):
            raise InputError("", message("Name a column for this unit's flow, power or frequency."))
        return self


class LogSpec(TableOptions):
    """A station's own log: each unit's readings, or the station's totals, or both."""

    units: dict[Name, UnitColumns] = Field(default_factory=dict, max_length=MAX_LOGGED_UNITS)
    total_flow: Name | None = None
    total_power: Name | None = None
    rated_frequency_hz: Frequency | None = Field(default=None, description="50 unless the log runs near 60.")
    suction_level: Name | None = Field(default=None, description="Lowers the static head row by row.")
    discharge_level: Name | None = Field(default=None, description="Of a tank. Raises the static head row by row.")
    head: Name | None = None
    suction_pressure: Name | None = None
    discharge_pressure: Name | None = None
    gauge_height_m: SignedHead = Field(
        default=0.0, description="Height of the discharge gauge above the suction gauge, or above the level's zero."
    )
    column_units: dict[Name, Name] = Field(
        default_factory=dict, max_length=100, description="The unit of each column whose header lacks it."
    )
    calibrate_until: dt.date | dt.datetime | None = Field(default=None, description="Later rows judge the calibration.")
    volume_is: Literal["interval", "cumulative"] | None = Field(
        default=None, description="For columns of volume or energy that leave it unclear: amounts, or running totals."
    )
    well_area_m2: Annotated[Number, Field(ge=0.01, le=1e8)] | None = Field(
        default=None,
        description="With no flow logged, the suction level gives it by this, or by the station's storage.",
    )

    @property
    def has_flow(self) -> bool:
        return bool(self.total_flow or any(unit.flow for unit in self.units.values()))

    @model_validator(mode="after")
    def _has_flow_and_power(self) -> Self:
        units = self.units.values()
        if not (self.has_flow or (self.suction_level and units)):
            raise InputError("total_flow", message("A log needs a flow: each unit's, or the station's total."))
        if not (self.total_power or any(unit.power or unit.current for unit in units)):
            raise InputError("total_power", message("A log needs a power: each unit's, or the station's total."))
        if self.suction_pressure and not (self.discharge_pressure or self.head):
            raise InputError("discharge_pressure", message("A suction pressure needs a discharge pressure too."))
        return self
