"""The survey within a full audit, where the baseline says how each unit runs through the year."""

from collections.abc import Iterator

import numpy as np

from intake.document.scenarios import UnitChangeSpec
from languages.notes import Note
from modeling.messages import Message, Notice, message
from modeling.physics import ratio
from modeling.simulation.outcome import Outcome
from modeling.survey.gap import Duties
from study.ranges import Ranges
from study.result import AuditResult
from study.result.surveys import OverhaulWorth, UnitSurvey
from study.study import Study
from study.summaries.scenario import summarise_scenario
from study.survey import wording
from study.survey.summary import Benchmark, overhaul_worth

# Running hours that differ from the baseline's by more than this share, and by more than these hours, are warned of.
_OTHER_SHARE, _OTHER_HOURS = 0.25, 200.0


def with_surveys(result: AuditResult, study: Study, baseline: Outcome, ranges: Ranges) -> AuditResult:
    benchmarks = [Benchmark(each, study.document.pumps[each.spec.pump]) for each in study.builder.surveys.values()]
    if not benchmarks:
        return result
    surveys = [_unit_survey(study, each, baseline, ranges) for each in benchmarks]
    warnings = [*(note for each in surveys for note in _other_hours(study, each)), *_wear_unknown(study)]
    return result.model_copy(update={"surveys": surveys, "warnings": [*result.warnings, *map(Note.of, warnings)]})


def _unit_survey(study: Study, benchmark: Benchmark, baseline: Outcome, ranges: Ranges) -> UnitSurvey:
    surveyed, bill, station = benchmark.surveyed, study.billing.bill(baseline), baseline.operation.station
    name, notes = surveyed.spec.name, list(wording.assumptions(benchmark))
    price = bill.energy_cost / bill.energy_kwh if bill.energy_kwh else study.billing.mean_price
    row = next((row for row, unit in enumerate(station.units) if unit.name == name), None)
    if row is None or not (duties := _duties(baseline, row, study.demand.year_factor)):
        idle = message("The baseline never runs it, so an overhaul saves nothing there.")
        return benchmark.result(benchmark.gap_as_read(price), None, wording.finding(surveyed, idle), notes)
    unit, overhaul = station.units[row], None
    more: list[Message] = []
    if study.log and name not in study.log.uncalibrated:
        notes.append(
            Notice("log_first", message("The audit runs this unit as its log shows it, not by these factors."))
        )
    is_worn = surveyed.is_worn and 1 - unit.head_factor * unit.wear_factor > surveyed.least_wear
    if is_worn and surveyed.is_measured:
        overhaul = _overhaul(study, name, baseline, ranges)
        more = [wording.overhaul_sentence(overhaul, study.document.tariff.currency, study.economics.lifetime_years)]
    gap = benchmark.gap(unit, duties, station.density, price, "baseline")
    return benchmark.result(gap, overhaul, wording.finding(surveyed, *more, is_worn=is_worn), notes)


def _duties(outcome: Outcome, row: int, year_factor: float) -> Duties | None:
    """The station's control losses are shared among its units by the power that each gives to the liquid."""
    operation = outcome.operation
    useful = ratio(operation.useful_power + operation.pipe_loss_power, operation.unit_hydraulic_power.sum(axis=0))
    parts = []
    for phase, shafts, powers in zip(
        operation.pump_phases, operation.phase_shaft_powers, operation.phase_powers, strict=True
    ):
        hours = outcome.hours * phase.share * year_factor
        columns = phase.flows[row], phase.heads[row], phase.speeds[row], shafts[row], powers[row], useful, hours
        parts.append(np.array(columns)[:, phase.running[row] & (hours > 0)])
    table = np.hstack(parts)
    return Duties(*table) if table.size else None


def _overhaul(study: Study, name: str, baseline: Outcome, ranges: Ranges) -> OverhaulWorth:
    today, year = study.document.scenarios[0], study.demand.year_factor
    change = today.changes.get(name, UnitChangeSpec.parse({})).model_copy(
        update={"wear_factor": 1.0, "head_factor": 1.0}
    )
    spec = today.model_copy(update={"changes": today.changes | {name: change}})
    outcome = study.simulate(spec)
    found = ranges.added_to(summarise_scenario(study, spec, outcome, baseline), spec, outcome)
    low, high = found.saving_range_kwh
    return overhaul_worth(found.yearly_saving_kwh, (low * year, high * year), found.yearly_saving_cost, study.economics)


def _wear_unknown(study: Study) -> Iterator[Notice]:
    names = [name for name, each in study.builder.surveys.items() if not (each.is_measured or each.is_worn)]
    if names and study.document.retrofit and study.document.retrofit.given("overhaul") and not study.log:
        text = message(
            "No overhaul of {units} was tried, since the readings cannot show wear. Read head and power at a measured "
            "flow.",
            units=names,
        )
        yield Notice("wear_not_measured", text, decisive=True)


def _other_hours(study: Study, survey: UnitSurvey) -> Iterator[Notice]:
    given = study.builder.surveys[survey.unit].spec.running_hours
    solved = survey.gap.running_hours if survey.gap and survey.gap.basis == "baseline" else 0.0
    if given is not None and abs(given - solved) > max(_OTHER_SHARE * given, _OTHER_HOURS):
        text = message(
            "{unit} is said to run {given_hours} a year, and the baseline runs it {solved_hours}. What its wear costs "
            "follows the baseline. Check the demand, and the order in which the units start.",
            unit=survey.unit,
            given_hours=given,
            solved_hours=float(round(solved)),
        )
        yield Notice("other_running_hours", text, decisive=survey.is_worn)
