"""A chart as the JSON that plotly.js draws."""

import html
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from languages.locale import Locale
from reporting.charts.description import (
    AnyChart,
    Area,
    Axis,
    Bars,
    Chart,
    Grid,
    Line,
    Paging,
    Points,
    Sankey,
    Surface,
    Values,
)
from reporting.charts.labels import category_lines, shortened, upright_title
from reporting.charts.palette import ACCENT, GRID, INK, MUTED, RULE, SCALE, Style
from reporting.charts.plotly_config import plotly_config

Json = dict[str, Any]

_HOVER_NUMBER = ",.4~r"
_KEPT_DIGITS = 6
_HEADING_PX = 32


@dataclass(frozen=True)
class PageChart:
    """What the template `report/chart.html` places."""

    title: str
    caption: str
    height_px: int
    figure: Json
    key: str = ""
    paging: Paging | None = None


def page_chart(chart: AnyChart, locale: Locale) -> PageChart:
    figure = plotly_figure(chart, locale)
    if not isinstance(chart, Chart):
        return PageChart(chart.title, chart.caption, chart.height_px, figure)
    caption = f"{chart.caption} {chart.hint}".strip()
    return PageChart(chart.title, caption, figure["layout"]["height"], figure, chart.key, chart.paging)


def plotly_figure(chart: AnyChart, locale: Locale) -> Json:
    """`data`, `layout` and `config`, of plain JSON types."""
    if isinstance(chart, Chart):
        data, layout = _panels(chart) if chart.heading else _plane(chart)
    elif isinstance(chart, Sankey):
        data, layout = _sankey(chart)
    else:
        data, layout = _surface(chart)
    common = {
        "height": chart.height_px,
        "font": {"size": 13, "color": INK},
        "margin": {"l": 8, "r": 16, "t": 28, "b": 8},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "#fff", "font": {"color": INK}, "namelength": -1, "align": "left"},
        "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom", "tracegroupgap": 0},
    }
    return {"data": _merge_legend(data), "layout": common | layout, "config": plotly_config(locale)}


def _text(text: str) -> str:
    """Plotly reads a subset of HTML in every label."""
    return html.escape(text, quote=False).replace("\n", "<br>")


def _values(values: Values) -> list[Any]:
    array = np.asarray(values)
    if array.dtype.kind in "MU":
        return array.astype(str).tolist()
    array = array.astype(float)
    finite = np.isfinite(array)
    largest = np.abs(array[finite]).max(initial=0.0)
    if largest > 1e-12:
        array = array.round(max(0, _KEPT_DIGITS - math.floor(math.log10(largest))))
    return np.where(finite, array.astype(object), np.array(None)).tolist()


