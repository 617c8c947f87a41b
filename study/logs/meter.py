"""The result's checks against what was metered: the log and the bills."""

from collections.abc import Iterator, Sequence

import numpy as np

from intake.document.scenarios import AS_LOGGED
from languages.notes import Note
from modeling.messages import Notice, message
from modeling.physics import Array, ratio
from modeling.simulation.calendar import clock_text
from modeling.simulation.outcome import Outcome
from study.logs.alternatives import UNGAUGED_LOSS
from study.logs.findings import FAULT_CODES
from study.logs.log_study import LogStudy
from study.logs.notices import log_assumptions, log_warnings, validation_notes
from study.logs.shortfalls import rank_units
from study.result import AuditResult, ScenarioResult
from study.result.logs import MeterSeries, Validation
from study.study import Study
from study.summaries.bills import summarise_bills

_CHART_POINTS = 1000
# The share of a scenario's energy that may move to units with no data before the reader is told.
_UNCALIBRATED_SHARE = 0.02


def with_meter_checks(result: AuditResult, study: Study, outcomes: Sequence[Outcome]) -> AuditResult:
    """`outcomes` are those of the result's scenarios."""
    bills, warnings = summarise_bills(study, outcomes[0])
    update: dict[str, object] = {"bills": bills}
    faults: list[Note] = []
    if log := study.log:
        found = [each.note for each in log.data_quality.findings if each.code in FAULT_CODES]
        faults = [note for note in found if note not in result.warnings]
        warnings = [*log_warnings(log, study.document), *_missing_motors(study), *warnings]
        update |= {
            "validation": _validation(log),
            "unit_calibrations": rank_units(log, study.billing),
            "scenarios": [marked_by_log(log, *pair) for pair in zip(result.scenarios, outcomes, strict=True)],
            "assumptions": [*map(Note.of, log_assumptions(log, study.document)), *result.assumptions],
        }
    return result.model_copy(update=update | {"warnings": [*faults, *map(Note.of, warnings), *result.warnings]})


def _missing_motors(study: Study) -> Iterator[Notice]:
    pumps, units = study.builder.pumps, study.document.station.units
    if names := [unit.name for unit in units if unit.motor is None and not pumps[unit.pump].pump.curve.electrical]:
        text = message(
            "No motor is given for {units}, so the motor's losses count as a shortfall from the data sheet. "
            "Add the motor's efficiency.",
            units=names,
        )
        yield Notice("no_motor", text)


def marked_by_log(log: LogStudy, scenario: ScenarioResult, outcome: Outcome) -> ScenarioResult:
    """The scenario with its warnings on what the log does not cover."""
    if uncredited := list(_uncredited_head(log, outcome)):
        scenario = scenario.model_copy(update={"warnings": [*map(Note.of, uncredited), *scenario.warnings]})
    if scenario.control == AS_LOGGED:
        return scenario
    extrapolation = log.extrapolation(outcome)
    warnings = [*([extrapolation] if extrapolation else []), *_reliance_on_uncalibrated(log, scenario)]
    return scenario.model_copy(
        update={"extrapolated": bool(extrapolation), "warnings": [*map(Note.of, warnings), *scenario.warnings]}
    )


def _uncredited_head(log: LogStudy, outcome: Outcome) -> Iterator[Notice]:
    fit = log.calibration.heads
    overhauled = {unit.name for unit in outcome.operation.station.units if unit.wear_factor == 1}
    names = [
        unit.name
        for unit, factor in zip(log.calibration.likely.units, fit.factors, strict=True)
        if factor < UNGAUGED_LOSS and unit.wear_factor != 1 and unit.name in overhauled
    ]
    if names and not fit.gauged:
        text = message(
            "The head of {units} is below the data sheet's. With no gauge, that head may as well be lost in the pipes, "
            "so an overhaul is not credited with it and may save more. Read the pressures at the pump's flanges.",
            units=names,
        )
        yield Notice("head_not_credited", text, decisive=True)


def _reliance_on_uncalibrated(log: LogStudy, scenario: ScenarioResult) -> Iterator[Notice]:
    units, logged = log.station.units, log.outcome
    before = {unit.name: logged.total(power) for unit, power in zip(units, logged.operation.unit_power, strict=True)}
    names = [
        unit.name
        for unit in scenario.units
        if unit.name in log.uncalibrated
        and unit.energy_kwh - before[unit.name] > _UNCALIBRATED_SHARE * scenario.energy_kwh
    ]
    if names:
        text = message(
            "This scenario gives more work to {units}, which the log could not calibrate. Log a few days of "
            "that running to confirm the saving.",
            units=names,
        )
        yield Notice("uncalibrated_units", text)


def _validation(log: LogStudy) -> Validation | None:
    found, before = log.agreement, log.judge(log.replay.data_sheet_kw)
    if found is None or before is None:
        return None
    return Validation(
        metered_kwh=found.metered_kwh,
        predicted_kwh=found.predicted_kwh,
        nmbe_pct=100 * found.nmbe,
        cv_rmse_pct=100 * found.cv_rmse,
        rows=found.rows,
        data_sheet_nmbe_pct=100 * before.nmbe,
        data_sheet_cv_rmse_pct=100 * before.cv_rmse,
        calibrated_until=clock_text(log.readings.time[log.training_rows]).replace(" ", "T"),
        series=_series(log),
        notes=[Note.of(each) for each in validation_notes(log)],
    )


def _series(log: LogStudy) -> MeterSeries:
    """Means over equal numbers of rows, with one group starting where the calibration ends."""
    readings, replay = log.readings, log.judged
    size = -(-len(readings.hours) // _CHART_POINTS)
    firsts = np.unique(np.append(np.arange(log.training_rows % size, len(readings.hours), size), 0))
    compared = readings.hours * ~np.isnan(replay.metered_kw)
    hours = np.add.reduceat(compared, firsts)

    def means(power: Array) -> list[float | None]:
        values = ratio(np.add.reduceat(np.nan_to_num(power) * compared, firsts), hours)
        return [float(value) if length else None for value, length in zip(values, hours, strict=True)]

    return MeterSeries(
        time=np.datetime_as_string(readings.time[firsts], "m").tolist(),
        metered_kw=means(replay.metered_kw),
        predicted_kw=means(replay.predicted_kw),
        left_out=(firsts >= log.training_rows).tolist(),
    )
