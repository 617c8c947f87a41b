"""Lines, points, bars and areas in matplotlib."""

import math
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from languages.locale import Locale
from reporting.charts import Area, Axis, Bars, Chart, Line, Points
from reporting.charts.description import Grid, Values
from reporting.charts.labels import shortened, upright_title
from reporting.charts.palette import INK, RULE, SCALE
from reporting.pdf.axes import style_axis
from reporting.pdf.column_widths import PAGE_WIDTH_PT
from reporting.pdf.fonts import text_width

PT_PER_PX = 0.6
_DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "triangle-up": "^",
    "triangle-down": "v",
    "cross": "P",
    "x": "X",
    "star": "*",
}
_BAR_THICKNESS = 0.62
_FONT_PT = 7.4
_LINE_PT = 11.5
_LABEL_PT = 6.4


def draw_plane(figure: Figure, chart: Chart, locale: Locale) -> None:
    axes = figure.add_axes((0, 0, 1, 1))
    right = axes.twinx() if chart.right else axes
    _place(figure, axes, right, chart, draw_legend(figure, draw_series(axes, right, chart, locale)))


def draw_series(axes: Axes, right: Axes, chart: Chart, locale: Locale) -> dict[str, Artist]:
    """With their axes. Returns the entries of the legend."""
    legend: dict[str, Artist] = {}
    for layer, series in enumerate(chart.series, 2):
        if isinstance(series, Grid):
            _grid(axes, series, chart)
            continue
        if isinstance(series, Bars):
            handle = _bars(axes, series, chart)
        elif isinstance(series, Area):
            handle = axes.fill(*_xy(series, chart), color=series.style.color, alpha=series.opacity, linewidth=0)[0]
        elif isinstance(series, Line):
            handle = _line(right if series.right_axis else axes, series, chart, layer)
        elif not series.on_request:
            handle = _points(right if series.right_axis else axes, series, chart, layer)
        else:
            continue
        if series.name:
            legend.setdefault(series.name, handle)
    style_axis(axes, "x", chart.x, locale)
    style_axis(axes, "y", chart.y, locale)
    axes.set_ylabel(upright_title(chart.y.title, chart.height_px))
    if chart.right:
        style_axis(right, "y", chart.right, locale)
        right.grid(False)
    _zero_line(axes, chart)
    return legend


def _numbers(values: Values, axis: Axis) -> np.ndarray:
    return np.asarray(values, dtype="datetime64[s]" if axis.kind == "time" else float)


def _xy(series: Line | Points | Area, chart: Chart) -> tuple[np.ndarray, np.ndarray]:
    return _numbers(series.x, chart.x), _numbers(series.y, chart.y)


def _grid(axes: Axes, grid: Grid, chart: Chart) -> None:
    x = _numbers(grid.x, chart.x)
    x = dates.date2num(x) if chart.x.kind == "time" else x
    look: dict[str, Any] = {"cmap": LinearSegmentedColormap.from_list("", SCALE), "vmin": 0, "vmax": grid.highest}
    # Each cell gets many pixels, since PDF readers blur a small picture as they enlarge it.
    cells = grid.z.repeat(math.ceil(480 / grid.z.shape[0]), axis=0).repeat(math.ceil(1400 / grid.z.shape[1]), axis=1)
    extent = (x[0], x[-1], grid.y[0], grid.y[-1])
    axes.imshow(cells, extent=extent, origin="lower", aspect="auto", interpolation="none", zorder=2, **look)


def _line(axes: Axes, line: Line, chart: Chart, layer: int) -> Artist:
    (x, y), style = _xy(line, chart), line.style
    look: dict[str, Any] = {"color": style.color, "linestyle": _DASHES[style.dash], "linewidth": 0.7 * style.width}
    (drawn,) = axes.plot(
        x, y, marker=_MARKERS[style.marker] if line.markers else "", markersize=4, zorder=layer, **look
    )
    if line.label and len(x):
        place: dict[str, Any] = {"xytext": (3, 0), "va": "center"}
        if line.label_at != -1:
            place = {"xytext": (0, -8 if line.label_below else 2), "ha": "center"}
        at = (x[line.label_at], y[line.label_at])
        axes.annotate(
            line.label, at, textcoords="offset points", fontsize=_LABEL_PT, color=style.color, zorder=layer, **place
        )
    return drawn


