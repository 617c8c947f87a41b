"""What the audit advises on its inputs as they stand."""

from collections.abc import Sequence

from intake.document import AuditDocument
from intake.document.scenarios import ScenarioSpec
from languages.notes import Note
from modeling.messages import Message, Notice, message
from modeling.simulation.delivery import meets_demand
from study.result import ScenarioResult
from study.result.audit import Recommendation
from study.result.retrofits import RetrofitOption

_RULED_OUT = {"cannot_start", "overflow", "rule_broken"}


def recommend(
    document: AuditDocument, scenarios: Sequence[ScenarioResult], options: Sequence[RetrofitOption]
) -> Recommendation:
    """Where a search has priced the equipment, a scenario that gets it for nothing does not compete."""
    baseline, *others = scenarios
    unpriced = {spec.name for spec in document.scenarios if is_unpriced(spec, document.scenarios[0])}
    worthwhile = [
        each
        for each in filter(None, (other.as_reached() for other in others))
        if each.npv > 0 and is_sound(each, baseline) and not (options and each.name in unpriced)
    ]
    best = max(worthwhile, key=lambda each: each.npv, default=None)
    if options and options[0].measures and (best is None or options[0].npv > best.npv * (1 + 1e-9)):
        text = message("Choose “{name}”: it has the highest net present value.", name=options[0].title.as_message())
        return Recommendation(retrofit_rank=1, note=_with_word_on_drives(text, options))
    if best:
        text = message("Choose “{name}”: it has the highest net present value.", name=best.name)
        if best.storage and best.storage.schedule:
            text = message(
                "Choose “{name}”: even without foresight, it has the highest net present value.", name=best.name
            )
        if best.name in unpriced:
            text = message("{advice} No investment is given for its equipment: enter the price first.", advice=text)
        return Recommendation(scenario=best.name, note=Note.of(Notice("", text, best.name in unpriced)))
    if options:
        text = message("Change nothing: no measure both meets the demand and pays back within its life.")
        return Recommendation(note=_with_word_on_drives(text, options))
    if others:
        text = message("Change nothing: no scenario both meets the demand and pays back within its life.")
        return Recommendation(note=Note.of(text))
    return Recommendation(note=Note.of(message("Only the baseline was computed. Add a scenario to see a saving.")))


def is_sound(scenario: ScenarioResult, baseline: ScenarioResult) -> bool:
    """It meets as much of the demand as the baseline, and brings in no fault that would stop the station's work."""
    new_faults = {each.code for each in scenario.warnings} - {each.code for each in baseline.warnings}
    return meets_demand(scenario, baseline) and not new_faults & _RULED_OUT


def is_unpriced(scenario: ScenarioSpec, baseline: ScenarioSpec) -> bool:
    new_drives = set(scenario.drives) - set(baseline.drives)
    changed = any(getattr(scenario, key) != getattr(baseline, key) for key in ("changes", "added_units", "main"))
    changed |= scenario.added_storage_m3 > baseline.added_storage_m3
    return bool(new_drives or changed) and "investment" not in scenario.model_fields_set


def _with_word_on_drives(advice: Message, options: Sequence[RetrofitOption]) -> Note:
    with_drive = [any(measure.code in {"drive", "converter"} for measure in option.measures) for option in options]
    if any(with_drive) and not with_drive[0]:
        return Note.of(
            Notice("no_drive", message("{advice} Buy no drive: no option with a new one does as well.", advice=advice))
        )
    return Note.of(advice)
