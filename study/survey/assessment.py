"""The first assessment: what each unit wastes, from its readings and running hours alone."""

import hashlib
import json
from functools import lru_cache

import numpy as np

from intake.document.fluid import FluidSpec
from intake.document.pumps import PumpSpec
from intake.document.survey import SurveyDocument
from languages.notes import Note
from languages.phrases import money
from modeling.economics.money import Economics
from modeling.economics.tariff import step_prices
from modeling.messages import Notice, message, within
from modeling.simulation.demand import Demand
from modeling.version import __version__
from study.builders.demand import ReadFile, no_files
from study.builders.pumps import BuiltPump, build_pump
from study.builders.tariff import build_tariff
from study.result.surveys import OverhaulWorth, SurveyResult, UnitSurvey
from study.survey import wording
from study.survey.summary import Benchmark, overhaul_worth
from study.survey.units import UnitBuilder

_THROTTLED = 0.05  # a valve that takes more than this share of the head is in use


def assess_survey(document: SurveyDocument, read_file: ReadFile = no_files) -> SurveyResult:
    """Quick enough for a page to call as each value is typed. What is missing or impossible is queried, not refused."""
    pumps = {}
    for name in dict.fromkeys(unit.pump for unit in document.station.units if unit.tests):
        with within("pumps", name):
            spec, fluid = (json.dumps(each.as_data()) for each in (document.pumps[name], document.fluid))
            has_motor = any(unit.motor for unit in document.station.units if unit.pump == name)
            pumps[name] = _built(name, spec, fluid, has_motor)
    surveys = UnitBuilder(document, pumps).surveys.values()
    price, assumed = _price(document, read_file)
    assumed += [note for each in surveys for note in wording.motor_assumptions(each.spec.name, each.spec.motor)]
    for name, pump in pumps.items():
        assumed += [
            Notice(each.code, message("“{pump}”: {finding}", pump=name, finding=each.message)) for each in pump.notes
        ]
    warnings = [note for each in surveys for note in wording.warnings(each)]
    warnings += [note for pump in pumps.values() for note in pump.warnings]
    data = document.model_dump(mode="json", exclude_defaults=True, exclude={"report"})
    return SurveyResult(
        version=__version__,
        fingerprint=hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest(),
        name=document.name,
        currency=document.tariff.currency if document.tariff else "",
        surveys=[_assessed(document, Benchmark(each, document.pumps[each.spec.pump]), price) for each in surveys],
        warnings=list(map(Note.of, warnings)),
        assumptions=list(map(Note.of, assumed)),
    )


@lru_cache(maxsize=32)
def _built(name: str, pump: str, fluid: str, has_motor: bool) -> BuiltPump:
    """Kept by its JSON, since a pump with tests is slow to calibrate and stays the same while readings are typed."""
    return build_pump(name, PumpSpec.parse(json.loads(pump)), FluidSpec.parse(json.loads(fluid)), has_motor=has_motor)


def _price(document: SurveyDocument, read_file: ReadFile) -> tuple[float | None, list[Notice]]:
    if not document.tariff:
        return None, [Notice("no_tariff", message("With no tariff given, the waste is in kWh alone."))]
    with within("tariff"):
        tariff, _ = build_tariff(document.tariff, read_file)
    price = float(step_prices(tariff, Demand(np.zeros(1), np.ones(1)))[0][0])
    text = message(
        "Energy is priced at the tariff's mean, {price} for each kWh. No demand charge is counted.",
        price=money(price, document.tariff.currency),
    )
    return price, [Notice("mean_price", text)]


def _assessed(document: SurveyDocument, benchmark: Benchmark, price: float | None) -> UnitSurvey:
    surveyed, terms = benchmark.surveyed, document.economics
    gap, notes, overhaul, more = benchmark.gap_as_read(price), list(wording.assumptions(benchmark)), None, []
    valves = [each.point for each, _ in benchmark.powered if each.point.valve_head is not None]
    if gap is None:
        text = message("The waste in a year needs the running hours, and a reading with flow, head and power.")
        notes.append(Notice("no_gap", text))
    elif not valves:
        notes.append(Notice("no_valve", message("With no gauge read behind a valve, no throttling is counted.")))
    if gap and surveyed.is_worn and surveyed.is_measured:
        economics = Economics(terms.discount_rate_pct / 100, terms.lifetime_years, terms.price_growth_pct / 100)
        throttled = any((each.valve_head or 0) > _THROTTLED * (each.head or 0) for each in valves)
        overhaul = _overhaul(benchmark, gap.running_hours, throttled, price, economics)
        currency, at_most = document.tariff.currency if document.tariff else "", surveyed.unit.head_factor < 1
        more = [wording.overhaul_sentence(overhaul, currency, terms.lifetime_years, at_most and not throttled)]
    return benchmark.result(gap, overhaul, wording.finding(surveyed, *more), notes)


def _overhaul(
    benchmark: Benchmark, hours: float, throttled: bool, price: float | None, economics: Economics
) -> OverhaulWorth:
    """Behind a valve only the extra power is saved. Restored head saves too if the unit then runs less or slower."""
    duties, unit, read = benchmark.duties_as_read(hours), benchmark.unit_as_read, benchmark.surveyed.condition
    assert duties is not None
    today = duties.total(unit.input_power(duties.shafts, duties.speeds))
    by_power, by_both = (
        today - duties.total(unit.input_power(duties.shafts * share, duties.speeds))
        for share in (unit.wear_factor, unit.wear_factor * unit.head_factor)
    )
    saving = by_power if throttled else by_both
    error = today * float(np.linalg.norm([each.tolerance for each in (read.head, read.wear) if each]))
    span = min(by_power, saving) - error, max(by_power, saving) + error
    return overhaul_worth(saving, span, None if price is None else saving * price, economics)
