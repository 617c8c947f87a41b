"""A result and its long parts in a few lines."""

import textwrap
from collections.abc import Iterator
from typing import Any, ClassVar

from languages.figures import Figures
from languages.locale import NO_BREAK_SPACE, Locale
from languages.notes import Note, Record
from reporting.charts.labels import short_names
from reporting.conditions import rules_text
from reporting.headline import is_same, recommended, warning_texts, yearly_range_kwh
from study.result import AuditResult, ScenarioResult
from study.result.inputs import PumpResult
from study.result.retrofits import RetrofitOption

_WIDTH = 110
_NAME_CHARACTERS = 32
_LISTED_SCENARIOS = 6
_SAVING = ("saving_kwh", "saving_range_kwh", "payback_years", "npv")


class _Brief(Record):
    """Prints only its `shown` fields and its decisive warnings."""

    shown: ClassVar[tuple[str, ...]]

    def __repr_args__(self) -> Iterator[tuple[str, Any]]:
        yield from ((name, _rounded(getattr(self, name))) for name in self.shown)
        if codes := [note.code for note in getattr(self, "warnings", []) if note.decisive]:
            yield "decisive_warnings", codes

    def __str__(self) -> str:
        return repr(self)


class BriefScenario(_Brief, ScenarioResult):
    shown = ("name", "energy_kwh", "cost", "unmet_volume_m3", *_SAVING)


class BriefRetrofit(_Brief, RetrofitOption):
    shown = ("rank", "title", "investment", *_SAVING)


class BriefPump(_Brief, PumpResult):
    shown = ("name", "best_flow_m3h", "best_head_m", "best_efficiency_pct", "min_speed", "max_speed")


def _rounded(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    if isinstance(value, float):
        return round(value) if abs(value) >= 1000 else float(f"{value:.4g}")
    return value.message if isinstance(value, Note) else value


def brief_text(result: AuditResult, locale: Locale) -> str:
    """The scenarios, the recommendation and every decisive warning."""
    figures, chosen = Figures(locale, result.currency), recommended(result)
    names = short_names((each.name for each in result.scenarios), _NAME_CHARACTERS)

    def saving(measure: ScenarioResult | RetrofitOption) -> str:
        span = figures.span("kwh", yearly_range_kwh(measure, result))
        extrapolated = ", extrapolated" if measure.extrapolated else ""
        energy = figures.energy(measure.yearly_saving_kwh)
        return f"saves {energy} a year ({span}{extrapolated}), NPV {figures.money(measure.npv)}"

    baseline, *others = result.scenarios
    listed = [each for position, each in enumerate(others, 1) if position < _LISTED_SCENARIOS or is_same(each, chosen)]
    lines = [f"{names[baseline.name]}: uses {figures.energy(baseline.yearly_energy_kwh)} a year"]
    for each in listed:
        text, rules = saving(each.as_reached() or each), rules_text(each, locale)
        if each.storage and each.storage.schedule:
            text += " without foresight" if each.as_reached() else ", but only with foresight"
        lines.append(f"{names[each.name]}: {text}" + f". {rules}" * bool(rules))
    if len(listed) < len(others):
        lines.append(f"More scenarios: {len(others) - len(listed)}")
    advice = f"Recommendation: {result.recommendation.note.text(locale)}"
    lines.append(f"{advice} It {saving(chosen)}." if isinstance(chosen, RetrofitOption) else advice)
    notes = [each.note for file in result.data_quality for each in file.findings]
    notes += [*(result.validation.notes if result.validation else []), *(chosen.warnings if chosen else [])]
    decisive, minor = (warning_texts(result, locale, names, flag) for flag in (True, False))
    for note in notes:
        texts, text = decisive if note.decisive else minor, note.text(locale)
        if not any(text in each for each in texts):
            texts.append(text)
    lines += [f"Warning: {text}" for text in decisive]
    if minor:
        lines.append(f'Other warnings: {len(minor)}, in .table("warnings")')
    wrapped = (textwrap.fill(line, _WIDTH, initial_indent="  ", subsequent_indent="    ") for line in lines)
    return "\n".join([f"Result of “{result.name}”", *wrapped]).replace(NO_BREAK_SPACE, " ")
