"""The figures and warnings on which the decision rests."""

from collections.abc import Callable, Sequence
from typing import Literal

from languages.figures import Figures
from languages.locale import Locale
from modeling.messages import Message, message
from reporting.blocks import KeyFigure
from reporting.tables import Cell, Column, Table
from study.result import AuditResult, ScenarioResult
from study.result.questions import OpenQuestion
from study.result.retrofits import RetrofitOption

Measure = ScenarioResult | RetrofitOption


def recommended(result: AuditResult) -> Measure | None:
    """None where the advice is to change nothing, or to find something out first.

    A schedule comes with the figures that can be reached without foresight.
    """
    advice = result.recommendation
    options = (each for each in result.retrofits if each.rank == advice.retrofit_rank and each.measures)
    scenarios = (each.as_reached() for each in result.scenarios[1:] if each.name == advice.scenario)
    return next(options, None) or next(scenarios, None)


def at_stake(result: AuditResult) -> Measure | None:
    """The measure that the first open question is about."""
    if not (questions := result.recommendation.questions):
        return None
    options = (each for each in result.retrofits if each.rank == questions[0].retrofit_rank)
    scenarios = (each.as_reached() for each in result.scenarios[1:] if each.name == questions[0].scenario)
    return next(options, None) or next(scenarios, None)


def is_same(one: Measure, other: Measure | None) -> bool:
    """Also where one of them is a schedule's copy with its figures without foresight."""
    if isinstance(one, ScenarioResult) and isinstance(other, ScenarioResult):
        return one.name == other.name
    return one is other


def question_table(question: OpenQuestion, locale: Locale, currency: str, short: Callable[[str], str]) -> Table:
    """What each answer would mean. `short` abridges the texts that hold users' names."""
    _ = locale.gettext
    columns = [
        Column(_("If")),
        Column(_("Saving a year"), "kwh"),
        Column(_("Saving a year"), "", currency),
        Column(_("Payback"), "", _("years"), decimals=1),
        Column(_("Decision")),
    ]
    rows: list[list[Cell]] = [
        [
            short(each.answer.text(locale)),
            each.yearly_saving_kwh,
            each.yearly_saving_cost,
            _("no payback") if each.payback_years is None else each.payback_years,
            short(each.decision.text(locale)),
        ]
        for each in question.answers
    ]
    name = short(question.measure.text(locale)) if question.measure else ""
    title = message("{label}: what each answer means for “{name}”", label=question.label.as_message(), name=name)
    return Table(locale.render(title), columns, rows)


def yearly_range_kwh(measure: Measure, result: AuditResult) -> tuple[float, float]:
    low, high = measure.saving_range_kwh
    return low * result.demand.year_factor, high * result.demand.year_factor


def _tone(saving: float) -> Literal["", "good", "bad"]:
    return "good" if saving > 0 else "bad" if saving < 0 else ""


def measure_figures(measure: Measure, result: AuditResult, locale: Locale) -> list[KeyFigure]:
    _, figures = locale.gettext, Figures(locale, result.currency)

    def likely(span: str) -> str:
        return locale.render(message("range {span}", span=span))

    cost_range = measure.yearly_saving_range_cost
    irr = message("internal rate of return {irr_pct}", irr_pct=measure.irr_pct)
    items = [
        KeyFigure(
            _("Energy saved a year"),
            figures.amount("kwh", measure.yearly_saving_kwh),
            likely(figures.span("kwh", yearly_range_kwh(measure, result))),
            _tone(measure.yearly_saving_kwh),
        ),
        KeyFigure(
            _("Money saved a year"),
            figures.amount("", measure.yearly_saving_cost, result.currency),
            likely(figures.span("", cost_range, result.currency)) if cost_range else "",
            _tone(measure.yearly_saving_cost),
        ),
        KeyFigure(_("Investment"), figures.amount("", round(measure.investment), result.currency, digits=None)),
        KeyFigure(
            _("Payback"),
            figures.payback(measure.payback_years),
            likely(figures.payback_span(measure.payback_range_years))
            if len(set(measure.payback_range_years)) > 1
            else "",
        ),
        KeyFigure(
            _("Net present value"),
            figures.amount("", measure.npv, result.currency),
            "" if measure.irr_pct is None else locale.render(irr),
        ),
    ]
    if measure.yearly_co2_saving_kg is not None:
        items.append(
            KeyFigure(_("CO₂ avoided a year"), figures.amount("", measure.yearly_co2_saving_kg / 1000, _("tonnes")))
        )
    return items


def warning_texts(
    result: AuditResult, locale: Locale, names: dict[str, str], decisive: bool, about: Sequence[ScenarioResult] = ()
) -> list[str]:
    """The audit's warnings, then the scenarios', each said once with the `names` of all that it holds for.

    `about` keeps to the warnings that hold for those scenarios.
    """
    wanted = {note.text(locale) for each in about or result.scenarios for note in each.warnings}
    general = [note.text(locale) for note in result.warnings if note.decisive == decisive]
    holders: dict[str, list[Message]] = {}
    for scenario in result.scenarios:
        for note in scenario.warnings:
            if note.decisive == decisive:
                holders.setdefault(note.text(locale), []).append(message("“{name}”", name=names[scenario.name]))
    own = [
        text if len(held) == len(result.scenarios) else locale.render(message("{names}: {text}", names=held, text=text))
        for text, held in holders.items()
        if text not in general and text in wanted
    ]
    return list(dict.fromkeys(general + own))
