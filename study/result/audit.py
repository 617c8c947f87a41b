"""The whole result."""

from typing import Any, Literal

from pydantic import Field

from intake.quality import DataQuality
from languages.notes import Note, Record
from study.result.classic import ClassicEstimate
from study.result.inputs import DemandResult, PumpResult
from study.result.logs import BillCheck, UnitCalibration, Validation
from study.result.questions import OpenQuestion
from study.result.retrofits import RetrofitOption
from study.result.scenarios import ScenarioResult
from study.result.surveys import UnitSurvey


class Recommendation(Record):
    """The scenario or retrofit option with the highest NPV that meets the demand.

    With neither, the advice is to change nothing, unless there are `questions`: then nothing is recommended yet.
    """

    scenario: str | None = None
    retrofit_rank: int | None = None
    note: Note
    questions: list[OpenQuestion] = Field(default=[], description="What to find out before deciding.")


class AuditResult(Record):
    """Every number that a page, a PDF or a spreadsheet shows."""

    format: Literal["pumpaudit-result/1"] = "pumpaudit-result/1"
    version: str = Field(description="Of the product that computed it.")
    fingerprint: str = Field(description="SHA-256 of the document and the files that it names.")
    name: str
    currency: str
    mean_price_per_kwh: float
    urdb_tariff: dict[str, Any] | None = Field(
        default=None, description="The `tariff` with its URDB record written out."
    )
    density_kg_m3: float
    range_confidence_pct: float = 90.0
    recommendation: Recommendation
    demand: DemandResult
    pumps: list[PumpResult]
    scenarios: list[ScenarioResult]
    classic_estimates: list[ClassicEstimate] = []
    data_quality: list[DataQuality] = []
    validation: Validation | None = None
    unit_calibrations: list[UnitCalibration] = []
    bills: list[BillCheck] = []
    surveys: list[UnitSurvey] = []
    retrofits: list[RetrofitOption] = []
    warnings: list[Note] = []
    assumptions: list[Note] = []
