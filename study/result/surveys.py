"""What each unit's own readings show."""

import datetime
from typing import Literal

from pydantic import Field

from languages.notes import Note, Record
from modeling.survey.indicators import Rating
from modeling.survey.reading import FlowSource, PowerSource


class SurveyReading(Record):
    """A figure is null where the reading does not give it."""

    series: int = Field(description="Counts from 1.")
    number: int = Field(description="Within its series, from 1.")
    is_used: bool = Field(description="False for one that cannot be true, or that a later survey has replaced.")
    is_doubted: bool = Field(False, description="It counts, but may be misread. Its first query says why.")
    speed: float
    flow_m3h: float | None
    flow_source: FlowSource | None
    flow_error_pct: float | None
    head_m: float | None
    power_kw: float | None = Field(description="Electrical.")
    power_source: PowerSource | None
    power_error_pct: float | None
    shaft_power_kw: float | None
    motor_load_pct: float | None
    pump_efficiency_pct: float | None
    curve_head_m: float | None = Field(description="The data sheet's, at this flow and speed.")
    curve_efficiency_pct: float | None = Field(description="The data sheet's, at this flow and speed.")
    best_flow_pct: float | None = Field(description="The flow as a share of the BEP flow at this speed.")
    valve_loss_kw: float | None = Field(description="Hydraulic.")
    ph5: float | None = Field(description="kWh for each m³ and 100 m of the pump's head.")
    queries: list[Note] = Field(description="The code of each is the key to look at.")


class SurveyCurve(Record):
    """The data sheet at rated speed."""

    flow_m3h: list[float]
    head_m: list[float]
    efficiency_pct: list[float]


class GapPart(Record):
    cause: str = Field(description="valve, duty_point, wear, pump_design, motor or transmission.")
    yearly_kwh: float
    yearly_cost: float | None


class Gap(Record):
    """What the unit takes in a year beyond the best available set. Costs are null without a price."""

    basis: Literal["readings", "baseline"]
    running_hours: float
    yearly_energy_kwh: float = Field(description="All that the unit takes.")
    yearly_energy_cost: float | None
    yearly_kwh: float = Field(description="The sum of the parts.")
    yearly_cost: float | None
    parts: list[GapPart]


class OverhaulWorth(Record):
    yearly_saving_kwh: float
    yearly_saving_range_kwh: tuple[float, float]
    yearly_saving_cost: float | None
    max_price: float | None = Field(description="The price at which its net present value is zero.")


class UnitSurvey(Record):
    unit: str
    pump: str
    pump_type: str = Field(description="As given or assumed.")
    date: datetime.date | None = None
    achievable_efficiency_pct: float = Field(description="Of the best available pump for the duty that was read.")
    pump_efficiency_pct: float | None = Field(None, description="Over the readings at which the unit usually runs.")
    head_factor: float
    wear_factor: float
    head_is_measured: bool = Field(description="Whether the readings set the head factor.")
    wear_is_measured: bool = Field(description="Whether the readings set the wear factor.")
    is_worn: bool
    ph5: float | None = None
    ph5_rating: Rating | None = None
    curve: SurveyCurve
    readings: list[SurveyReading]
    gap: Gap | None = None
    overhaul: OverhaulWorth | None = None
    finding: Note = Field(description="The unit's condition, in a sentence or two.")
    notes: list[Note] = Field([], description="What was assumed.")


class SurveyResult(Record):
    """A first assessment, from the readings and the running hours alone."""

    format: Literal["pumpaudit-survey/1"] = "pumpaudit-survey/1"
    version: str
    fingerprint: str = Field(description="SHA-256 of the document.")
    name: str
    currency: str
    surveys: list[UnitSurvey]
    warnings: list[Note] = []
    assumptions: list[Note] = []
