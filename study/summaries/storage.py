"""A scenario's storage: its levels, its stretches, and where its saving comes from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from intake.document.scenarios import AS_LOGGED, ScenarioSpec
from languages.notes import Note
from modeling.economics.billing import Billing
from modeling.physics import Array, Index, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome
from modeling.storage.controls import STORAGE_CONTROLS
from modeling.storage.floats import LEVEL
from modeling.storage.levels import LevelTable, Period, Switch
from modeling.storage.logged import LoggedStorage
from modeling.storage.outcome import StorageOutcome
from modeling.storage.split import split_saving
from modeling.storage.steps import local_times, step_begins
from modeling.storage.stretches import Stretches
from study.result import ScenarioResult
from study.result.storage import SavingSplit, StorageResult, StretchesResult
from study.study import Study
from study.summaries.course import summarise_course
from study.summaries.storage_notices import rules_words

_DECIMALS = 6
_NOT_EQUIPMENT = {"name", "control", "drives", "order", "investment", "yearly_upkeep", "alternate", "rules"}


def summarise_storage(
    study: Study, spec: ScenarioSpec, outcome: Outcome, baseline: Outcome, saving_cost: float
) -> StorageResult | None:
    """None for a scenario whose control leaves the level where it is."""
    if not isinstance(outcome, StorageOutcome):
        logged = study.log.storage if study.log and spec.control == AS_LOGGED else None
        return _as_logged(logged, outcome, study.billing) if logged else None
    run, tank, billing = outcome.run, outcome.run.curves.tank, study.billing
    levels, rules = tank.level(run.reserves), spec.rules.build().given if spec.rules else {}
    split = asdict(split_saving(billing, baseline, outcome, saving_cost))
    found = outcome.plan.levels if spec.control != LEVEL.name else None
    follows_demand = study.document.scenarios[0].control not in (AS_LOGGED, *STORAGE_CONTROLS)
    return StorageResult(
        lowest_level_m=levels.min(),
        highest_level_m=levels.max(),
        end_level_m=levels[-1],
        overflow_m3=outcome.overflow_m3,
        mean_level_m=np.average(tank.level(run.mean(run.curves.points.reserves)), weights=run.hours),
        stored_m3=tank.sign * run.gained_m3,
        end_volume_cost=(baseline.gained_m3 - outcome.gained_m3) * billing.worth_of_a_m3(baseline, outcome)[1],
        rules=rules,
        rules_note=Note.of(rules_words(rules)) if rules else None,
        saving_split=None if outcome is baseline else SavingSplit(**{f"{key}_cost": split[key] for key in split}),
        settings=as_level_scenario(spec, found) if found else None,
        stretches=_stretches(
            run.demand,
            run.stretches,
            run.first_pieces,
            levels,
            (run.hours, run.pumped, run.energy),
            billing.prices[run.step],
        ),
        course=summarise_course(billing, run.times, levels, run.pumped, with_demand=follows_demand),
    )


def _as_logged(storage: LoggedStorage, outcome: Outcome, billing: Billing) -> StorageResult:
    """Rows are joined while the speeds stay the same to a hundredth. A log does not show what is spilt."""
    demand, levels, operation = outcome.demand, storage.levels, outcome.operation
    begins, speeds = step_begins(demand)[:-1], (operation.phases[0].speeds * (operation.running_share > 0)).round(2)
    stretches = Stretches.of(begins, np.arange(speeds.shape[1])[outcome.regimes.of_step], speeds)
    totals = demand.hours, demand.flow_m3h * demand.hours, outcome.by_step(operation.power) * demand.hours
    first = np.searchsorted(begins, stretches.begins)
    return StorageResult(
        lowest_level_m=levels.min(),
        highest_level_m=levels.max(),
        end_level_m=levels[-1],
        overflow_m3=0.0,
        mean_level_m=np.average(levels[:-1], weights=demand.hours),
        stored_m3=storage.tank.sign * storage.gained_m3,
        end_volume_cost=0.0,
        rules={},
        rules_note=None,
        saving_split=None,
        settings=None,
        stretches=_stretches(storage.demand, stretches, first, levels, totals, billing.prices),
        course=summarise_course(billing, step_begins(demand), levels, totals[1]),
    )


def _stretches(
    demand: Demand, stretches: Stretches, first: Index, levels: Array, totals: tuple[Array, Array, Array], prices: Array
) -> StretchesResult:
    """From each piece's first level, its hours, volume and energy, and its price. Pieces `first` begin stretches."""

    def total(values: Array) -> Array:
        return np.add.reduceat(values, first)

    hours, pumped, energy = map(total, totals)
    columns = {
        "minutes": 60 * hours,
        "level_m": levels[first],
        "flow_m3h": pumped / hours,
        "power_kw": energy / hours,
    }
    price = np.where(energy > 0, ratio(total(totals[2] * prices), energy), total(totals[0] * prices) / hours)
    return StretchesResult(
        start=np.datetime_as_string(local_times(demand, stretches.begins)).tolist(),
        **{key: values.round(_DECIMALS).tolist() for key, values in columns.items()},
        price_per_kwh=price.round(_DECIMALS + 3).tolist(),
        setting=stretches.settings.tolist(),
        speeds=stretches.speeds.T.round(_DECIMALS).tolist(),
    )


def as_level_scenario(spec: ScenarioSpec, table: LevelTable) -> dict[str, Any]:
    """The scenario under level control with this table, as the audit file takes it."""
    data = spec.as_data() | {"control": LEVEL.name, "levels": _levels(table.usual)}
    periods = [_period(period) | {"levels": _levels(switches)} for period, switches in table.periods]
    return data | ({"level_periods": periods} if periods else {})


def _levels(switches: Mapping[str, Switch]) -> dict[str, dict[str, Any]]:
    return {
        name: {"start_m": each.start, "stop_m": each.stop} | ({"run_speed": each.run_speed} if each.run_speed else {})
        for name, each in switches.items()
    }


def _period(period: Period) -> dict[str, Any]:
    hours = {"from_hour": period.from_hour, "to_hour": period.to_hour}
    prices = {"from_price_per_kwh": period.from_price, "to_price_per_kwh": period.to_price}
    whole_day = (period.from_hour, period.to_hour) == (0, 24)
    return ({} if whole_day else hours) | {key: price for key, price in prices.items() if price is not None}


def with_shares_of_schedule(study: Study, scenarios: Sequence[ScenarioResult]) -> Iterator[ScenarioResult]:
    """Levels that were found, each with its share of what a schedule saves with the same equipment."""
    pairs = list(zip(study.document.scenarios, scenarios, strict=True))
    schedules = [
        (spec, each)
        for spec, each in pairs[1:]
        if spec.control in STORAGE_CONTROLS and STORAGE_CONTROLS[spec.control].knows_future and each.saving_cost > 0
    ]
    for spec, each in pairs:
        alike = [(other.rules == spec.rules, result) for other, result in schedules if _same_equipment(spec, other)]
        if each.storage and each.storage.settings and alike:
            _, best = max(alike, key=lambda found: (found[0], found[1].saving_cost))
            share = {"schedule_share_pct": 100 * each.saving_cost / best.saving_cost, "schedule_name": best.name}
            yield each.model_copy(update={"storage": each.storage.model_copy(update=share)})
        else:
            yield each


def _same_equipment(one: ScenarioSpec, other: ScenarioSpec) -> bool:
    same = one.model_dump(exclude=_NOT_EQUIPMENT) == other.model_dump(exclude=_NOT_EQUIPMENT)
    return same and (set(one.drives), set(one.order)) == (set(other.drives), set(other.order))
