"""A Sankey diagram in matplotlib."""

import numpy as np
from matplotlib.figure import Figure

from reporting.charts import Sankey
from reporting.charts.palette import INK

_LEFT, _RIGHT, _NODE_WIDTH = 0.2, 0.7, 0.012
_FLOW_HEIGHT = 0.56
# A branch's share of the height is at least this, for the two lines of its label.
_LABEL_HEIGHT = 0.125


def draw_sankey(figure: Figure, chart: Sankey) -> None:
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(1, 0))
    axes.set_axis_off()
    values = np.array([branch.value for branch in chart.branches])
    heights = _FLOW_HEIGHT * values / values.sum()
    slots = np.maximum(heights + 0.04, _LABEL_HEIGHT)
    heights, slots = heights / max(1, slots.sum()), slots / max(1, slots.sum())
    top = (1 - heights.sum()) / 2
    starts = top + heights.cumsum() - heights
    ends = (1 - slots.sum()) / 2 + slots.cumsum() - (slots + heights) / 2
    along = np.linspace(0, 1, 40)
    x, bend = _LEFT + (_RIGHT - _LEFT) * along, along**2 * (3 - 2 * along)
    for branch, start, end, height in zip(chart.branches, starts, ends, heights, strict=True):
        edge, color = start + (end - start) * bend, branch.style.color
        axes.fill_between(x, edge, edge + height, color=color, alpha=0.33, linewidth=0.3)
        axes.fill_between([_RIGHT, _RIGHT + _NODE_WIDTH], end, end + height, color=color, linewidth=0.3)
        axes.text(_RIGHT + 2 * _NODE_WIDTH, end + height / 2, branch.label, va="center")
    axes.fill_between([_LEFT - _NODE_WIDTH, _LEFT], top, 1 - top, color=INK, linewidth=0)
    axes.text(_LEFT - 2 * _NODE_WIDTH, 0.5, chart.source, ha="right", va="center")
