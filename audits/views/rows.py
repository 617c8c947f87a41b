"""Runs, key figures and scenarios, in the words that tables show."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from accounts.context import current_locale
from audits.figures import KeyFigures
from audits.models import Audit, Run
from audits.scenarios import CONTROL_LABELS
from intake.document.scenarios import ScenarioSpec
from languages.figures import Figures
from reporting.charts import scenario_style
from reporting.storage.terms import scenario_terms

_TONES = {Run.Status.DONE: "success", Run.Status.FAILED: "error", Run.Status.CANCELLED: "neutral"}


@dataclass(frozen=True)
class Verdict:
    """Key figures, rounded as the report rounds them. Without a recommended measure there is no saving."""

    energy: str
    measure: str
    saved_energy: str = ""
    saved_money: str = ""
    payback: str = ""
    open_questions: str = ""
    possible_energy: str = ""


def verdict(figures: KeyFigures) -> Verdict:
    locale = current_locale()
    rounded = Figures(locale, figures.currency)
    energy = rounded.energy(figures.yearly_energy_kwh)
    if figures.open_questions:
        labels = ", ".join(each.text(locale) for each in figures.open_questions)
        possible = rounded.span("kwh", figures.possible_saving_kwh) if figures.possible_saving_kwh else ""
        return Verdict(energy, _("Find out first"), open_questions=labels, possible_energy=possible)
    measure = figures.retrofit.text(locale) if figures.retrofit else figures.scenario
    if not measure:
        return Verdict(energy, _("Change nothing"))
    payback = rounded.years(figures.payback_years) if figures.investment > 0 else ""
    return Verdict(
        energy, measure, rounded.energy(figures.yearly_saving_kwh), rounded.money(figures.yearly_saving_cost), payback
    )


@dataclass(frozen=True)
class RunRow:
    run: Run
    tone: str
    is_out_of_date: bool
    verdict: Verdict | None


def run_row(run: Run, audit: Audit | None) -> RunRow:
    is_out_of_date = bool(audit and audit.has_changed_since(run))
    return RunRow(run, _TONES.get(run.status, ""), is_out_of_date, run.figures and verdict(KeyFigures(**run.figures)))  # type: ignore[call-overload]


def scenario_row(scenario: dict[str, Any], position: int, currency: str) -> dict[str, Any]:
    investment = scenario.get("investment")
    return scenario | {
        "number": position + 1,
        "color": scenario_style(position).color,
        "control_label": CONTROL_LABELS[scenario["control"]],
        "investment_text": investment and Figures(current_locale(), currency).money(investment),
        "storage_terms": scenario_terms(ScenarioSpec.parse(scenario), current_locale()),
        "changes_station": any(map(scenario.get, ("changes", "added_units", "system", "head_reduction_m", "main"))),
    }


def scenario_rows(audit: Audit) -> list[dict[str, Any]]:
    return [scenario_row(scenario, position, audit.currency) for position, scenario in enumerate(audit.scenarios)]
