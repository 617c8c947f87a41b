import json
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest

from languages.locale import Locale
from reporting.charts import (
    Area,
    Axis,
    Bars,
    Branch,
    Chart,
    Line,
    Points,
    Sankey,
    SpaceLine,
    Style,
    Surface,
    plotly_figure,
    scenario_style,
)
from reporting.charts.contours import contour_lines
from reporting.charts.labels import short_names
from reporting.pdf.svg import chart_svg

NAME = "_<b>$x$"
X, Y = np.meshgrid(np.linspace(-2, 2, 81), np.linspace(-2, 2, 81))
PRINTABLE = {
    "lines": Chart(
        "",
        Axis("x", low=1),
        Axis("y"),
        [
            Area("", [1, 5, 5], [0, 0, 2]),
            Line(NAME, [1, 2, 3], np.array([1, np.nan, 2.5]), label="end"),
            Points("points", [2], [7], weights=[3], labels=["a"], right_axis=True),
        ],
        right=Axis("z"),
    ),
    "time": Chart("", Axis(kind="time"), Axis(NAME), [Line("", ["2024-01-01T00:00", "2024-01-02T12:00"], [1, None])]),
    "bars": Chart("", Axis(), Axis(categories=[NAME, "b"]), [Bars("", [1, -2], ranges=[(0, 2), (-3, -1)])]),
    "sankey": Sankey("", NAME, [Branch("a", 3, Style()), Branch("b", 1, Style())]),
}
SURFACE = Surface("", (Axis(NAME), Axis(), Axis()), X, Y, X * Y, [SpaceLine("a", [0, 1], [0, 1], [0, 1])])


@pytest.mark.parametrize("chart", [*PRINTABLE.values(), SURFACE], ids=[*PRINTABLE, "surface"])
def test_a_figure_is_plain_json_that_plotlys_own_schema_accepts(chart):
    text = json.dumps(plotly_figure(chart, Locale()), allow_nan=False)
    figure = json.loads(text)
    go.Figure(figure["data"], figure["layout"])
    assert "_&lt;b&gt;$x$" in text


@pytest.mark.parametrize("chart", PRINTABLE.values(), ids=PRINTABLE)
def test_text_in_the_svg_is_the_text_that_was_given(chart):
    assert NAME in set(ElementTree.fromstring(chart_svg(chart, Locale())).itertext())


def test_russian_ticks_have_a_decimal_comma():
    chart = Chart("", Axis(low=0, high=1), Axis(), [Line("", [0, 1], [0, 1])])
    assert "0,4" in set(ElementTree.fromstring(chart_svg(chart, Locale("ru"))).itertext())


def test_a_contour_of_a_cone_is_a_circle():
    (line,) = contour_lines("", X, Y, np.hypot(X, Y), {1.5: "1.5"}, Style())
    assert np.hypot(line.x, line.y) == pytest.approx(1.5, abs=1e-3)


def test_the_area_of_a_point_follows_its_weight():
    small, large = Points("", [0, 0], [0, 0], weights=[1000, 4000]).diameters_px()
    assert large == pytest.approx(2 * small)


def test_neighbouring_scenarios_differ_without_colour():
    styles = [scenario_style(position) for position in range(32)]
    assert len(set(styles)) == 32
    for one, other in zip(styles[1:], styles[2:], strict=False):
        assert one.dash != other.dash and one.marker != other.marker and one.hatch != other.hatch


def test_names_that_differ_only_in_the_middle_stay_distinct():
    short = short_names([f"{'a' * 90}{number}{'z' * 90}" for number in range(16)], 28).values()
    assert len(set(short)) == 16
    assert max(map(len, short)) <= 28
