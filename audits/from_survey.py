"""A survey grows into a full audit: its nameplates become a station, and its price a tariff."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from audits.importing import stored_pump
from audits.models import Audit
from audits.scenarios import starting_scenarios
from modeling.messages import InputError, Problem, message
from stations.models import Station, Survey, Tariff
from stations.surveys.assessing import AssessedUnit, assess_units
from stations.surveys.fields import MOTOR, PUMP, TRAIN

_PLATE_KEYS = {"pump", *(entry.key for entry in (*PUMP, *MOTOR, *TRAIN))}


def plate_problems(units: list[AssessedUnit]) -> list[Problem]:
    """What keeps the nameplates from making a station."""
    if not units:
        return [Problem("sheet.units", message("Add at least one unit."), "required")]
    return [
        Problem(f"sheet.units[{position}].{query.key}", each.labelled(query))
        for position, each in enumerate(units)
        for query in each.blocks.queries
        if query.key in _PLATE_KEYS
    ]


@transaction.atomic
def audit_from_survey(survey: Survey, system: dict[str, Any] | None = None) -> Audit:
    """Makes the station, or gives the survey's own the units that it lacks and the motors' plates.

    Readings are not copied: the station's audits read them from the survey. No stored pump is changed.
    """
    survey = Survey.objects.select_for_update().get(pk=survey.pk)
    units = assess_units(survey)
    if problems := plate_problems(units):
        raise InputError.of(problems)
    station = survey.station or Station(workspace=survey.workspace, name=survey.name)
    block: dict[str, Any] = station.stored_block() | ({"system": system} if system else {})
    members = {unit["name"]: unit for unit in block["units"]}
    plates: list[tuple[Any, Any]] = []
    for each in units:
        pump = each.pump or next((pump for plate, pump in plates if plate == each.pump_block), None)
        if pump is None:
            name = _("%(station)s, pump of %(unit)s") % {"station": survey.name[:120], "unit": each.name[:50]}
            plates.append((each.pump_block, pump := stored_pump(survey.workspace, name, each.pump_block or {})))
        members[each.name] = each.blocks.with_plates(members.get(each.name, {"name": each.name, "pump": pump}))
    block["units"] = list(members.values())
    if block != station.stored_block():
        station.store(block)
    if not survey.station:
        survey.station = station
        survey.save()
    audit = Audit(workspace=survey.workspace, name=survey.name, description=survey.notes, station=station)
    if survey.tariff_block:
        audit.tariff = Tariff.create_from(survey.workspace, survey.name, survey.tariff_block)
    audit.scenarios = starting_scenarios(audit)
    if driven := driven_units(survey):
        audit.scenarios = scenarios_from_today(audit, "speed", driven)
    audit.save()
    return audit


def driven_units(survey: Survey) -> list[str]:
    return [unit["name"] for unit in survey.units if unit.get("supply") == "drive"]


def scenarios_from_today(audit: Audit, control: str, driven: list[str]) -> list[dict[str, Any]]:
    """Today's control, against drives on all duty units."""
    assert audit.station
    duty = [unit.name for unit in audit.station.units.all() if not unit.settings.get("standby")]
    today = {"name": _("As operated"), "control": control} | ({"drives": driven} if driven else {})
    if set(driven) >= set(duty):
        return [today, {"name": _("Best dispatch"), "control": "optimal", "drives": driven}]
    return [today, {"name": _("Drives on all units"), "control": "speed", "drives": duty}]
