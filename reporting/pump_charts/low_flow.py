"""The head lines and the torque law of a low-flow pump."""

import numpy as np

from languages.locale import Locale
from modeling.messages import gettext_noop, message
from modeling.pumps.low_flow import TorqueLaw
from reporting.charts import Axis, Chart, Line, Points, Style, quantity_axis, series_style
from reporting.charts.palette import INK
from study.result.low_flow import LowFlowResult


def head_lines_chart(result: LowFlowResult, locale: Locale) -> Chart:
    series: list[Line | Points] = []
    for index, each in enumerate(result.series):
        name, style = locale.render(message("Series {series}", series=each.series)), series_style(index)
        flows = np.array([0, max(*each.flow_l_min, each.best_flow_l_min)])
        series.append(Line(name, flows, locale.shown("head_m", each.line_head_m - each.line_slope * flows), style))
        series.append(Points(name, each.flow_l_min, locale.shown("head_m", np.array(each.head_m)), style))
    flows, heads = np.transpose([(each.best_flow_l_min, each.best_head_m) for each in result.series])
    name = locale.gettext(gettext_noop("Best point"))
    series.append(Points(name, flows, locale.shown("head_m", heads), Style(INK, marker="star")))
    flow_axis = Axis(locale.gettext(gettext_noop("Pump flow, l/min")), low=0)
    return Chart(
        locale.gettext(gettext_noop("Head lines")),
        flow_axis,
        quantity_axis(gettext_noop("Head"), "head_m", locale),
        series,
    )


def torque_chart(result: LowFlowResult, locale: Locale) -> Chart:
    heads, torques = np.transpose([(each.shutoff_head_m, each.torque_nm) for each in result.series])
    name = locale.gettext(gettext_noop("Test readings"))
    series: list[Line | Points] = [Points(name, locale.shown("head_m", heads), torques, series_style(1))]
    if result.alpha is not None and result.beta is not None:
        even = np.linspace(heads.min() / 2, 1.1 * heads.max(), 40)
        series.insert(
            0, Line("M = α·H₀^β", locale.shown("head_m", even), TorqueLaw(result.alpha, result.beta).torque_nm(even))
        )
    return Chart(
        locale.gettext(gettext_noop("Torque against shut-off head")),
        quantity_axis(gettext_noop("Head at zero flow"), "head_m", locale),
        quantity_axis(gettext_noop("Torque"), "torque_nm", locale),
        series,
    )
