"""A pump's characteristic field: head curves by speed, efficiency contours and flow limits."""

from collections.abc import Sequence

import numpy as np

from languages.locale import Locale
from modeling.messages import gettext_noop, message
from reporting.charts.contours import contour_lines
from reporting.charts.description import Area, Chart, Line, Series, quantity_axis
from reporting.charts.labels import shortened
from reporting.charts.palette import ACCENT, GOOD, INK, MUTED, Style
from study.result.inputs import PumpResult

_TITLE_CHARACTERS = 120
_MOST_SPEED_LABELS = 7
_CONTOUR_DROPS_PCT = (2, 6, 12, 22, 37)


def field_chart(
    pump: PumpResult, locale: Locale, over: Sequence[Series] = (), under: Sequence[Series] = (), caption: str = ""
) -> Chart:
    """`over` and `under` are further series, in the reader's units, such as operating points and zones."""
    flow = locale.shown("flow_m3h", np.array([line.flow_m3h for line in pump.lines]))
    head = locale.shown("head_m", np.array([line.head_m for line in pump.lines]))
    efficiency = np.array([line.efficiency_pct for line in pump.lines])
    levels = {
        float(level): locale.number(level)
        for drop in _CONTOUR_DROPS_PCT
        if (level := round(pump.best_efficiency_pct - drop)) > 0
    }
    contours = contour_lines(
        locale.gettext(gettext_noop("Efficiency, %")), flow, head, efficiency, levels, Style(GOOD, "dot", width=1)
    )
    return Chart(
        title=locale.render(message("Characteristic field: {pump}", pump=shortened(pump.name, _TITLE_CHARACTERS))),
        x=quantity_axis(gettext_noop("Pump flow"), "flow_m3h", locale, high=1.1 * float(flow.max())),
        y=quantity_axis(gettext_noop("Head"), "head_m", locale, high=1.12 * float(head.max())),
        series=[_allowed_area(pump, locale), *under, *contours, *_speed_curves(pump, flow, head, locale), *over],
        caption=caption,
        height_px=480,
    )


def _speed_curves(pump: PumpResult, flow: np.ndarray, head: np.ndarray, locale: Locale) -> list[Line]:
    name = locale.gettext(gettext_noop("Head by speed"))
    fastest_first = sorted(range(len(pump.lines)), key=lambda index: -pump.lines[index].speed)
    stride = -(-len(fastest_first) // _MOST_SPEED_LABELS)
    return [
        Line(
            name,
            flow[index],
            head[index],
            Style(MUTED, width=1) if position else Style(INK, width=1.8),
            label=locale.quantity("speed_pct", 100 * pump.lines[index].speed, decimals=0),
        )
        for position, index in enumerate(fastest_first[::stride])
    ]


def _allowed_area(pump: PumpResult, locale: Locale) -> Area:
    """Up the least-flow edge, along the fastest curve, down the most-flow edge and back along the slowest."""
    least, most = (np.array([edge.flow_m3h, edge.head_m]) for edge in (pump.min_flow_edge, pump.max_flow_edge))

    def between_edges(speed: float, end: int) -> np.ndarray:
        line = min(pump.lines, key=lambda each: abs(each.speed - speed))
        points = np.array([line.flow_m3h, line.head_m])
        return points[:, (points[0] > least[0, end]) & (points[0] < most[0, end])]

    top, bottom = between_edges(pump.max_speed, -1), between_edges(pump.min_speed, 0)
    flow, head = np.hstack([least, top, most[:, ::-1], bottom[:, ::-1]])
    name = locale.gettext(gettext_noop("Operating field"))
    return Area(name, locale.shown("flow_m3h", flow), locale.shown("head_m", head), Style(ACCENT), opacity=0.09)
