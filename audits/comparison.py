"""Two runs side by side: what differed in their inputs, and what that did to each scenario."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from audits.models import Run
from languages.figures import Figures
from languages.locale import Locale
from reporting.charts import scenario_style
from study.result import ScenarioResult

_ABSENT = "—"


@dataclass(frozen=True)
class Row:
    label: str
    first: str
    second: str
    change: str


@dataclass(frozen=True)
class ScenarioComparison:
    name: str
    color: str
    rows: list[Row]


def changed_inputs(first: Run, second: Run) -> list[str]:
    before, after = (dict(_inputs(run.parsed_document.model_dump())) for run in (first, second))
    changes = []
    for label in before | after:
        if label not in before:
            changes.append(_("%(input)s: only in the second run") % {"input": label})
        elif label not in after:
            changes.append(_("%(input)s: only in the first run") % {"input": label})
        elif before[label] != after[label]:
            changes.append(_("%(input)s: changed") % {"input": label})
    return changes


def _inputs(document: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    station = document["station"]
    for name, pump in document["pumps"].items():
        yield _("Pump “%(name)s”") % {"name": name}, pump
    for unit in station["units"]:
        yield _("Unit “%(name)s”") % {"name": unit["name"]}, unit
    for position, scenario in enumerate(document["scenarios"]):
        yield _("Scenario “%(name)s”") % {"name": scenario["name"]}, (scenario, position == 0)
    blocks = {
        _("System curve"): station["system"],
        _("Station"): station | {"system": None, "units": [unit["name"] for unit in station["units"]]},
        _("Liquid"): document["fluid"],
        _("Demand"): document["demand"],
        _("Station log"): document["log"],
        _("Monthly bills"): document["bills"],
        _("Tariff"): document["tariff"],
        _("Economics"): document["economics"],
        _("Tolerances"): document["uncertainty"],
        _("Coefficients of the classic estimates"): document["classic"],
        _("Retrofit prices"): document["retrofit"],
        _("Report details"): (document["name"], document["description"], document["report"]),
    }
    yield from ((label, block) for label, block in blocks.items() if block)


def compared_scenarios(first: Run, second: Run, locale: Locale) -> list[ScenarioComparison]:
    """Scenarios are matched by name, and have the order and colours of the second run where it has them."""
    before, after = ({each.name: each for each in run.parsed_result.scenarios} for run in (first, second))
    roundings = Figures(locale, first.parsed_result.currency), Figures(locale, second.parsed_result.currency)
    return [
        ScenarioComparison(
            name,
            scenario_style(list(after if name in after else before).index(name)).color,
            list(_rows(before.get(name), after.get(name), *roundings)),
        )
        for name in after | before
    ]


def _rows(
    before: ScenarioResult | None, after: ScenarioResult | None, first: Figures, second: Figures
) -> Iterator[Row]:
    locale = first.locale

    def quantity(key: str) -> Callable[[Figures, float], str]:
        return lambda _figures, value: locale.quantity(key, value)

    lines: list[tuple[str, str, Callable[[Figures, float], str]]] = [
        (_("Energy a year"), "yearly_energy_kwh", Figures.energy),
        (_("Cost a year"), "yearly_cost", Figures.money),
        (_("Specific energy"), "specific_energy_kwh_m3", quantity("kwh_m3")),
        (_("Unmet demand"), "unmet_volume_m3", quantity("m3")),
        (_("Energy saved a year"), "yearly_saving_kwh", Figures.energy),
        (_("Money saved a year"), "yearly_saving_cost", Figures.money),
        (_("Investment"), "investment", Figures.money),
        (_("Payback"), "payback_years", Figures.years),
        (_("NPV"), "npv", Figures.money),
    ]
    for label, key, show in lines:
        old, new = (getattr(scenario, key, None) for scenario in (before, after))
        if not (old or new):
            continue
        comparable = old and new is not None and (show is not Figures.money or first.currency == second.currency)
        change = _percent_change(old, new, locale) if comparable else ""  # type: ignore[arg-type]
        yield Row(
            label, _ABSENT if old is None else show(first, old), _ABSENT if new is None else show(second, new), change
        )


def _percent_change(old: float, new: float, locale: Locale) -> str:
    percent = round(100 * (new - old) / abs(old), 1)
    return ("+" if percent > 0 else "") + locale.quantity("pct", percent, decimals=1) if percent else _("same")
