"""A chart is described once, and drawn by Plotly for a page and by matplotlib for the PDF."""

from reporting.charts.description import (
    AnyChart,
    Area,
    Axis,
    Bars,
    Branch,
    Chart,
    Detail,
    Line,
    Points,
    Sankey,
    SpaceLine,
    Surface,
    quantity_axis,
    titled,
)
from reporting.charts.palette import Style, scenario_style, series_style
from reporting.charts.plotly_figure import PageChart, page_chart, plotly_figure

__all__ = [
    "AnyChart",
    "Area",
    "Axis",
    "Bars",
    "Branch",
    "Chart",
    "Detail",
    "Line",
    "PageChart",
    "Points",
    "Sankey",
    "SpaceLine",
    "Style",
    "Surface",
    "page_chart",
    "plotly_figure",
    "quantity_axis",
    "scenario_style",
    "series_style",
    "titled",
]
