"""Search on a digest of the demand, then audit the shortlist exactly, as scenarios."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from intake.document.base import MAX_NAME_LENGTH
from intake.document.scenarios import ScenarioSpec
from languages.locale import Locale
from languages.notes import Note
from modeling.messages import Message, Notice, message
from modeling.progress import Progress, part_of
from modeling.retrofit.plan import Plan
from modeling.retrofit.screening import Assessment, Screen, breach_hours
from modeling.retrofit.search import Effort, Search
from modeling.retrofit.shortlist import shortlist
from modeling.simulation.digest import Digest
from modeling.simulation.limits import STRAIN_LIMITS, failed_starts
from modeling.simulation.outcome import Outcome
from modeling.storage.controls import STORAGE_CONTROLS
from study.checks.recommendation import is_sound
from study.logs.meter import marked_by_log
from study.ranges import Ranges
from study.result import ScenarioResult
from study.result.retrofits import RetrofitOption
from study.retrofits import wording
from study.retrofits.catalog import Catalog, unused_name
from study.retrofits.storage import MOST_LISTED, StorageCatalog
from study.study import Study
from study.summaries.scenario import summarise_scenario

# The digest can misrank plans that are close, so this many of the best are audited.
_CONTENDERS = 3
# As a share of the baseline's yearly cost: less than this is the solver's rounding.
_LEAST_GAIN = 2e-3
_SAME_STRAIN = 1.01
_SEARCH_SHARE = 0.7


@dataclass(frozen=True, eq=False)
class _Audited:
    plan: Plan
    scenario: ScenarioSpec
    outcome: Outcome
    result: ScenarioResult


def find_retrofits(study: Study, baseline: Outcome, ranges: Ranges, progress: Progress) -> list[RetrofitOption]:
    """The options by NPV, with doing nothing among them; none without a `retrofit` block."""
    if study.document.retrofit is None:
        return []
    spec = study.document.scenarios[0]
    today = summarise_scenario(study, spec, baseline, baseline)
    kinds = [] if spec.control in STORAGE_CONTROLS else [Catalog]
    if not kinds or (study.log and study.log.storage):
        kinds.append(StorageCatalog)
    options = [_option(today, spec, message("Do nothing"), [])]
    for done, kind in enumerate(kinds):
        catalog = kind(study, study.document.retrofit)
        part = part_of(progress, done / len(kinds), (done + 1) / len(kinds))
        options += _options(catalog, baseline, today, ranges, part)
    return _numbered(sorted(options, key=lambda option: -option.npv), study)


def _options(
    catalog: Catalog, baseline: Outcome, today: ScenarioResult, ranges: Ranges, progress: Progress
) -> list[RetrofitOption]:
    study = catalog.study
    least_gain = _LEAST_GAIN * abs(today.cost - today.fixed_charge_cost) * study.demand.year_factor
    ranked = search_plans(catalog, baseline, least_gain, part_of(progress, 0, _SEARCH_SHARE))
    contenders, listed = list(ranked)[:_CONTENDERS], shortlist(ranked)
    if catalog.uses_storage:
        listed = listed[:MOST_LISTED]
    plans = list(dict.fromkeys(contenders + listed))
    audited = []
    for done, plan in enumerate(plans):
        share = _SEARCH_SHARE + (1 - _SEARCH_SHARE) * done / len(plans) / 2
        progress(share)
        audited.append(_audit(catalog, plan, baseline, part_of(progress, share, share)))
    audited = [each for each in audited if _is_a_choice(each.result, today, least_gain)]
    audited = [each for each in audited if not _adds_strain(each.outcome, baseline)]
    best = max(audited, key=lambda each: each.result.npv - least_gain * len(each.plan.measures), default=None)
    kept = [each for each in audited if each is best or each.plan in listed]
    options = []
    for done, each in enumerate(kept):
        progress(_SEARCH_SHARE + (1 - _SEARCH_SHARE) * (1 + done / len(kept)) / 2)
        result = ranges.added_to(each.result, each.scenario, each.outcome)
        if study.log:
            result = marked_by_log(study.log, result, each.outcome)
        result.warnings[:0] = map(Note.of, _warnings(catalog, each, baseline))
        measures = list(wording.measures(catalog, each.plan, each.scenario))
        options.append(_option(result, each.scenario, wording.title(catalog, each.plan), measures))
    return options


def search_plans(catalog: Catalog, baseline: Outcome, least_gain: float, progress: Progress) -> dict[Plan, Assessment]:
    if isinstance(catalog, StorageCatalog):
        return catalog.search(baseline, least_gain, progress)
    effort = Effort.for_units(len(catalog.units))
    return Search(catalog.offer, assessor(catalog, baseline), effort.work, least_gain, progress).run()


def assessor(catalog: Catalog, baseline: Outcome) -> Callable[[Plan], Assessment | None]:
    study = catalog.study
    screen = Screen(baseline, Digest(study.billing, Effort.for_units(len(catalog.units)).regimes), study.economics)

    def assess(plan: Plan) -> Assessment | None:
        scenario = catalog.scenario(plan, "screened")
        return screen.assess(catalog.station(scenario), study.simulation(scenario), catalog.offer.price(plan))

    return assess


def _audit(catalog: Catalog, plan: Plan, baseline: Outcome, progress: Progress) -> _Audited:
    name = Locale().render(wording.title(catalog, plan))[: MAX_NAME_LENGTH - 10]
    scenario = catalog.scenario(plan, name)
    if isinstance(catalog, StorageCatalog) and plan.optimal:
        scenario, outcome = catalog.with_levels_found(scenario, progress)
    else:
        outcome = catalog.study.simulate(scenario, progress)
    return _Audited(plan, scenario, outcome, summarise_scenario(catalog.study, scenario, outcome, baseline))


def _is_a_choice(result: ScenarioResult, today: ScenarioResult, least_gain: float) -> bool:
    """It is sound, and is not just today's running renamed."""
    return is_sound(result, today) and (result.investment > 0 or result.npv > least_gain)


