"""The demand, and the quality of the files that it came from."""

from collections.abc import Iterator

import numpy as np

from languages.dates import period_text
from languages.figures import Amount
from modeling.messages import gettext_noop, message
from reporting.blocks import Block, Facts, Heading, KeyFigure, KeyFigures, Notes, Paragraph
from reporting.charts import Area, Chart, Line, quantity_axis
from reporting.scope import Scope
from reporting.tables import Column, Table


def quality_blocks(scope: Scope) -> Iterator[Block]:
    _, amount = scope.locale.gettext, scope.figures.amount
    for quality in scope.result.data_quality:
        yield Heading(quality.file)
        facts: list[tuple[str, Amount | str]] = [(_("Rows read"), amount("", quality.rows, digits=None))]
        if period := period_text(quality.start, quality.end, scope.locale):
            facts.append((_("Period"), period))
        if quality.step_minutes:
            facts.append((_("Time step"), amount("", quality.step_minutes, _("min"), digits=4)))
        yield Facts([*facts, (_("Time covered by readings"), amount("pct", quality.coverage_pct))])
        yield Notes(scope.notes(each.note for each in quality.findings), title=_("What was found, and done about it"))
        if not quality.findings:
            yield Paragraph(_("No gaps, stuck values, spikes or negative readings were found."))


def demand_blocks(scope: Scope) -> Iterator[Block]:
    locale, demand, amount = scope.locale, scope.result.demand, scope.figures.amount
    _ = locale.gettext
    extremes = scope.figures.span("m3h", (demand.min_flow_m3h, demand.max_flow_m3h))
    yield KeyFigures(
        [
            KeyFigure(_("Length of the period"), amount("hours", round(demand.hours, 1), digits=None)),
            KeyFigure(_("Volume demanded"), amount("m3", demand.volume_m3, digits=4)),
            KeyFigure(
                _("Mean demand"), amount("m3h", demand.mean_flow_m3h), scope.say(message("range {span}", span=extremes))
            ),
        ]
    )
    hours, flow = np.array(demand.duration_hours), locale.shown("m3h", np.array(demand.duration_flow_m3h))
    yield Chart(
        _("Duration curve of the demand"),
        quantity_axis(gettext_noop("Time"), "hours", locale, high=demand.hours),
        quantity_axis(gettext_noop("Demand flow"), "m3h", locale),
        [Area("", np.r_[hours[:1], hours, hours[-1:]], np.r_[0, flow, 0]), Line("", hours, flow)],
        _("For how many hours the demand is at or above each flow."),
        height_px=290,
        key="duration",
    )
    if scope.complete:
        columns = [Column(_("Time"), "hours", counted=True), Column(_("Demand flow"), "m3h")]
        points = list(zip(demand.duration_hours, demand.duration_flow_m3h, strict=True))
        yield Table(_("Duration curve of the demand"), columns, points)
