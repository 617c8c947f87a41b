"""The first assessment of a stored survey."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from intake.document import FORMAT
from intake.document.survey import SurveyDocument, parse_survey
from languages.notes import Note
from modeling.messages import InputError, Message, Notice, Problem, message
from pumps.models import Pump
from stations.models import Survey
from stations.surveys.blocks import Query, UnitBlocks
from stations.surveys.fields import ENTRIES
from study.result.surveys import SurveyResult
from study.survey.assessment import assess_survey


@dataclass(frozen=True)
class AssessedUnit:
    """`pump` is the stored one, if it has one. `result` is of this unit alone, once it has a pump and a reading."""

    blocks: UnitBlocks
    pump: Pump | None
    pump_block: dict[str, Any] | None
    result: SurveyResult | None

    @property
    def name(self) -> str:
        return self.blocks.unit["name"]

    def labelled(self, query: Query) -> Message:
        """A query, for a list away from its field."""
        field = Message(ENTRIES[query.key].label, {}) if query.key in ENTRIES else message("Pump")
        if query.position is not None:
            field = message("reading {number}, {field}", number=query.position + 1, field=field)
        return message("{unit}, {field}: {text}", unit=self.name, field=field, text=query.text)


def assess_units(survey: Survey) -> list[AssessedUnit]:
    """Each unit on its own, so that a slip in one does not hold up the others."""
    chosen = [unit["pump"] for unit in survey.units if "pump" in unit]
    pumps = {str(pump.pk): pump for pump in Pump.objects.of(survey.workspace).filter(pk__in=chosen)}
    return [_assessed(survey, blocks, pumps) for blocks in survey.unit_blocks()]


def _assessed(survey: Survey, blocks: UnitBlocks, pumps: dict[str, Pump]) -> AssessedUnit:
    pump = blocks.in_station["pump"] if blocks.in_station else pumps.get(blocks.unit.get("pump", ""))
    pump_block, result = pump.block() if pump else blocks.nameplate, None
    document = _document(survey, [AssessedUnit(blocks, pump, pump_block, None)])
    if pump_block and blocks.series:
        try:
            result = _remembered(json.dumps(document))
        except InputError as error:
            for problem in error.problems:
                _query_refusal(blocks, problem, pump is not None)
    return AssessedUnit(blocks, pump, pump_block, result)


def _query_refusal(blocks: UnitBlocks, problem: Problem, is_stored: bool) -> None:
    key = problem.field.rpartition(".")[2]
    if key == "speed_rpm":
        key = "rated_speed_rpm"
    elif key in {"efficiency_pct", "flow_m3h"} and ".nameplate." in problem.field:
        key = "rated_flow" if key == "flow_m3h" else "rated_efficiency_pct"
    else:
        key = "rated_head"
    blocks.queries.append(Query("pump" if is_stored else key, problem.message))


@lru_cache(maxsize=64)
def _remembered(document: str) -> SurveyResult:
    """While one unit is typed, the others stay as they are."""
    return assess_survey(parse_survey(json.loads(document)))


def _document(survey: Survey, units: list[AssessedUnit]) -> dict[str, Any]:
    pumps: dict[str, Any] = {}
    members = []
    for each in units:
        twin = next((name for name, block in pumps.items() if block == each.pump_block), None)
        name = each.pump.name if each.pump else twin or each.name
        if pumps.setdefault(name, each.pump_block) != each.pump_block:
            pumps[name := f"{name[:190]} ({len(pumps)})"] = each.pump_block
        kept = {key: value for key, value in (each.blocks.in_station or {}).items() if key not in {"tests", "standby"}}
        plates = each.blocks.with_plates(kept) | {"name": each.name, "pump": name, "motor": each.blocks.motor}
        members.append(each.blocks.surveyed(plates))
    return {
        "format": FORMAT,
        "fluid": survey.station.fluid if survey.station else {},
        "pumps": pumps,
        "station": {"units": [{key: value for key, value in each.items() if value is not None} for each in members]},
    } | ({"tariff": survey.tariff_block} if survey.tariff_block else {})


def survey_data(survey: Survey, units: list[AssessedUnit]) -> dict[str, Any]:
    """The audit file of the units that can be assessed. Raises `InputError` if there is none."""
    if not (ready := [each for each in units if each.result]):
        raise InputError("sheet.units", message("No unit has both a nameplate and a reading yet."), "required")
    return {"format": FORMAT, "name": survey.name, "description": survey.notes} | _document(survey, ready)


def assess_whole(survey: Survey, units: list[AssessedUnit]) -> tuple[SurveyDocument, SurveyResult]:
    """All units together. What was left out of the document is among the result's decisive warnings."""
    document = parse_survey(survey_data(survey, units))
    result = assess_survey(document)
    result.warnings[:0] = [Note.of(Notice("left_out", text, decisive=True)) for text in left_out(units)]
    return document, result


def left_out(units: list[AssessedUnit]) -> list[Message]:
    return [each.labelled(query) for each in units if each.blocks.unit.get("readings") for query in each.blocks.queries]
