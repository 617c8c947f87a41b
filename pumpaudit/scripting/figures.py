"""The report's charts as Plotly figures."""

import html
from typing import TYPE_CHECKING

from languages.locale import Locale
from reporting.charts import Chart, Sankey, plotly_figure
from reporting.outline import build_report
from reporting.scope import Scope

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_TITLE_PX = 36


def report_charts(scope: Scope) -> dict[str, Chart | Sankey]:
    """By their keys, in the report's order."""
    report = build_report(scope)
    blocks = (block for section in (report.decision, *report.sections) for block in section.blocks)
    return {block.key: block for block in blocks if isinstance(block, Chart | Sankey)}


def as_figure(chart: Chart | Sankey, locale: Locale) -> "Figure":
    """With the title inside the figure; a page prints it above."""
    from plotly.graph_objects import Figure

    drawn = plotly_figure(chart, locale)
    layout = drawn["layout"] | {"template": "none", "title": {"text": html.escape(chart.title, quote=False)}}
    layout["height"] += _TITLE_PX
    layout["margin"] = layout["margin"] | {"t": layout["margin"]["t"] + _TITLE_PX}
    return Figure(drawn["data"], layout)
