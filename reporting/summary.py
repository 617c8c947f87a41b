"""The result as plain text for a terminal."""

import textwrap

from languages.figures import TOTAL_DIGITS, Figures
from languages.locale import NO_BREAK_SPACE, Locale
from modeling.messages import message
from reporting.charts.labels import short_names, shortened
from reporting.conditions import conditions_text, rules_text
from reporting.headline import measure_figures, question_table, recommended, warning_texts
from reporting.tables import Cell, Column, Table
from study.result import AuditResult

_WIDTH = 110
_NAME_CHARACTERS = 32
_LISTED_OPTIONS = 5
_ANSWER_CHARACTERS = 70


def render_summary(result: AuditResult, locale: Locale) -> str:
    _, figures = locale.gettext, Figures(locale, result.currency)
    names = short_names((each.name for each in result.scenarios), _NAME_CHARACTERS)
    demand = message("Demand: {volume_m3} over {hours}.", volume_m3=result.demand.volume_m3, hours=result.demand.hours)
    parts = [f"{result.name}\n{locale.render(demand)}", _wrapped(result.recommendation.note.text(locale))]
    if measure := recommended(result):
        items = measure_figures(measure, result, locale)
        parts.append(
            "\n".join(f"  {each.label}: {each.amount}" + (f" ({each.note})" if each.note else "") for each in items)
        )
        parts += filter(None, [_wrapped(conditions_text(measure, locale))])
    for question in result.recommendation.questions:
        parts.append(_wrapped(question.question.text(locale)))
        if question.answers:
            table = question_table(question, locale, result.currency, lambda text: shortened(text, _ANSWER_CHARACTERS))
            parts.append(aligned(table, locale))
    tables = [_scenarios(result, locale, names), _retrofits(result, locale), _classic(result, locale)]
    parts += [aligned(table, locale) for table in tables if table.rows]
    if validation := result.validation:
        text = message(
            "Against the meter: {predicted} predicted, {metered} metered; NMBE {bias}, CV(RMSE) {scatter}.",
            predicted=figures.energy(validation.predicted_kwh),
            metered=figures.energy(validation.metered_kwh),
            bias=str(figures.amount("pct", validation.nmbe_pct, digits=2)),
            scatter=str(figures.amount("pct", validation.cv_rmse_pct, digits=2)),
        )
        parts.append(_wrapped(locale.render(text)))
    rules = {names[each.name]: rules_text(each, locale) for each in result.scenarios}
    lists = {
        _("Site survey"): [each.finding.text(locale) for each in result.surveys],
        _("The operator's rules"): [f"{name}: {text}" for name, text in rules.items() if text],
        _("Data and their quality"): [
            each.note.text(locale) for quality in result.data_quality for each in quality.findings
        ],
        _("Warnings"): [text for decisive in (True, False) for text in warning_texts(result, locale, names, decisive)],
    }
    parts += [bulleted(title, texts) for title, texts in lists.items() if texts]
    return "\n\n".join(parts).replace(NO_BREAK_SPACE, " ")


def bulleted(title: str, texts: list[str]) -> str:
    return "\n".join([title, *(_wrapped(text, "- ") for text in texts)]) if texts else ""


def _wrapped(text: str, bullet: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=bullet, subsequent_indent=" " * len(bullet))


def aligned(table: Table, locale: Locale) -> str:
    columns, rows = table.as_text(locale)
    grid = [[each.label for each in columns], [each.symbol(locale) for each in columns], *rows]
    widths = [max(map(len, cells)) for cells in zip(*grid, strict=True)]
    lines = [
        "  ".join(
            cell.rjust(width) if column.is_numeric else cell.ljust(width)
            for cell, width, column in zip(row, widths, columns, strict=True)
        ).rstrip()
        for row in grid
    ]
    return "\n".join([table.title, *lines[:2], "-" * max(map(len, lines)), *lines[2:]])


def _scenarios(result: AuditResult, locale: Locale, names: dict[str, str]) -> Table:
    _ = locale.gettext
    columns = [
        Column(_("Scenario")),
        Column(_("Energy"), "kwh", digits=TOTAL_DIGITS),
        Column(_("Cost"), "", result.currency, digits=TOTAL_DIGITS),
        Column(_("Unmet"), "m3"),
        Column(_("Saving"), "kwh"),
        Column(_("Saving range"), "kwh"),
        Column(_("Saving"), "pct", decimals=1),
        Column(_("Payback"), "", _("years"), decimals=1),
    ]
    rows: list[list[Cell]] = []
    for position, each in enumerate(result.scenarios):
        payback = _("no payback") if each.payback_years is None else each.payback_years
        saving: list[Cell] = [each.saving_kwh, each.saving_range_kwh, each.saving_pct, payback]
        totals: list[Cell] = [names[each.name], each.energy_kwh, each.cost, each.unmet_volume_m3 or None]
        rows.append(totals + (saving if position else [None] * len(saving)))
    return Table(_("Energy and cost over the period"), columns, rows)


def _retrofits(result: AuditResult, locale: Locale) -> Table:
    _ = locale.gettext
    columns = [
        Column(_("Measures")),
        Column(_("Investment"), "", result.currency, decimals=0),
        Column(_("Saving a year"), "", result.currency),
        Column(_("NPV"), "", result.currency),
    ]
    rows: list[list[Cell]] = [
        [f"{each.rank}. {shortened(each.title.text(locale), 70)}", each.investment, each.yearly_saving_cost, each.npv]
        for each in result.retrofits[:_LISTED_OPTIONS]
    ]
    return Table(_("Options by net present value"), columns, rows)


def _classic(result: AuditResult, locale: Locale) -> Table:
    _ = locale.gettext
    columns = [
        Column(_("Method")),
        Column(_("By the method"), "kwh"),
        Column(_("In detail"), "kwh"),
        Column(_("Deviation"), "pct", decimals=0),
    ]
    rows: list[list[Cell]] = [
        [each.title.text(locale), each.estimate_kwh, each.detailed_kwh, each.deviation_pct]
        for each in result.classic_estimates
    ]
    return Table(_("Classic estimates"), columns, rows)
