"""A station's storage and a scenario's levels in words."""

from intake.document.scenarios import ScenarioSpec
from intake.document.storage import StorageSpec
from languages.locale import Locale
from modeling.messages import message
from modeling.storage.rules import rule_words


def storage_facts(storage: StorageSpec, locale: Locale) -> list[tuple[str, str]]:
    _, quantity = locale.gettext, locale.quantity
    if storage.side == "suction":
        kind = _("a well that the station empties")
    else:
        kind = _("a tank that is filled over its top") if storage.over_the_top else _("a tank that the station fills")
    levels = message("{low_m} to {high_m}", low_m=storage.min_level_m, high_m=storage.max_level_m)
    facts = [
        (_("Storage"), kind),
        (_("Area"), storage.area_m2 and quantity("m2", storage.area_m2)),
        (_("Diameter"), storage.diameter_m and quantity("m", storage.diameter_m)),
        (_("Shape"), storage.volumes and _("from a table of volumes")),
        (_("Levels"), locale.render(levels)),
        (_("Volume between them"), quantity("m3", storage.build().capacity)),
        (_("Level at the start"), quantity("m", storage.start_level_m)),
    ]
    return [(label, text) for label, text in facts if text]


def scenario_terms(scenario: ScenarioSpec, locale: Locale) -> list[str]:
    """Short phrases for a list of scenarios: the levels, and the rules."""
    terms = [
        message("{unit} on at {start_m}, off at {stop_m}", unit=name, start_m=each.start_m, stop_m=each.stop_m)
        for name, each in scenario.levels.items()
    ]
    if scenario.level_periods:
        terms.append(message("periods with other levels: {count}", count=len(scenario.level_periods)))
    if scenario.alternate:
        terms.append(message("lead and lag alternate"))
    rules = scenario.rules.build().given if scenario.rules else {}
    return [locale.render(each) for each in [*terms, *(rule_words(*rule) for rule in rules.items())]]
