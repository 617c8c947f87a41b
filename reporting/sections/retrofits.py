"""What the retrofit search found."""

from collections.abc import Iterator, Sequence
from textwrap import fill

from modeling.messages import message
from reporting.blocks import Block, Notes, Paragraph
from reporting.charts import Axis, Chart, Line, Points, Style, titled
from reporting.charts.labels import shortened
from reporting.charts.palette import ACCENT, OPTION_STYLE, RULE
from reporting.headline import yearly_range_kwh
from reporting.scope import Scope
from reporting.sections.scenarios import payback_columns
from reporting.tables import Cell, Column, Table
from study.result.retrofits import RetrofitOption

_PRINTED_OPTIONS = 15
_TITLE_CHARACTERS = 240
_PAYBACK_GUIDE_YEARS = 5


def blocks(scope: Scope) -> Iterator[Block]:
    options, _ = scope.result.retrofits, scope.locale.gettext
    if not options:
        return
    listed = [each for each in options if scope.complete or each.rank <= _PRINTED_OPTIONS or not each.measures]
    yield Paragraph(
        _(
            "Options are ranked by net present value (NPV). A combination is solved as a whole, so its saving is "
            "counted once. None meets less of the demand than the baseline."
        )
    )
    if scope.chosen_option:
        yield Paragraph(_("To see an option's regimes, dispatch table and limits, add it to the audit as a scenario."))
    worn = [each.unit for each in scope.result.surveys if each.overhaul]
    if worn and scope.document.retrofit and not scope.document.retrofit.given("overhaul"):
        unpriced = message(
            "An overhaul of {units} is not ranked, since it has no price. The site survey says what it would save.",
            units=scope.unit_list(worn),
        )
        yield Paragraph(scope.say(unpriced))
    yield _chart(scope, options)
    yield _table(scope, listed)
    ranks: dict[str, list[int]] = {}
    for option in listed:
        for text in scope.notes(note for note in option.warnings if note.decisive):
            ranks.setdefault(text, []).append(option.rank)
    warnings = [scope.say(message("No. {ranks}: {text}", ranks=held, text=text)) for text, held in ranks.items()]
    yield Notes(warnings, "warning")


def _title(scope: Scope, option: RetrofitOption) -> str:
    title = option.title.text(scope.locale)
    return title if scope.complete else shortened(scope.abridged(title), _TITLE_CHARACTERS)


def _chart(scope: Scope, options: Sequence[RetrofitOption]) -> Chart:
    _, figures, currency = scope.locale.gettext, scope.figures, scope.result.currency
    widest = max(each.investment for each in options) or 1.0
    tallest = max(abs(each.yearly_saving_cost) for each in options) or 1.0
    labelled: list[RetrofitOption] = []

    def label(option: RetrofitOption) -> str:
        """The rank, unless a better option's is written in the same place."""
        if option.rank > _PRINTED_OPTIONS or any(
            abs(option.investment - other.investment) < 0.03 * widest
            and abs(option.yearly_saving_cost - other.yearly_saving_cost) < 0.06 * tallest
            for other in labelled
        ):
            return ""
        labelled.append(option)
        return str(option.rank)

    def points(name: str, members: Sequence[RetrofitOption], style: Style) -> Points:
        hover = [
            f"{each.rank}. {fill(_title(scope, each), 60)}\n{_('NPV')}: {figures.money(each.npv)}" for each in members
        ]
        x, y = [each.investment for each in members], [each.yearly_saving_cost for each in members]
        return Points(name, x, y, style, labels=list(map(label, members)), hover=hover)

    groups = [
        points(_("Highest NPV"), options[:1], OPTION_STYLE),
        points(_("Pays off"), [each for each in options[1:] if each.npv > 0], Style(ACCENT)),
        points(_("Does not pay off"), [each for each in options[1:] if each.npv <= 0], Style(RULE, marker="x")),
    ]
    reach = min(widest, tallest * _PAYBACK_GUIDE_YEARS)
    guide = Line(_("Payback in five years"), [0, reach], [0, reach / _PAYBACK_GUIDE_YEARS], Style(RULE, "dot", width=1))
    return Chart(
        _("Investment against saving"),
        Axis(titled(_("Investment"), currency)),
        Axis(titled(_("Saving a year"), currency)),
        [guide, *(group for group in reversed(groups) if len(group.x))],
        _("Numbers are ranks in the table."),
        key="retrofits",
    )


def _table(scope: Scope, options: Sequence[RetrofitOption]) -> Table:
    _ = scope.locale.gettext
    columns = [
        Column(_("No."), "", decimals=0),
        Column(_("Measures")),
        scope.money_column(_("Investment"), decimals=0),
        Column(_("Saving a year"), "kwh"),
        Column(_("Saving range"), "kwh"),
        scope.money_column(_("Saving a year")),
        *payback_columns(scope),
        scope.money_column(_("NPV")),
    ]

    def row(option: RetrofitOption) -> list[Cell]:
        payback: list[Cell] = [option.payback_years, option.payback_range_years] if option.measures else ["—", "—"]
        return [
            option.rank,
            _title(scope, option),
            option.investment,
            option.yearly_saving_kwh,
            yearly_range_kwh(option, scope.result),
            option.yearly_saving_cost,
            *payback,
            option.npv,
        ]

    chosen = scope.result.recommendation.retrofit_rank
    return Table(
        _("Options by net present value"),
        columns,
        list(map(row, options)),
        _("The spreadsheet has the other options.") if len(options) < len(scope.result.retrofits) else "",
        marked=next((at for at, each in enumerate(options) if each.rank == chosen), None),
        option_ranks={at: each.rank for at, each in enumerate(options) if each.measures},
    )
