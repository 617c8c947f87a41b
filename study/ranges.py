"""The range of each saving, its tornado chart, and what to measure next."""

from dataclasses import replace
from functools import partial

from intake.document.scenarios import ScenarioSpec
from languages.notes import Note
from modeling.economics.billing import Saving
from modeling.messages import Message, Notice, gettext_noop, message
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Station
from modeling.uncertainty import Case, ModelChoice, RangeFinder, SavingRange
from modeling.uncertainty.widening import widened
from study.builders.tolerances import build_tolerances, recalibrated
from study.checks import margin, stakes
from study.checks.base import Doubt
from study.checks.registry import measure_warnings
from study.checks.weighing import Scales, Weights
from study.logs.log_study import LogStudy
from study.measuring import advice
from study.result import ScenarioResult
from study.result.scenarios import Sensitivity
from study.study import Study

_LABELS = {
    "speed_model": gettext_noop("Speed model"),
    "head": gettext_noop("Pump head curve"),
    "efficiency": gettext_noop("Pump efficiency"),
    "shape": gettext_noop("Shape of the curves"),
    "static_head": gettext_noop("Static head"),
    "flow": gettext_noop("Demand flow"),
    "calibration": gettext_noop("Agreement with the meter"),
}
# Bars narrower than this share of the widest would not show.
_VISIBLE = 1e-3
Span = tuple[float, float]


class Ranges:
    """Completes the results of scenarios that share a baseline."""

    def __init__(self, study: Study, baseline: Outcome) -> None:
        self._study, self._baseline, self.scales = study, baseline, Scales(study)
        case = self._case(study.document.scenarios[0], baseline)
        self._finder = RangeFinder(case, study.billing, build_tolerances(study))

    def added_to(self, result: ScenarioResult, spec: ScenarioSpec, outcome: Outcome) -> ScenarioResult:
        study, doubts = self._study, self.scales.doubts
        saving, case = Saving(result.saving_kwh, result.saving_cost), self._case(spec, outcome)
        found = self._finder.range_of(case, saving)
        assert found.as_given is not None
        weights = self.scales.weigh(spec, saving, found.as_given)
        spans = {doubt: _spans(doubt, weights, saving) for doubt in doubts if doubt.in_range}
        energy = widened(saving.energy_kwh, [found.energy_kwh, *(each for each, _ in spans.values())])
        costs = widened(saving.cost, [found.cost, *(each for _, each in spans.values())])
        worst, best = (study.appraise(spec, replace(saving, cost=cost)) for cost in costs)
        bars = _bars(found, {doubt: each for doubt, (each, _) in spans.items()})
        ranged = result.model_copy(
            update={
                "saving_range_kwh": energy,
                "yearly_saving_range_cost": (worst.yearly_gain, best.yearly_gain),
                "payback_range_years": (best.payback_years, worst.payback_years),
                "sensitivity": bars,
                "measure_next": Note.of(Notice(bars[0].input, self._advice(bars[0].input, case, result)))
                if bars
                else None,
            }
        )
        warnings = [
            *stakes.warnings(doubts, weights, result, study.demand.year_factor),
            *measure_warnings(study, spec, ranged),
            *margin.capacity_warnings(found.shortfall_chance, result),
        ]
        return ranged.model_copy(update={"warnings": [*result.warnings, *map(Note.of, warnings)]})

    def _case(self, spec: ScenarioSpec, outcome: Outcome) -> Case:
        station = outcome.operation.station
        pumps = pump_keys(self._study, spec)
        keys = tuple(pumps[unit.name] for unit in station.units)
        rebuild = partial(self._recalibrated, self._study.log, spec) if self._study.log else None
        return Case(station, self._study.simulation(spec), keys, rebuild)

    def _recalibrated(self, log: LogStudy, spec: ScenarioSpec, choice: ModelChoice) -> Station:
        return self._study.builder.scenario_station(recalibrated(self._study, log, choice), spec)

    def _advice(self, name: str, case: Case, result: ScenarioResult) -> Message:
        if doubt := next((each for each in self.scales.doubts if each.input == name), None):
            return message("What matters most: {label}. {question}", label=doubt.label, question=doubt.question)
        _, pump = max(
            ((unit.has_drive, unit.energy_kwh), pump) for unit, pump in zip(result.units, case.pumps, strict=True)
        )
        return advice(name, self._study, self._baseline, pump)


def pump_keys(study: Study, spec: ScenarioSpec) -> dict[str, str]:
    """Each unit's key of `pumps` in the scenario."""
    keys = {unit.name: unit.pump for unit in (*study.document.station.units, *spec.added_units)}
    return keys | {name: change.pump for name, change in spec.changes.items() if change.pump}


def _spans(doubt: Doubt, weights: Weights, given: Saving) -> tuple[Span, Span]:
    """The least and the most energy that is saved under the doubt's answers, and the same for cost."""
    savings = [given, *(weights[each].saving for each in doubt.answers if each in weights)]
    if doubt.mirrored:
        savings += [Saving(2 * given.energy_kwh - each.energy_kwh, 2 * given.cost - each.cost) for each in savings]
    energies, costs = [each.energy_kwh for each in savings], [each.cost for each in savings]
    return (min(energies), max(energies)), (min(costs), max(costs))


def _bars(found: SavingRange, doubts: dict[Doubt, Span]) -> list[Sensitivity]:
    effects = [(name, Message(_LABELS[name]), ends) for name, ends in found.effects.items()]
    effects += [(doubt.input, doubt.label, ends) for doubt, ends in doubts.items()]
    effects.sort(key=lambda effect: -abs(effect[2][1] - effect[2][0]))
    widest = max((abs(high - low) for _, _, (low, high) in effects), default=0.0)
    return [
        Sensitivity(input=name, label=Note.of(label), low_kwh=low, high_kwh=high)
        for name, label, (low, high) in effects
        if abs(high - low) > _VISIBLE * widest
    ]
