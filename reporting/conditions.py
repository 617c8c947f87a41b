"""What a saving with storage rests on. The operator's rules can halve it, so they are printed beside it."""

from languages.locale import Locale
from reporting.headline import Measure
from study.result import ScenarioResult

_OF_A_SCHEDULE = ("without_foresight", "not_reachable", "rules_overridden")


def rules_text(scenario: ScenarioResult, locale: Locale) -> str:
    """Empty where no rule binds."""
    note = scenario.storage and scenario.storage.rules_note
    return note.text(locale) if note else ""


def conditions_text(measure: Measure, locale: Locale) -> str:
    """A scenario's rules, and what is left of a schedule's saving without foresight."""
    if not isinstance(measure, ScenarioResult):
        return ""
    notes = [each.text(locale) for each in measure.warnings if each.code in _OF_A_SCHEDULE]
    return " ".join(filter(None, [rules_text(measure, locale), *notes]))
