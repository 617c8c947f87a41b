"""The manager's page."""

from collections.abc import Iterator
from itertools import accumulate

from languages.dates import period_text
from modeling.messages import gettext_noop, message
from reporting.blocks import Block, Facts, Heading, KeyFigure, KeyFigures, Notes, Paragraph
from reporting.charts import Axis, Bars, Chart, Style, quantity_axis
from reporting.charts.labels import bars_height_px, shortened
from reporting.charts.palette import BAD, GOOD
from reporting.conditions import conditions_text
from reporting.headline import Measure, measure_figures, recommended, yearly_range_kwh
from reporting.scope import Scope
from reporting.sections import questions, survey
from reporting.sections.baseline import baseline_figures
from reporting.sections.station import scenario_sentences
from study.result import ScenarioResult
from study.result.retrofits import RetrofitOption

_CHARTED_SCENARIOS = 6
_HEADLINE_CHARACTERS = 150
_SENTENCE_CHARACTERS = 400


def parties(scope: Scope) -> Facts:
    _, report, demand = scope.locale.gettext, scope.document.report, scope.result.demand
    period = period_text(demand.start, demand.end, scope.locale)
    items = [
        (_("Client"), report.client),
        (_("Auditor"), report.auditor),
        (_("Period studied"), period or scope.locale.quantity("hours", demand.hours)),
    ]
    return Facts([(label, text) for label, text in items if text])


def blocks(scope: Scope) -> Iterator[Block]:
    _, measure = scope.locale.gettext, recommended(scope.result)
    yield from _advice(scope, measure)
    if scope.result.recommendation.questions:
        yield from _withheld(scope)
        return
    if measure:
        yield KeyFigures(_six_figures(scope, measure))
        yield from _conditions(scope, measure)
        yield Paragraph(_context(scope, measure), "muted")
    else:
        yield KeyFigures(baseline_figures(scope))
        if scope.alternatives:
            nearest = scope.alternatives[0]
            yield Paragraph(_best_rejected(scope, nearest.as_reached() or nearest))
            yield from _conditions(scope, nearest)
    yield survey.worn_units(scope.result.surveys, scope.locale, beside_a_saving=bool(measure))
    yield Notes(scope.leading_warnings, "warning", _("Read this before you decide"))
    if scope.alternatives or measure:
        yield _energy_chart(scope)
    if measure and measure.investment > 0 and measure.cash_flow:
        yield _balance_chart(scope, measure)


def _withheld(scope: Scope) -> Iterator[Block]:
    """No chart of savings, which would show one answer as if it were settled."""
    yield from questions.leading_blocks(scope)
    yield Heading(scope.locale.gettext("The station today"))
    yield KeyFigures(baseline_figures(scope))
    yield survey.worn_units(scope.result.surveys, scope.locale)
    asked = scope.notes(each.question for each in scope.result.recommendation.questions)
    others = [text for text in scope.leading_warnings if not any(question in text for question in asked)]
    yield Notes(others, "warning", scope.locale.gettext("Read this before you decide"))


def _advice(scope: Scope, measure: Measure | None) -> Iterator[Block]:
    headline = scope.result.recommendation.note.text(scope.locale)
    if len(headline) > _HEADLINE_CHARACTERS:
        headline = scope.abridged(headline)
    says_more = scope.result.recommendation.note.code == "no_drive"
    if isinstance(measure, RetrofitOption) and len(measure.measures) > 2 and not says_more:
        # The option's title would only repeat the list under it.
        headline = scope.locale.gettext("Take these measures together: they have the highest net present value.")
    yield Paragraph(headline, "lead")
    if isinstance(measure, ScenarioResult):
        yield Paragraph(shortened(scenario_sentences(scope, measure.name), _SENTENCE_CHARACTERS))
    elif measure:
        yield Notes([shortened(each, _SENTENCE_CHARACTERS) for each in scope.notes(measure.measures)])


