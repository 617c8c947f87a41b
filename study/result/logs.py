"""How the model agrees with the station's meter."""

from pydantic import Field

from languages.notes import Note, Record


class MeterSeries(Record):
    """Model against meter over the whole log, averaged down to what a chart can show."""

    time: list[str]
    metered_kw: list[float | None]
    predicted_kw: list[float | None]
    left_out: list[bool]


class Validation(Record):
    """Over the rows left out of the fit."""

    metered_kwh: float
    predicted_kwh: float
    nmbe_pct: float = Field(description="Model less meter, so negative where the model is under the meter.")
    cv_rmse_pct: float | None
    rows: int
    data_sheet_nmbe_pct: float | None = Field(None, description="The same before calibration.")
    data_sheet_cv_rmse_pct: float | None = None
    calibrated_until: str | None = None
    series: MeterSeries | None = None
    notes: list[Note] = []


class UnitCalibration(Record):
    """Units come ranked by what their shortfall from the data sheet costs."""

    name: str
    steady_rows: int
    wear_factor: float | None = Field(description="Extra power alone. Null for a unit with no usable rows.")
    shortfall_pct: float | None
    yearly_excess_kwh: float | None
    yearly_excess_cost: float | None
    running_hours: float | None = None
    excess_power_pct: float | None = Field(None, description="Over the data sheet's, at the same flow and speed.")
    head_factor: float | None = Field(None, description="The head as a share of the data sheet's, at the same duty.")
    min_speed: float | None = None
    max_speed: float | None = None
    note: Note | None = None


class BillCheck(Record):
    month: str
    billed_kwh: float
    predicted_kwh: float
    deviation_pct: float
    coverage_pct: float = Field(100.0, description="Of the month. A part of a month is scaled to the whole.")