def _adds_strain(outcome: Outcome, baseline: Outcome) -> bool:
    """The digest loses the peaks, which is where a motor is overloaded, or a pump cavitates or cannot start."""
    if failed_starts(outcome).keys() - failed_starts(baseline).keys():
        return True
    before, after = (
        np.array([breach_hours(each.operation, each.hours, [limit]) for limit in STRAIN_LIMITS])
        for each in (baseline, outcome)
    )
    return bool((after > before * _SAME_STRAIN + 1e-6 * baseline.demand.total_hours).any())


def _warnings(catalog: Catalog, audited: _Audited, baseline: Outcome) -> Iterator[Notice]:
    before, after = (breach_hours(each.operation, each.hours) for each in (baseline, audited.outcome))
    if after - before > 1e-6 * baseline.demand.total_hours:
        text = message("Units run outside their limits for {hours} longer than in the baseline.", hours=after - before)
        yield Notice("further_outside_limits", text, decisive=True)
    if catalog.study.log and audited.plan.purchases & {"overhaul", "replacement"}:
        text = message(
            "This takes the shortfall seen in the log to be wear of the pump. Drive losses or a meter's error look "
            "the same and would stay, so test the unit first."
        )
        yield Notice("shortfall_as_wear", text, decisive=True)
    for measure in (*catalog.unit_measures, *catalog.station_measures):
        if measure.name in audited.plan.purchases:
            yield from measure.cautions()


def _option(result: ScenarioResult, scenario: ScenarioSpec, title: Message, measures: list[Notice]) -> RetrofitOption:
    figures = {
        key: getattr(result, key) for key in RetrofitOption.model_fields.keys() & ScenarioResult.model_fields.keys()
    }
    notes = [Note.of(measure) for measure in measures]
    return RetrofitOption(rank=0, title=Note.of(title), measures=notes, scenario=scenario.as_data(), **figures)


def _numbered(options: list[RetrofitOption], study: Study) -> list[RetrofitOption]:
    """Each scenario gets a name of its own, so that any of them can be added to the document."""
    taken = {scenario.name for scenario in study.document.scenarios}
    for rank, option in enumerate(options, 1):
        option.rank = rank
        option.scenario["name"] = unused_name(
            option.scenario["name"] if option.measures else option.title.message, taken
        )
        taken.add(option.scenario["name"])
    return options
