"""What a pump's tests say about its speed model."""

from typing import Any, Literal

from pydantic import Field

from languages.notes import Note, Record
from modeling.calibration.choice import WearEvidence


class ErrorsResult(Record):
    """Mean absolute errors, as percentages of the readings."""

    head_pct: float
    power_pct: float | None
    efficiency_pct: float | None


class WearResult(Record):
    """Percentages of the data sheet's values."""

    head_pct: float
    efficiency_pct: float


class ModelFitResult(Record):
    speed_model: dict[str, Any] = Field(description="As in the audit file, with the fitted parameters.")
    wear: WearResult | None = Field(description="Given where wear was fitted along with the model.")
    fitted: ErrorsResult
    left_out: ErrorsResult | None = Field(description="Null where too few points remain to fit the model again.")
    points_past_curve: int = Field(description="Readings that the model puts beyond the rated curve's last point.")
    chosen: bool
    plausible: bool


class NextTestResult(Record):
    speed: float
    speed_rpm: float | None
    flow_m3h: float
    head_m: float
    reason: Note


class CalibrationResult(Record):
    speed_model: dict[str, Any] = Field(description="What `auto` chooses.")
    reason: Note
    wear: WearResult
    wear_evidence: WearEvidence
    wear_finding: Note
    left_out: Literal["speeds", "points"] = Field(description="What was left out in turn to judge the models.")
    fits: list[ModelFitResult]
    plausible_models: list[dict[str, Any]] = Field(description="The models that the saving's range spans.")
    next_test: NextTestResult
