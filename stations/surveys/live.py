"""What the survey page shows of each unit while its readings go in."""

import math
from typing import Any

import numpy as np
from django.template.loader import render_to_string

from languages.figures import Figures
from languages.locale import Locale
from languages.notes import Note
from modeling.messages import message
from reporting.sections.survey import CAUSES, FLOW_SOURCES, POWER_SOURCES, RATINGS
from stations.models import Survey
from stations.surveys.assessing import AssessedUnit, assess_units
from stations.surveys.blocks import ENTRY_AT
from stations.surveys.typed import typed_values
from study.result.surveys import SurveyReading, SurveyResult, UnitSurvey

# The plot inside the curve's picture, in its own pixels.
_LEFT, _RIGHT, _TOP, _BOTTOM = 42, 310, 24, 164


def page_state(survey: Survey, locale: Locale) -> dict[str, Any]:
    """All that the page needs to draw itself, and keeps for when it has no connection."""
    return {
        "version": survey.version,
        "values": typed_values(survey),
        "units": {each.blocks.unit["id"]: _unit(survey, each, locale) for each in assess_units(survey)},
        "photos": [
            {"unit": photo.unit, "name": photo.name, "url": photo.get_absolute_url()} for photo in survey.photos.all()
        ],
    }


def _unit(survey: Survey, assessed: AssessedUnit, locale: Locale) -> dict[str, Any]:
    queries = [
        {"key": each.key, "position": each.position, "text": locale.render(each.text), "is_fault": not each.missing}
        for each in assessed.blocks.queries
    ]
    if survey.station and not assessed.blocks.in_station:
        text = message("The station has no unit of this name. Going on to a full audit adds it.")
        queries.append({"key": "name", "position": None, "text": locale.render(text), "is_fault": False})
    pump = assessed.pump if assessed.blocks.in_station else None
    shown = {"queries": queries, "station_pump": pump and {"name": pump.name, "url": pump.get_absolute_url()}}
    if not (result := assessed.result) or not result.surveys:
        return shown | {"readings": [], "html": ""}
    unit = result.surveys[0]
    for position, reading in enumerate(unit.readings):
        for note in _at_fields(reading):
            entry = ENTRY_AT.get(f"tests.{note.code}") or ENTRY_AT["tests.outlet_pressure_kpa"]
            queries.append({"key": entry.key, "position": position, "text": note.text(locale), "is_fault": True})
    readings = [_reading(unit, reading, locale) for reading in unit.readings]
    return shown | {"readings": readings, "html": _assessment(result, locale), "is_worn": unit.is_worn}


def _at_fields(reading: SurveyReading) -> list[Note]:
    """The queries that ask to read an instrument again. The others stand below the reading."""
    return reading.queries[: reading.is_doubted] if reading.is_used else reading.queries


def _reading(unit: UnitSurvey, reading: SurveyReading, locale: Locale) -> dict[str, Any]:
    figures = Figures(locale)
    values = {"flow_m3h": reading.flow_m3h, "head_m": reading.head_m, "power_kw": reading.power_kw}
    values["efficiency_pct"] = reading.pump_efficiency_pct
    details = {
        "reading": reading,
        "queries": [note.text(locale) for note in reading.queries[len(_at_fields(reading)) :]],
        "flow_source": FLOW_SOURCES.get(reading.flow_source or ""),
        "power_source": POWER_SOURCES.get(reading.power_source or ""),
        "curve": _curve(unit, reading, locale),
    }
    return {
        "figures": {key: figures.amount(key, value).number for key, value in values.items()},
        "is_used": reading.is_used,
        "html": render_to_string("stations/surveys/reading.html", details),
    }


def _ticks(most: float) -> list[float]:
    """Round values from zero to just past `most`."""
    power = 10 ** math.floor(math.log10(most / 5))
    step = next(power * each for each in (1, 2, 5, 10) if 5 * power * each >= most)
    return [step * number for number in range(math.ceil(most / step) + 1)]


def _curve(unit: UnitSurvey, current: SurveyReading, locale: Locale) -> dict[str, Any]:
    """The curve at rated speed, with each reading moved there by the affinity laws. A wild one stays at the edge."""
    flows = locale.shown("m3h", np.array(unit.curve.flow_m3h))
    heads = locale.shown("m", np.array(unit.curve.head_m))
    across, up = _ticks(float(flows.max())), _ticks(1.1 * float(heads.max()))

    def x(flow: float) -> str:
        return f"{np.interp(flow, (0, across[-1]), (_LEFT, _RIGHT)):.1f}"

    def y(head: float) -> str:
        return f"{np.interp(head, (0, up[-1]), (_BOTTOM, _TOP)):.1f}"

    best = int(np.argmax(unit.curve.efficiency_pct))
    return {
        "line": " ".join(f"{x(flow)},{y(head)}" for flow, head in zip(flows, heads, strict=True)),
        "best": (x(flows[best]), y(heads[best])),
        "across": [(x(each), locale.number(each)) for each in across],
        "up": [(y(each), locale.number(each)) for each in up],
        "points": [
            {
                "x": x(locale.shown("m3h", each.flow_m3h / each.speed)),
                "y": y(locale.shown("m", each.head_m / each.speed**2)),
                "is_current": each is current,
                "is_used": each.is_used,
            }
            for each in unit.readings
            if each.flow_m3h is not None and each.head_m is not None
        ],
    }


def _assessment(result: SurveyResult, locale: Locale) -> str:
    unit, figures = result.surveys[0], Figures(locale, result.currency)

    def amount(kwh: float, cost: float | None) -> str:
        return figures.energy(kwh) if cost is None else figures.money(cost)

    # A reading's own queries stand beside it.
    asked = [note.message for reading in unit.readings for note in reading.queries]
    warnings = [each for each in result.warnings if not any(text in each.message for text in asked)]
    details: dict[str, Any] = {
        "survey": unit,
        "finding": unit.finding.text(locale) if any(each.is_used for each in unit.readings) else "",
        "rating": RATINGS.get(unit.ph5_rating or ""),
        "warnings": [each.text(locale) for each in warnings],
        "lacks": [each.text(locale) for each in unit.notes if each.code == "no_gap"],
        "notes": [each.text(locale) for each in (*unit.notes, *result.assumptions) if each.code != "no_gap"],
    }
    if gap := unit.gap:
        parts = [each for each in gap.parts if abs(each.yearly_kwh) > 1e-4 * gap.yearly_energy_kwh]
        details["gap"] = amount(gap.yearly_kwh, gap.yearly_cost)
        details["takes"] = amount(gap.yearly_energy_kwh, gap.yearly_energy_cost)
        details["parts"] = [(CAUSES[each.cause][0], amount(each.yearly_kwh, each.yearly_cost)) for each in parts]
    return render_to_string("stations/surveys/unit_result.html", details)