def _conditions(scope: Scope, measure: Measure) -> Iterator[Block]:
    if text := conditions_text(measure, scope.locale):
        yield Paragraph(text)


def _six_figures(scope: Scope, measure: Measure) -> list[KeyFigure]:
    """Without an emission factor there is no CO₂, and the share saved takes its place."""
    items = measure_figures(measure, scope.result, scope.locale)
    if measure.yearly_co2_saving_kg is None and scope.baseline.energy_kwh:
        share = scope.figures.amount("pct", 100 * measure.saving_kwh / scope.baseline.energy_kwh)
        items.append(KeyFigure(scope.locale.gettext("Share of energy saved"), share))
    return items


def _context(scope: Scope, measure: Measure) -> str:
    economics = scope.document.economics
    text = message(
        "Today the station uses {energy} a year, at a cost of {cost}. A range is meant to hold the true value with "
        "{confidence_pct} confidence. Net present value is at a discount rate of {rate_pct} up to year {years}.",
        energy=scope.figures.energy(scope.baseline.yearly_energy_kwh),
        cost=scope.figures.money(scope.baseline.yearly_cost),
        confidence_pct=scope.result.range_confidence_pct,
        rate_pct=economics.discount_rate_pct,
        years=economics.lifetime_years,
    )
    no_co2 = gettext_noop("CO₂ is not counted, as the tariff gives no emission factor.")
    return scope.say(text) + (f" {scope.locale.gettext(no_co2)}" if measure.yearly_co2_saving_kg is None else "")


def _best_rejected(scope: Scope, scenario: ScenarioResult) -> str:
    figures = scope.figures
    text = message(
        "The nearest alternative is “{name}”. Saving a year: {energy} (range {span}), or {cost}. "
        "Investment: {investment}. Payback: {payback}. Net present value: {npv}.",
        name=scope.name(scenario),
        energy=figures.energy(scenario.yearly_saving_kwh),
        span=figures.span("kwh", yearly_range_kwh(scenario, scope.result)),
        cost=figures.money(scenario.yearly_saving_cost),
        investment=figures.money(scenario.investment),
        payback=figures.years(scenario.payback_years),
        npv=figures.money(scenario.npv),
    )
    return scope.say(text)


def _energy_chart(scope: Scope) -> Chart:
    locale, _ = scope.locale, scope.locale.gettext
    shown = scope.leading(_CHARTED_SCENARIOS)
    bars: list[Measure] = [*shown, *scope.chosen_option]
    energies = [each.energy_kwh * scope.result.demand.year_factor for each in bars]
    names, styles = list(map(scope.name, bars)), list(map(scope.style, bars))

    def label(position: int, energy: float) -> str:
        text = scope.figures.amount("kwh", energy).number
        if not (position and energies[0]):
            return text
        change = 100 * (energy / energies[0] - 1)
        return f"{text}  ({'+' if change >= 0.05 else ''}{locale.quantity('pct', change, decimals=1)})"

    abridged = len(shown) < len(scope.result.scenarios)
    return Chart(
        _("Energy a year, by scenario"),
        quantity_axis(gettext_noop("Energy"), "kwh", locale, high=1.3 * max(energies) or None),
        Axis(categories=names),
        [Bars("", energies, styles=styles, labels=[label(*each) for each in enumerate(energies)])],
        _("The baseline and the best alternatives. All are compared further on.") if abridged else "",
        height_px=bars_height_px(len(bars)),
        key="energy",
    )


def _balance_chart(scope: Scope, measure: Measure) -> Chart:
    _, balances = scope.locale.gettext, list(accumulate(measure.cash_flow))
    stride = 1 if len(balances) <= 21 else 5
    return Chart(
        _("Savings to date, less the investment"),
        Axis(_("Year"), categories=["" if year % stride else str(year) for year in range(len(balances))]),
        Axis(scope.result.currency),
        [Bars("", balances, styles=[Style(GOOD if each >= 0 else BAD) for each in balances])],
        height_px=220,
        key="balance",
    )
