"""Beside a schedule, which knows the future, the saving that can be reached without."""

from collections.abc import Iterator
from dataclasses import replace

from intake.document.scenarios import ScenarioSpec
from languages.notes import Note
from languages.phrases import money
from modeling.economics.billing import Saving
from modeling.messages import Notice, message
from modeling.physics import ratio
from modeling.simulation.outcome import Outcome
from modeling.storage.outcome import StorageOutcome
from modeling.storage.task import Plan, Reachable
from study.result import ScenarioResult
from study.result.schedule import ScheduleResult, WithoutForesight
from study.study import Study
from study.summaries.storage_notices import rules_words

_TOLERATED_PER_YEAR = 52  # a rule that gives way more often than this is put before the decision


def with_schedule(
    study: Study, spec: ScenarioSpec, result: ScenarioResult, outcome: Outcome, baseline: Outcome
) -> ScenarioResult:
    """`result` has its ranges already. That of any other control is returned as it is."""
    if not isinstance(outcome, StorageOutcome) or result.storage is None or outcome.plan.step_minutes is None:
        return result
    reachable = outcome.plan.reachable
    left = _without_foresight(study, spec, result, reachable, baseline) if reachable else None
    schedule = ScheduleResult(step_minutes=outcome.plan.step_minutes, without_foresight=left)
    notes = map(Note.of, _notices(study, result, left, outcome is baseline))
    rules = rules_words({"step_minutes": schedule.step_minutes} | result.storage.rules)
    storage = result.storage.model_copy(update={"schedule": schedule, "rules_note": Note.of(rules)})
    return result.model_copy(update={"storage": storage, "warnings": [*result.warnings, *notes]})


def _without_foresight(
    study: Study, spec: ScenarioSpec, result: ScenarioResult, reachable: Reachable, baseline: Outcome
) -> WithoutForesight:
    run, billing, year = reachable.run, study.billing, study.demand.year_factor
    outcome = StorageOutcome.of(run, Plan(run), study.storage_simulation(spec).logged_gain_m3)
    bill, saving = billing.bill(outcome), billing.saving(baseline, outcome)
    if saving.cost > result.saving_cost:
        # Only a rule that gave way, or the price put on the end volume, can make it so.
        saving = Saving(result.saving_kwh, result.saving_cost)
    money, co2 = study.appraise(spec, saving), study.document.tariff.co2_kg_per_kwh
    low, high = (each + saving.energy_kwh - result.saving_kwh for each in result.saving_range_kwh)
    worst, best = (
        study.appraise(spec, replace(saving, cost=saving.cost + (each - result.yearly_saving_cost) / year))
        for each in result.yearly_saving_range_cost
    )
    levels = run.curves.tank.level(run.reserves)
    return WithoutForesight(
        energy_kwh=bill.energy_kwh,
        cost=bill.cost,
        saving_kwh=saving.energy_kwh,
        saving_pct=float(ratio(100 * saving.energy_kwh, billing.bill(baseline).energy_kwh)),
        saving_cost=saving.cost,
        saving_range_kwh=(low, high),
        yearly_saving_kwh=saving.energy_kwh * year,
        yearly_saving_cost=money.yearly_gain,
        yearly_saving_range_cost=(worst.yearly_gain, best.yearly_gain),
        yearly_co2_saving_kg=None if co2 is None else co2 * saving.energy_kwh * year,
        payback_years=money.payback_years,
        payback_range_years=(best.payback_years, worst.payback_years),
        discounted_payback_years=money.discounted_payback_years,
        npv=money.npv,
        irr_pct=None if (irr := money.irr) is None else 100 * irr,
        cash_flow=money.cash_flow.tolist(),
        discounted_cash_flow=money.discounted_cash_flow.tolist(),
        share_pct=100 * saving.cost / result.saving_cost if result.saving_cost > 0 else None,
        lowest_level_m=levels.min(),
        highest_level_m=levels.max(),
        end_level_m=levels[-1],
        spare_pct=100 * reachable.spare,
        rule_overrides=reachable.overrides,
    )


def _notices(
    study: Study, result: ScenarioResult, left: WithoutForesight | None, is_baseline: bool
) -> Iterator[Notice]:
    if left is None:
        text = message(
            "The schedule knows the future. Planned day by day from the days before, it did not hold the levels, "
            "so its cost is a bound that an operator cannot count on."
        )
        yield Notice("not_reachable", text)
    if left is None or is_baseline:
        return
    text = message(
        "The schedule knows the future, and saves {known} a year. With each day planned from the days "
        "before, at day-ahead prices, it saves {reached}. The advice rests on that figure.",
        known=money(result.yearly_saving_cost, study.document.tariff.currency),
        reached=money(left.yearly_saving_cost, study.document.tariff.currency),
    )
    yield Notice("without_foresight", text)
    if left.rule_overrides:
        text = message(
            "Without foresight the rules are not always kept: one gives way to the levels, or the daily level is "
            "missed. Times in all: {count}.",
            count=left.rule_overrides,
        )
        yield Notice(
            "rules_overridden", text, decisive=left.rule_overrides > _TOLERATED_PER_YEAR / study.demand.year_factor
        )
