"""The document of a first assessment: an audit file that has readings, and no demand or log yet."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from intake.document.audit import MAX_PUMPS, MAX_SCENARIOS, AuditDocument
from intake.document.base import Name, Spec, Text, require_known
from intake.document.pumps import FluidSpec, PumpSpec
from intake.document.scenarios import EconomicsSpec, ReportSpec, ScenarioSpec
from intake.document.station import StationSpec
from intake.document.tariff import TariffSpec
from intake.document.uncertainty import UncertaintySpec
from modeling.messages import join_path


class SurveyDocument(Spec):
    """Its blocks are an audit's. Of the scenarios only the first is read, for the units that are on a drive today."""

    format: Literal["pumpaudit/1"] = "pumpaudit/1"
    name: Name = "Site survey"
    description: Text = ""
    fluid: FluidSpec = FluidSpec()
    pumps: dict[Name, PumpSpec] = Field(min_length=1, max_length=MAX_PUMPS)
    station: StationSpec
    tariff: TariffSpec | None = None
    scenarios: list[ScenarioSpec] = Field([], max_length=MAX_SCENARIOS)
    economics: EconomicsSpec = EconomicsSpec()
    uncertainty: UncertaintySpec = UncertaintySpec()
    report: ReportSpec = ReportSpec()

    @model_validator(mode="after")
    def _names_resolve(self) -> Self:
        for position, unit in enumerate(self.station.units):
            require_known(join_path("station.units", position, "pump"), unit.pump, self.pumps)
        for position, name in enumerate(self.scenarios[0].drives if self.scenarios else []):
            known = [unit.name for unit in (*self.station.units, *self.scenarios[0].added_units)]
            require_known(join_path("scenarios", 0, "drives", position), name, known)
        return self


def parse_survey(data: Any) -> SurveyDocument:
    """Check plain data as a first assessment, or raise `InputError`. An audit's other blocks are passed over."""
    if isinstance(data, dict):
        unread = AuditDocument.model_fields.keys() - SurveyDocument.model_fields.keys()
        data = {key: block for key, block in data.items() if key not in unread}
    return SurveyDocument.parse(data)


def is_survey(data: Any) -> bool:
    """Whether plain data have a unit with `tests`, and neither `demand` nor `log`."""
    if not isinstance(data, dict) or data.get("demand") is not None or data.get("log") is not None:
        return False
    units = station.get("units") if isinstance(station := data.get("station"), dict) else None
    return isinstance(units, list) and any(isinstance(unit, dict) and "tests" in unit for unit in units)
