"""The result as flat tables: lists of dicts with one number, text or None in each cell, always in SI units."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from languages.locale import Locale
from languages.notes import Note, Record
from study.result import AuditResult

Row = dict[str, Any]
Rows = Iterator[Row]


@cache
def _field_types(kind: type[Record]) -> dict[str, Any]:
    def required(annotation: Any) -> Any:
        if get_origin(annotation) in (Union, UnionType):
            return next(each for each in get_args(annotation) if each is not NoneType)
        return annotation

    return {name: required(field.annotation) for name, field in kind.model_fields.items()}


def _cells(record: Record) -> Row:
    """Goes by the fields' types and not their values, so that all rows have the same columns."""
    row: Row = {}
    for name, kind in _field_types(type(record)).items():
        value = getattr(record, name)
        if kind in (str, int, float, bool, Note) or get_origin(kind) is Literal:
            row[name] = value
        elif get_origin(kind) is tuple:
            for end, each in zip(("low", "high"), value or (None, None), strict=True):
                row[name.replace("range", end) if "range" in name else f"{name}_{end}"] = each
        elif kind in (list[str], list[Note]):
            row[name] = value
    return row


def _rows(records: Iterable[Record], **first: Any) -> Rows:
    return (first | _cells(each) for each in records)


def _of_scenarios(field: str) -> Callable[[AuditResult], Rows]:
    return lambda result: (row for each in result.scenarios for row in _rows(getattr(each, field), scenario=each.name))


def _scenarios(result: AuditResult) -> Rows:
    for each in result.scenarios:
        losses = {f"losses_{name}": kwh for name, kwh in _cells(each.losses).items()}
        yield _cells(each) | losses | {"recommended": each.name == result.recommendation.scenario}


def _regimes(result: AuditResult) -> Rows:
    for scenario in result.scenarios:
        for number, regime in enumerate(scenario.regimes, 1):
            running = [unit.name for unit in regime.units]
            yield {"scenario": scenario.name, "regime": number} | _cells(regime) | {"units": running}


def _duties(result: AuditResult) -> Rows:
    for scenario in result.scenarios:
        for number, regime in enumerate(scenario.regimes, 1):
            yield from _rows(regime.units, scenario=scenario.name, regime=number, hours=regime.hours)


def _dispatch(result: AuditResult) -> Rows:
    for scenario in result.scenarios:
        for number, band in enumerate(scenario.dispatch.bands if scenario.dispatch else [], 1):
            yield from _rows(band.units, scenario=scenario.name, band=number, **_cells(band))


def _cash_flows(result: AuditResult) -> Rows:
    for each in result.scenarios:
        for year, (cash, discounted) in enumerate(zip(each.cash_flow, each.discounted_cash_flow, strict=True)):
            yield {"scenario": each.name, "year": year, "cash_flow": cash, "discounted_cash_flow": discounted}


def _retrofits(result: AuditResult) -> Rows:
    for each in result.retrofits:
        yield _cells(each) | {"recommended": each.rank == result.recommendation.retrofit_rank}


def _pumps(result: AuditResult) -> Rows:
    return (_cells(each) | {"speed_model": each.speed_model.get("name")} for each in result.pumps)


def _pump_curves(result: AuditResult) -> Rows:
    keys = ("flow_m3h", "head_m", "efficiency_pct", "shaft_power_kw")
    for pump in result.pumps:
        for line in pump.lines:
            for point in zip(*(getattr(line, key) for key in keys), strict=True):
                yield {"pump": pump.name, "speed": line.speed} | dict(zip(keys, point, strict=True))


def _warnings(result: AuditResult) -> Rows:
    def rows(source: str, notes: Iterable[Note], scenario: str | None = None, rank: int | None = None) -> Rows:
        place = {"source": source, "scenario": scenario, "retrofit_rank": rank}
        return (place | {"code": note.code, "decisive": note.decisive, "message": note} for note in notes)

    yield from rows("audit", result.warnings)
    yield from rows("data", (each.note for file in result.data_quality for each in file.findings))
    yield from rows("meter", result.validation.notes if result.validation else [])
    for scenario in result.scenarios:
        yield from rows("scenario", scenario.warnings, scenario.name)
    for option in result.retrofits:
        yield from rows("retrofit", option.warnings, rank=option.rank)


TABLES: dict[str, Callable[[AuditResult], Rows]] = {
    "scenarios": _scenarios,
    "regimes": _regimes,
    "duties": _duties,
    "units": _of_scenarios("units"),
    "months": _of_scenarios("months"),
    "staging": _of_scenarios("staging"),
    "dispatch": _dispatch,
    "sensitivity": _of_scenarios("sensitivity"),
    "cash_flows": _cash_flows,
    "retrofits": _retrofits,
    "classic_estimates": lambda result: _rows(result.classic_estimates),
    "pumps": _pumps,
    "pump_curves": _pump_curves,
    "data_quality": lambda result: _rows(result.data_quality),
    "validation": lambda result: _rows([result.validation] if result.validation else []),
    "unit_calibrations": lambda result: _rows(result.unit_calibrations),
    "surveys": lambda result: _rows(result.surveys),
    "survey_readings": lambda result: (row for each in result.surveys for row in _rows(each.readings, unit=each.unit)),
    "survey_gaps": lambda result: (
        row for each in result.surveys if each.gap for row in _rows(each.gap.parts, unit=each.unit)
    ),
    "bills": lambda result: _rows(result.bills),
    "warnings": _warnings,
    "assumptions": lambda result: ({"code": note.code, "message": note} for note in result.assumptions),
}


def flat_table(result: AuditResult, name: str, locale: Locale) -> list[Row]:
    def scalar(value: Any) -> Any:
        if isinstance(value, list):
            return "; ".join(map(scalar, value))
        return value.text(locale) if isinstance(value, Note) else value

    return [{column: scalar(value) for column, value in row.items()} for row in TABLES[name](result)]
