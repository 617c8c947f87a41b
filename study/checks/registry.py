"""Every check, by what it looks at. A new one is a file and a line here."""

from collections.abc import Callable, Iterable, Iterator

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Notice
from study.checks import defaults, gaps, margin, readings
from study.checks.base import Doubt
from study.checks.doubts import drive_loss, friction, log_readings, motor, staging, standstill, surveys, tariff, trim
from study.checks.plausible import drive_price, efficiencies, energy_price, money_terms, motor_size
from study.result import ScenarioResult
from study.study import Study
from study.summaries.station_notices import station_assumptions, station_warnings
from study.summaries.storage_notices import logged_storage_warnings, storage_assumptions
from study.summaries.train_notices import train_assumptions, train_warnings

DOUBTS: tuple[Callable[[Study], Iterable[Doubt]], ...] = (
    drive_loss.doubts,
    motor.doubts,
    staging.doubts,
    standstill.doubts,
    friction.doubts,
    trim.doubts,
    log_readings.doubts,
    surveys.doubts,
    tariff.doubts,
    energy_price.doubts,
    drive_price.doubts,
    motor_size.doubts,
)
WARNINGS: tuple[Callable[[Study], Iterable[Notice]], ...] = (
    gaps.warnings,
    station_warnings,
    train_warnings,
    readings.warnings,
    logged_storage_warnings,
    motor.warnings,
    standstill.warnings,
    efficiencies.warnings,
    money_terms.warnings,
    tariff.warnings,
)
MEASURE_WARNINGS: tuple[Callable[[Study, ScenarioSpec, ScenarioResult], Iterable[Notice]], ...] = (
    margin.warnings,
    drive_price.warnings,
)
ASSUMPTIONS: tuple[Callable[[Study], Iterable[Notice]], ...] = (
    defaults.assumptions,
    drive_loss.assumptions,
    motor.assumptions,
    readings.assumptions,
    staging.assumptions,
    friction.assumptions,
    station_assumptions,
    train_assumptions,
    tariff.assumptions,
    storage_assumptions,
)


def doubts(study: Study) -> list[Doubt]:
    return [doubt for check in DOUBTS for doubt in check(study)]


def audit_warnings(study: Study, found: Iterable[Doubt] | None = None) -> Iterator[Notice]:
    """`found` are the study's doubts, for a caller that has them already."""
    for check in WARNINGS:
        yield from check(study)
    yield from (doubt.warning for doubt in (doubts(study) if found is None else found) if doubt.warning)


def measure_warnings(study: Study, spec: ScenarioSpec, result: ScenarioResult) -> Iterator[Notice]:
    """For a scenario or a retrofit option whose `result` has its range."""
    for check in MEASURE_WARNINGS:
        yield from check(study, spec, result)


def assumptions(study: Study) -> Iterator[Notice]:
    for check in ASSUMPTIONS:
        yield from check(study)
