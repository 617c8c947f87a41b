"""The range of each saving, and the inputs that it depends on most."""

from collections.abc import Iterator

import numpy as np

from modeling.messages import gettext_noop, message
from reporting.blocks import Block, Notes, Paragraph
from reporting.charts import Axis, Bars, Chart, Line, Style, quantity_axis
from reporting.charts.labels import bars_height_px
from reporting.charts.palette import INK
from reporting.headline import Measure, yearly_range_kwh
from reporting.scope import Scope
from reporting.tables import Column

_CHARTED_SCENARIOS = 13


def blocks(scope: Scope) -> Iterator[Block]:
    _, result = scope.locale.gettext, scope.result
    measures: list[Measure] = [*scope.leading_option, *scope.alternatives]
    if not measures:
        return
    text = message(
        "Each range covers the speed models that the pumps' tests have not ruled out, and the tolerances of the "
        "curves, the static head and the flow. It is meant to hold the true saving with {confidence_pct} confidence.",
        confidence_pct=result.range_confidence_pct,
    )
    also = _("Where an input had to be assumed, its other possible values are in the range too.")
    yield Paragraph(f"{scope.say(text)} {also}")
    yield _range_chart(scope)
    explained = next((each for each in measures if each.sensitivity), None)
    if explained:
        yield _tornado(scope, explained)
        yield Notes(scope.notes([explained.measure_next]), "advice", _("What to measure next"))
    if scope.complete:
        yield scope.scenario_table(
            _("Saving over the period with one input at each end of its tolerance"),
            [Column(_("Uncertain input")), Column(_("Saving"), "kwh")],
            (
                (each, [bar.label.text(scope.locale), (bar.low_kwh, bar.high_kwh)])
                for each in measures
                for bar in each.sensitivity
            ),
        )


def _range_chart(scope: Scope) -> Chart:
    shown: list[Measure] = [*scope.leading(_CHARTED_SCENARIOS)[1:], *scope.leading_option]
    ranges = [yearly_range_kwh(each, scope.result) for each in shown]
    bars = Bars(
        "",
        [each.yearly_saving_kwh for each in shown],
        styles=[scope.style(each) for each in shown],
        ranges=ranges,
        labels=[
            f"{scope.figures.energy(each.yearly_saving_kwh)} ({scope.figures.span('kwh', ends)})"
            for each, ends in zip(shown, ranges, strict=True)
        ],
    )
    return Chart(
        scope.locale.gettext("Saving a year, with its range"),
        quantity_axis(gettext_noop("Saving a year"), "kwh", scope.locale, low=None),
        Axis(categories=[scope.name(each) for each in shown]),
        [bars],
        height_px=bars_height_px(len(shown)),
        key="ranges",
    )


def _tornado(scope: Scope, scenario: Measure) -> Chart:
    locale, inputs = scope.locale, scenario.sensitivity
    ends = np.sort([[each.low_kwh, each.high_kwh] for each in inputs]) * scope.result.demand.year_factor
    bars = Bars(
        "",
        ends[:, 1] - ends[:, 0],
        Style(scope.style(scenario).color),
        bases=ends[:, 0],
        labels=[scope.figures.span("kwh", (low, high), unit="") for low, high in ends],
    )
    estimate = Line("", [scenario.yearly_saving_kwh] * 2, [-0.5, len(inputs) - 0.5], Style(INK, "dash", width=1.2))
    return Chart(
        scope.say(message("What moves the saving: {scenario}", scenario=scope.name(scenario))),
        quantity_axis(gettext_noop("Saving a year"), "kwh", locale, low=None),
        Axis(categories=[each.label.text(locale) for each in inputs]),
        [bars, estimate],
        locale.gettext("Each bar moves one input across its tolerance. The dashed line is the estimate."),
        height_px=bars_height_px(len(inputs)),
        key="sensitivity",
    )
