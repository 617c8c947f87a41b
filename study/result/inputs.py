"""The inputs as the engine understood them."""

from typing import Any

from pydantic import Field

from languages.notes import Note, Record
from study.result.calibration import CalibrationResult


class CurveFitResult(Record):
    quantity: str = Field(description="The key of the fitted list, such as `head_m`.")
    method: str = Field(
        description="polynomial, counterpart, monotone-spline, piecewise-linear, power-law or typical-shape."
    )
    degree: int | None = None
    rms_error_pct: float


class SpeedLine(Record):
    """The pump at one speed. The lines of a pump have equally many points, so together they form a grid."""

    speed: float
    flow_m3h: list[float]
    head_m: list[float]
    efficiency_pct: list[float]
    shaft_power_kw: list[float]


class FieldEdge(Record):
    """A flow limit from the lowest speed to the highest."""

    flow_m3h: list[float]
    head_m: list[float]


class PumpResult(Record):
    name: str
    rated_speed_rpm: float | None = None
    speed_model: dict[str, Any] = Field(description="The model that was used, as in the audit file.")
    fits: list[CurveFitResult] = []
    best_flow_m3h: float
    best_head_m: float
    best_efficiency_pct: float
    min_flow_m3h: float
    max_flow_m3h: float
    min_speed: float
    max_speed: float
    lines: list[SpeedLine]
    min_flow_edge: FieldEdge
    max_flow_edge: FieldEdge
    calibration: CalibrationResult | None = Field(None, description="Given where the pump has tests.")
    notes: list[Note] = []


class DemandResult(Record):
    """`duration_flow_m3h[i]` is the flow exceeded for `duration_hours[i]`."""

    hours: float
    volume_m3: float
    year_factor: float = Field(description="What scales a total of the period to a year.")
    steps: int
    start: str | None = None
    end: str | None = None
    min_flow_m3h: float
    mean_flow_m3h: float
    max_flow_m3h: float
    duration_hours: list[float]
    duration_flow_m3h: list[float]


class SystemResult(Record):
    static_head_m: float
    flow_m3h: list[float]
    head_m: list[float]