def _points(axes: Axes, points: Points, chart: Chart, layer: int) -> Artist:
    (x, y), style = _xy(points, chart), points.style
    marker = _MARKERS[style.marker]
    # matplotlib's star is much smaller than its other markers.
    areas = (PT_PER_PX * points.diameters_px()) ** 2 * (4 if style.marker == "star" else 1)
    axes.scatter(x, y, areas, style.color, marker=marker, alpha=0.8, edgecolors="white", linewidths=0.4, zorder=layer)
    for label, at in zip(points.labels, zip(x, y, strict=True), strict=False):
        axes.annotate(label, at, (0, 5), textcoords="offset points", ha="center", fontsize=_LABEL_PT, zorder=layer)
    return Line2D([], [], color=style.color, marker=marker, markersize=5, linestyle="")


def _bars(axes: Axes, bars: Bars, chart: Chart) -> Artist:
    values = np.asarray(bars.values, dtype=float)
    places = np.arange(len(values))
    bases = np.zeros(len(values)) if bars.bases is None else np.asarray(bars.bases, dtype=float)
    styles = bars.styles or [bars.style] * len(values)
    look: dict[str, Any] = {
        "color": [each.color for each in styles],
        "hatch": [each.hatch * 2 for each in styles],
        "edgecolor": "#ffffff70",
        "linewidth": 0,
    }
    flat = bool(chart.y.categories)
    drawn = (axes.barh if flat else axes.bar)(places, values, _BAR_THICKNESS, bases, **look)
    if bars.bases is not None or values.min() < 0:
        axes.use_sticky_edges = False
        axes.margins(0.3 if bars.labels and not bars.ranges else 0.05)
    if bars.ranges:
        low, high = np.asarray(bars.ranges).T
        (axes.hlines if flat else axes.vlines)(places, low, high, INK, linewidth=1, zorder=3)
        ends = (np.r_[low, high], np.tile(places, 2))
        axes.plot(*(ends if flat else ends[::-1]), "|" if flat else "_", color=INK, markersize=6, zorder=3)
    elif bars.labels:
        axes.bar_label(drawn, list(bars.labels), padding=4, fontsize=_LABEL_PT + 0.6)
    return Patch(facecolor=bars.style.color, hatch=bars.style.hatch * 2, edgecolor="white")


def _zero_line(axes: Axes, chart: Chart) -> None:
    for axis, limits, draw in ((chart.x, axes.get_xlim(), axes.axvline), (chart.y, axes.get_ylim(), axes.axhline)):
        if not axis.categories and limits[0] < 0 < limits[1]:
            draw(0, color=RULE, linewidth=0.7, zorder=1)


def draw_legend(figure: Figure, entries: dict[str, Artist]) -> float:
    """Draws the legend along the bottom, and returns its height in points."""
    if len(entries) < 2:
        return 0.0
    labels = [shortened(name) for name in entries]
    columns = max(1, int(PAGE_WIDTH_PT / (_FONT_PT * (max(map(text_width, labels)) + 4.6))))
    spacing: dict[str, Any] = {"borderaxespad": 0, "borderpad": 0.2, "columnspacing": 1.4, "handlelength": 2.4}
    figure.legend(entries.values(), labels, loc="lower center", ncols=columns, frameon=False, **spacing)
    return _LINE_PT * math.ceil(len(labels) / columns) + 4


def side_pt(owner: Axes) -> float:
    """The room that the labels and the title of a vertical axis need."""
    lines = [line for label in owner.get_yticklabels() for line in label.get_text().split("\n")]
    return _FONT_PT * max(map(text_width, lines), default=0) + 9 + _LINE_PT * len(owner.get_ylabel().splitlines()) + 3


def foot_pt(axes: Axes, chart: Chart) -> float:
    """The room that the labels and the title of the horizontal axis need."""
    tick_lines = max((label.get_text().count("\n") for label in axes.get_xticklabels()), default=0) + 1
    return 6 + _LINE_PT * (tick_lines + bool(chart.x.title))


def _place(figure: Figure, axes: Axes, right: Axes, chart: Chart, legend_pt: float) -> None:
    """Margins from the widths of the labels; matplotlib's own layout would draw the chart twice."""
    left, bottom = side_pt(axes), legend_pt + foot_pt(axes, chart)
    width = PAGE_WIDTH_PT - left - (side_pt(right) if chart.right else 24)
    height = PT_PER_PX * chart.height_px + max(0.0, legend_pt - 2 * _LINE_PT)
    figure.set_figheight(height / figure.dpi)
    for each in figure.axes:
        each.set_position(
            (left / PAGE_WIDTH_PT, bottom / height, width / PAGE_WIDTH_PT, (height - bottom - 6) / height)
        )