def _tint(color: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _named(name: str) -> Json:
    return {"name": _text(shortened(name)), "legendgroup": _text(name), "showlegend": bool(name)}


def _merge_legend(traces: list[Json]) -> list[Json]:
    seen = set()
    for trace in traces:
        if trace.get("showlegend"):
            trace["showlegend"] = trace["legendgroup"] not in seen
            seen.add(trace["legendgroup"])
    return traces


def _stroke(style: Style) -> Json:
    return {"color": style.color, "dash": style.dash, "width": style.width}


def _axis(axis: Axis, upright: bool = False) -> Json:
    drawn: Json = {
        "title": {"text": _text(axis.title), "font": {"color": MUTED, "size": 13}, "standoff": 10},
        "automargin": True,
        "gridcolor": GRID,
        "linecolor": RULE,
        "zerolinecolor": RULE,
    }
    if axis.categories:
        count = len(axis.categories)
        return drawn | {
            "tickvals": list(range(count)),
            "ticktext": [_text("\n".join(category_lines(each))) for each in axis.categories],
            "range": [count - 0.5, -0.5] if upright else [-0.5, count - 0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "ticklabelstandoff": 6,
        }
    if axis.kind == "time":
        return drawn | {"type": "date"} | ({"range": list(axis.span)} if axis.span else {})
    if axis.tick_step:
        drawn["dtick"] = axis.tick_step
    drawn |= {"type": axis.kind, "hoverformat": _HOVER_NUMBER, "separatethousands": True, "exponentformat": "none"}
    if axis.low is None and axis.high is None:
        return drawn
    if axis.low == 0 and axis.high is None:
        return drawn | {"rangemode": "tozero"}
    return drawn | {"range": [None if end is None else float(end) for end in (axis.low, axis.high)]}


def _plane(chart: Chart) -> tuple[list[Json], Json]:
    traces, notes = [], []
    for series in chart.series:
        if isinstance(series, Bars):
            traces.append(_bars(series, chart))
        elif isinstance(series, Area):
            traces.append(_area(series))
        elif isinstance(series, Grid):
            traces.append(_grid(series))
        else:
            trace = _line(series) if isinstance(series, Line) else _points(series)
            traces.append(trace | {"yaxis": "y2" if series.right_axis else "y"})
            if isinstance(series, Line) and series.label and len(series.x):
                notes.append(_line_label(series, traces[-1]))
    if any("customdata" in trace for trace in traces):
        # A line that runs through a point would take its click.
        traces = [trace if "customdata" in trace else trace | {"hoverinfo": "skip"} for trace in traces]
    layout: Json = {
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y, upright=True),
        "annotations": notes,
        "barmode": "overlay",
        "bargap": 0.3,
        "showlegend": len({each.name for each in chart.series} - {""}) > 1,
    }
    layout["yaxis"]["title"]["text"] = _text(upright_title(chart.y.title, chart.height_px))
    if chart.right:
        layout["yaxis2"] = _axis(chart.right) | {
            "overlaying": "y",
            "side": "right",
            "showgrid": False,
            "tickmode": "auto",
        }
    return traces, layout


def _panels(chart: Chart) -> tuple[list[Json], Json]:
    """One above another, with the x axis under the last."""
    traces: list[Json] = []
    layout: Json = _plane(chart)[1] | {"annotations": []}
    total = sum(each.height_px for each in chart.panels)
    top = total + _HEADING_PX
    for number, panel in enumerate(chart.panels, 1):
        own_traces, own = _plane(panel)
        suffix, low, high = str(number) if number > 1 else "", top - panel.height_px, top - _HEADING_PX
        traces += [trace | {"yaxis": f"y{suffix}"} for trace in own_traces]
        domain = [(low - _HEADING_PX) / (total - _HEADING_PX), (high - _HEADING_PX) / (total - _HEADING_PX)]
        layout[f"yaxis{suffix}"] = own["yaxis"] | {"domain": domain, "fixedrange": True}
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": domain[1], "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append(place | {"text": _text(panel.heading), "showarrow": False})
        layout["xaxis"]["anchor"], top = f"y{suffix}", low
    for trace in traces[1:]:
        trace |= {"showscale": False} if trace["type"] == "heatmap" else {}
    return traces, layout | {"height": total + _HEADING_PX}


def _grid(grid: Grid) -> Json:
    decimals = max(0, 2 - math.floor(math.log10(grid.highest)))
    return {
        "type": "heatmap",
        "x": _values(grid.x),
        "y": _values(grid.y),
        "z": _values(grid.z.round(decimals)),
        "zmin": 0,
        "zmax": float(grid.highest),
        "colorscale": [[at / (len(SCALE) - 1), color] for at, color in enumerate(SCALE)],
        "colorbar": {"title": {"text": _text(grid.name), "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hoverinfo": "x+y+z",
        "hoverongaps": False,
    }


def _scatter(series: Line | Points | Area) -> Json:
    return _named(series.name) | {"type": "scatter", "x": _values(series.x), "y": _values(series.y)}


def _line(line: Line) -> Json:
    return _scatter(line) | {
        "mode": "lines+markers" if line.markers else "lines",
        "line": _stroke(line.style),
        "marker": {"symbol": line.style.marker, "size": 7},
        "hoverinfo": "x+y+name" if line.name else "x+y",
    }


def _line_label(line: Line, trace: Json) -> Json:
    at_end = line.label_at == -1
    return {
        "x": trace["x"][line.label_at],
        "y": trace["y"][line.label_at],
        "yref": trace["yaxis"],
        "text": _text(line.label),
        "showarrow": False,
        "xanchor": "left" if at_end else "center",
        "yanchor": "middle" if at_end else "top" if line.label_below else "bottom",
        "font": {"size": 11, "color": line.style.color},
    }


def _points(points: Points) -> Json:
    trace = _scatter(points) | {
        "mode": "markers+text" if points.labels else "markers",
        "marker": {
            "color": points.style.color,
            "symbol": points.style.marker,
            "size": points.diameters_px().round(1).tolist(),
            "opacity": 0.9 if points.weights is None else 0.75,
            "line": {"color": "#fff", "width": 0.8},
        },
        "hoverinfo": "text" if points.hover else "x+y+name",
        "cliponaxis": False,
        "visible": "legendonly" if points.on_request else True,
    }
    if points.labels:
        trace |= {"text": list(map(_text, points.labels)), "textposition": "top center"}
    if points.hover:
        trace["hovertext"] = list(map(_text, points.hover))
    if points.details:
        # charts.js writes these into the page as text nodes, so they are not escaped here.
        trace["customdata"] = [vars(each) for each in points.details]
    return trace


def _area(area: Area) -> Json:
    fill = _tint(area.style.color, area.opacity)
    return _scatter(area) | {"mode": "none", "fill": "toself", "fillcolor": fill, "hoverinfo": "skip"}


def _bars(bars: Bars, chart: Chart) -> Json:
    flat = bool(chart.y.categories)
    along, across = ("x", "y") if flat else ("y", "x")
    values = _values(bars.values)
    trace = _named(bars.name) | {
        "type": "bar",
        "orientation": "h" if flat else "v",
        along: values,
        across: list(range(len(values))),
        "marker": {"color": [each.color for each in bars.styles] or bars.style.color},
        "hoverinfo": f"{along}+name" if bars.name else along,
    }
    if bars.bases is not None:
        trace["base"] = _values(bars.bases)
    if bars.labels:
        position = "none" if bars.ranges else "auto"
        trace |= {"text": list(map(_text, bars.labels)), "textposition": position, "hoverinfo": "text"}
        trace |= {"hovertext": trace["text"], "cliponaxis": False, "textangle": 0}
    if bars.ranges:
        low, high = np.asarray(bars.ranges, dtype=float).T
        middle = np.asarray(bars.values, dtype=float)
        whiskers = {"array": _values(high - middle), "arrayminus": _values(middle - low)}
        trace[f"error_{along}"] = whiskers | {"type": "data", "symmetric": False, "color": INK, "thickness": 1.2}
    return trace


def _sankey(chart: Sankey) -> tuple[list[Json], Json]:
    branches = chart.branches
    # Plotly orders nodes by size unless each is given its place.
    shares = np.array([each.value for each in branches]) / (sum(each.value for each in branches) or 1.0)
    slots = 0.35 * shares + 0.65 / max(len(branches), 1)
    centres = (slots.cumsum() - slots / 2).tolist()
    trace = {
        "type": "sankey",
        "arrangement": "fixed",
        "hoverinfo": "skip",
        "node": {
            "color": [INK, *(each.style.color for each in branches)],
            "x": [0.001, *[0.999] * len(branches)],
            "y": [0.5, *centres],
            "pad": 30,
            "thickness": 14,
            "line": {"width": 0},
        },
        "link": {
            "source": [0] * len(branches),
            "target": list(range(1, len(branches) + 1)),
            "value": [float(each.value) for each in branches],
            "color": [_tint(each.style.color, 0.25) for each in branches],
        },
    }
    # Plotly's own labels would lie on the bands.
    label = {"xref": "paper", "yref": "paper", "yanchor": "middle", "showarrow": False}
    notes = [
        label | {"text": _text(chart.source), "x": 0, "y": 0.5, "xanchor": "right", "align": "right", "xshift": -12}
    ]
    notes += [
        label | {"text": _text(each.label), "x": 1, "y": 1 - centre, "xanchor": "left", "align": "left", "xshift": 12}
        for each, centre in zip(branches, centres, strict=True)
    ]
    return [trace], {"annotations": notes, "margin": {"l": 135, "r": 205, "t": 16, "b": 12}}


def _surface(chart: Surface) -> tuple[list[Json], Json]:
    def grids(source: Any) -> Json:
        return {name: _values(getattr(source, name)) for name in "xyz"} | {"hoverinfo": "x+y+z"}

    colors = [[0, "#e4f2f7"], [1, ACCENT]]
    surface = grids(chart) | {"type": "surface", "colorscale": colors, "showscale": False, "opacity": 0.88}
    lines = [
        grids(each) | _named(each.name) | {"type": "scatter3d", "mode": "lines", "line": _stroke(each.style)}
        for each in chart.lines
    ]
    scene: Json = {
        f"{name}axis": {"title": {"text": _text(axis.title)}, "hoverformat": _HOVER_NUMBER, "exponentformat": "none"}
        for name, axis in zip("xyz", chart.axes, strict=True)
    }
    scene |= {"aspectmode": "cube", "camera": {"eye": {"x": 1.6, "y": -1.5, "z": 0.7}}}
    return [surface, *lines], {"scene": scene}
