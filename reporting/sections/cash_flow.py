"""What the investment returns, year by year."""

from collections.abc import Iterator
from itertools import accumulate

from modeling.messages import message
from reporting.blocks import Block
from reporting.charts import Axis, Chart, Line, titled
from reporting.headline import Measure
from reporting.scope import Scope
from reporting.tables import Column, Table

_CHARTED_SCENARIOS = 7


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    options = [each for each in scope.chosen_option if each.cash_flow]
    charted: list[Measure] = [*scope.leading(_CHARTED_SCENARIOS)[1:], *options]
    best_first: list[Measure] = [*options, *scope.alternatives]
    if not charted:
        return
    lines = [
        Line(
            scope.name(each), range(len(each.cash_flow)), list(accumulate(each.discounted_cash_flow)), scope.style(each)
        )
        for each in charted
    ]
    yield Chart(
        _("Cumulative discounted cash flow"),
        Axis(_("Year"), low=0, high=scope.document.economics.lifetime_years),
        Axis(titled(_("Against the baseline"), scope.result.currency)),
        lines,
        _("A line crosses zero at the discounted payback, and ends at the net present value."),
        height_px=340,
        key="cash_flow",
    )
    yield scope.scenario_table(
        _("Payback, simple and discounted"),
        [
            Column(label, "", _("years"), decimals=1, missing=_("no payback"))
            for label in (_("Payback"), _("Discounted payback"))
        ],
        ((each, [each.payback_years, each.discounted_payback_years]) for each in best_first),
    )
    yield from (_table(scope, each) for each in best_first[: None if scope.complete else 1])


def _table(scope: Scope, scenario: Measure) -> Table:
    _ = scope.locale.gettext
    labels = (_("Cash flow"), _("Cumulative"), _("Discounted"), _("Cumulative discounted"))
    plain, discounted = scenario.cash_flow, scenario.discounted_cash_flow
    return Table(
        scope.say(message("Cash flow: {scenario}", scenario=scope.name(scenario))),
        [Column(_("Year"), "", decimals=0), *map(scope.money_column, labels)],
        list(zip(range(len(plain)), plain, accumulate(plain), discounted, accumulate(discounted), strict=True)),
    )
