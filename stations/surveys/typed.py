"""A survey as the page holds it: texts by flat keys, so that each field is sent, and merged, on its own.

The keys are `date` for the survey, `u1.rated_flow` for a unit, `u1.in.pressure` for the unit of measure of its gauges,
`u1.0.current_a` for its first reading, and `u1.removed`.
"""

import datetime
import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError

from accounts.context import current_locale
from accounts.forms import format_number, parse_number
from intake.document.station import require_unit_count
from modeling.messages import InputError, message
from stations.models import Survey
from stations.models.station import pump_with_id
from stations.models.survey import SurveyParts
from stations.surveys.fields import MEASURES, OF_READING, OF_UNIT, Entry
from stations.surveys.sheet import MAX_SURVEY_READINGS, UNIT_ID, ReadIn, SheetReading, SheetUnit, SurveySheet

_UNIT_KEY = re.compile(rf"({UNIT_ID})\.(?:(in|\d{{1,2}})\.)?(\w+)", re.ASCII)
_UNIT_TEXTS = ("name", "notes", "pump")


def typed_values(survey: Survey) -> dict[str, str]:
    values = {"name": survey.name, "date": survey.date.isoformat(), "notes": survey.notes}
    values |= {key: value for key, value in survey.sheet.items() if key != "units"}
    for unit in survey.units:
        own = {key: unit[key] for key in (*_UNIT_TEXTS, *OF_UNIT) if key in unit}
        own |= {f"in.{name}": each for name, each in ReadIn.parse(unit.get("read_in", {})).model_dump().items()}
        for position, reading in enumerate(unit.get("readings", [])):
            own |= {f"{position}.{key}": value for key, value in reading.items()}
        values |= {f"{unit['id']}.{key}": value for key, value in own.items()}
    return {key: value if isinstance(value, str) else format_number(value) for key, value in values.items()}


def enter(survey: Survey, changes: Mapping[str, str]) -> dict[str, str]:
    """Put each text on the survey, without saving it. Returns why, for each that could not be taken."""
    refused = {}
    for key, text in changes.items():
        try:
            if match := _UNIT_KEY.fullmatch(key):
                _enter_on_unit(survey, match[1], match[2], match[3], text.strip())
            else:
                _enter_on_survey(survey, key, text.strip())
        except InputError as error:
            refused[key] = current_locale().render(error.problems[0].message)
        except ValidationError as error:
            refused[key] = error.messages[0]
    return refused


def _unknown() -> InputError:
    return InputError("", message("The survey has no such field."))


def _enter_on_survey(survey: Survey, key: str, text: str) -> None:
    if key in {"name", "notes"}:
        SurveyParts.parse({"name": survey.name, key: text})
        setattr(survey, key, text)
    elif key == "date":
        try:
            survey.date = datetime.date.fromisoformat(text)
        except ValueError:
            raise InputError("", message("Write the date as 2025-03-14.")) from None
    elif key in {"price_per_kwh", "currency"}:
        value = text if key == "currency" else parse_number(text) if text else None
        SurveySheet.parse({key: value})
        survey.sheet[key] = value
    else:
        raise _unknown()


def _enter_on_unit(survey: Survey, unit_id: str, part: str | None, key: str, text: str) -> None:
    if key == "removed":
        survey.sheet["units"] = [unit for unit in survey.units if unit["id"] != unit_id]
    elif part == "in" and key in MEASURES:
        ReadIn.parse({key: text})
        _unit(survey, unit_id).setdefault("read_in", {})[key] = text
    elif part and part != "in" and key in OF_READING and int(part) < MAX_SURVEY_READINGS:
        SheetReading.parse({key: (value := _value(OF_READING[key], text))})
        readings = _unit(survey, unit_id).setdefault("readings", [])
        readings.extend({} for _ in range(int(part) + 1 - len(readings)))
        readings[int(part)][key] = value
    elif not part and (key in OF_UNIT or key in _UNIT_TEXTS):
        value = _value(OF_UNIT[key], text) if key in OF_UNIT else text
        if key == "pump":
            value = str(pump_with_id(survey.workspace, text).pk) if text else None
        SheetUnit.parse({"name": "-", key: value})
        if key == "name" and any(unit["name"] == text and unit["id"] != unit_id for unit in survey.units):
            raise InputError("", message("The name “{name}” is used twice.", name=text))
        _unit(survey, unit_id)[key] = value
    else:
        raise _unknown()


def _value(entry: Entry, text: str) -> Any:
    if not text or (entry.choices and not entry.whole):
        return text or None
    number = parse_number(text)
    return int(number) if entry.whole and number.is_integer() else number


def _unit(survey: Survey, unit_id: str) -> dict[str, Any]:
    """A page adds units with no connection, so an unknown id is a new unit."""
    if not (unit := next((each for each in survey.units if each["id"] == unit_id), None)):
        require_unit_count("", len(survey.units) + 1)
        taken = {each["name"] for each in survey.units}
        unit = {"id": unit_id, "name": next(f"P{number}" for number in count(1) if f"P{number}" not in taken)}
        survey.sheet["units"] = [*survey.units, unit]
    return unit
