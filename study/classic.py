"""The classic estimates of an audit, each beside the detailed figure that it stands for."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from intake.document.demand import InlineDemand
from languages.notes import Note
from modeling.classic import COEFFICIENT_LABELS, METHODS, Estimate, Facts, Method
from modeling.controls.speed import SPEED
from modeling.controls.throttle import THROTTLE
from modeling.economics.money import Appraisal
from modeling.messages import Message, message
from modeling.simulation.outcome import Outcome
from modeling.simulation.steady import simulate
from study.result import ScenarioResult
from study.result.classic import ClassicEstimate, Coefficient
from study.study import Study

_QUANTITIES = {"saving": "saving", "driven": "energy", "baseline": "energy", "friction": "friction_energy"}


def classic_estimates(
    study: Study, outcomes: Sequence[Outcome], scenarios: Sequence[ScenarioResult]
) -> list[ClassicEstimate]:
    """The methods compare throttling with drives. Where the audit lacks either, it is solved here for them.

    None of them knows storage, so a baseline that uses it gets none.
    """
    if outcomes[0].shifts_in_time:
        return []
    solved = list(zip(scenarios, outcomes, strict=True))
    with_drives = [each for each in solved if any(unit.on_converter for unit in each[1].operation.station.units)]
    slowed = [each for name in (SPEED.name, "optimal") for each in with_drives if each[0].control == name]
    throttled = next((outcome for scenario, outcome in solved if scenario.control == THROTTLE.name), None)
    notes = []
    if throttled is not outcomes[0]:
        notes.append(message("Its saving is over throttling, which is not this audit's baseline."))
    if not slowed:
        notes.append(message("No scenario has speed control, so the detailed figure is for a drive on every unit."))
    scenario, driven = slowed[0] if slowed else (None, _reference(study, outcomes[0], on_drive=True))
    demand = study.document.demand
    given = demand.range if isinstance(demand, InlineDemand) else None
    flow_range = (given.min_flow_m3h, given.max_flow_m3h) if given else None
    facts = Facts(outcomes[0], throttled or _reference(study, outcomes[0], on_drive=False), driven, flow_range)
    if any(min(each.volume_m3, each.energy_kwh) <= 0 for each in (facts.baseline, facts.throttled, driven)):
        return []
    compared = {"saving": scenario, "driven": scenario, "baseline": scenarios[0], "friction": scenarios[0]}
    detailed = {
        "saving": study.billing.saving(facts.throttled, driven).energy_kwh,
        "driven": driven.energy_kwh,
        "baseline": facts.baseline.energy_kwh,
        "friction": facts.friction_energy_kwh,
    }
    return [
        _record(study, facts, method, compared[kind], detailed[kind], notes if kind == "saving" else [])
        for method in METHODS.values()
        for kind in [method.compared_with]
    ]


def _reference(study: Study, baseline: Outcome, on_drive: bool) -> Outcome:
    station = baseline.operation.station
    # The methods know converters, and no slip couplings.
    units = [
        replace(unit, on_drive=on_drive, train=unit.train and replace(unit.train, coupling=None))
        for unit in station.units
    ]
    station = replace(station, units=tuple(units))
    return simulate(station, SPEED if on_drive else THROTTLE, study.demand)


def _record(
    study: Study, facts: Facts, method: Method, scenario: ScenarioResult | None, detailed: float, notes: list[Message]
) -> ClassicEstimate:
    overrides = study.document.classic.get(method.name, {})
    values = {key: overrides.get(key, getattr(facts, key)) for key in method.coefficients}
    estimate = _estimate(facts, method, values)
    figure = None if estimate is None else estimate.saving if method.compared_with == "saving" else estimate.energy
    cost = None if figure is None else figure * study.billing.mean_price
    payback = None
    if cost is not None and scenario and method.compared_with == "saving":
        payback = Appraisal(scenario.investment, cost * study.demand.year_factor).payback_years
    comparable = abs(detailed) > 1e-6 * facts.baseline.energy_kwh
    return ClassicEstimate(
        method=method.name,
        title=Note.of(Message(method.title)),
        formula=method.formula,
        quantity=_QUANTITIES[method.compared_with],
        scenario=scenario.name if scenario else None,
        estimate_kwh=figure,
        detailed_kwh=detailed,
        deviation_pct=100 * (figure - detailed) / abs(detailed) if figure is not None and comparable else None,
        energy_kwh=estimate.energy if estimate else None,
        baseline_energy_kwh=estimate.baseline_energy if estimate else None,
        saving_kwh=estimate.saving if estimate else None,
        cost=cost,
        payback_years=payback,
        coefficients=[
            Coefficient(
                key=key, label=Note.of(Message(COEFFICIENT_LABELS[key])), value=value, overridden=key in overrides
            )
            for key, value in values.items()
        ],
        broken_assumptions=[Note.of(broken) for check in method.assumptions if (broken := check(facts))],
        notes=[Note.of(each) for each in [*([Message(method.note)] if method.note else []), *notes]],
    )


def _estimate(facts: Facts, method: Method, values: Mapping[str, float]) -> Estimate | None:
    """None where a formula divides by zero, as Leznov's does for a station that needs no head."""
    with np.errstate(all="ignore"):
        estimate = method.estimate(facts, {key: np.float64(value) for key, value in values.items()})
    figures = estimate.energy, estimate.baseline_energy or 0.0, estimate.saving or 0.0
    return estimate if all(map(math.isfinite, figures)) else None
