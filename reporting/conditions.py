"""What a saving with storage rests on. The operator's rules can halve it, so they are printed beside it."""

from languages.locale import Locale
from reporting.headline import Measure
from study.result import ScenarioResult

_CONDITIONS = ("without_foresight", "not_reachable", "rules_overridden", "less_reserve")


def rules_text(scenario: ScenarioResult, locale: Locale) -> str:
    """Empty where no rule binds."""
    note = scenario.storage and scenario.storage.rules_note
    return note.text(locale) if note else ""


def conditions_text(measure: Measure, locale: Locale) -> str:
    """A scenario's rules, what is left of a schedule's saving without foresight, and the reserve that it gives up."""
    notes = [each.text(locale) for code in _CONDITIONS for each in measure.warnings if each.code == code]
    rules = rules_text(measure, locale) if isinstance(measure, ScenarioResult) else ""
    return " ".join(filter(None, [rules, *notes]))
