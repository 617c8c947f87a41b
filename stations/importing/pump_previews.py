"""What the importer shows of pumps before they are saved."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from intake.document.fluid import FluidSpec
from intake.document.pumps import PumpSpec
from languages.locale import Locale
from modeling.messages import InputError, gettext_noop
from modeling.pumps.curve import Curve
from reporting.charts import Chart, Line, Points, page_chart, quantity_axis, series_style
from study.builders.pumps import build_pump

_DRAWN_PUMPS = 6


@dataclass(frozen=True)
class PumpPreview:
    """`key` is the pump's name in the file. It has either a fitted `curve` or a `problem`."""

    key: str
    name: str
    block: dict[str, Any]
    curve: Curve | None = None
    problem: str = ""

    @property
    def best_point(self) -> dict[str, float] | None:
        if self.curve is None:
            return None
        flow = self.curve.best_flow
        return {"flow": flow, "head": float(self.curve.head(flow)), "efficiency": 100 * self.curve.best_efficiency}


def preview_pump(key: str, name: str, block: dict[str, Any], locale: Locale) -> PumpPreview:
    try:
        return PumpPreview(key, name, block, build_pump(name, PumpSpec.parse(block), FluidSpec.parse({})).pump.curve)
    except InputError as error:
        return PumpPreview(key, name, block, problem=locale.render(error.problems[0].message))


def pumps_chart(pumps: list[PumpPreview], locale: Locale) -> Any:
    series: list[Line | Points] = []
    for position, pump in enumerate(pumps[:_DRAWN_PUMPS]):
        if pump.curve is not None:
            flows = np.linspace(0, max(pump.block["curve"]["flow_m3h"]), 60)
            line = {"flow_m3h": flows, "head_m": pump.curve.head(flows)}
            series.append(Line(pump.name, *_shown(line, locale), series_style(position)))
        series.append(Points(pump.name, *_shown(pump.block["curve"], locale), series_style(position)))
    caption = _("The first %(count)d pumps are drawn.") % {"count": _DRAWN_PUMPS} if len(pumps) > _DRAWN_PUMPS else ""
    return _head_chart(_("Points and fitted curves"), series, caption, locale)


def tests_chart(readings: Mapping[str, Any], locale: Locale) -> Any:
    return _head_chart(_("Test points"), [Points("", *_shown(readings, locale), series_style(0))], "", locale)


def _shown(points: Mapping[str, Any], locale: Locale) -> tuple[Any, Any]:
    return locale.shown("flow_m3h", np.array(points["flow_m3h"])), locale.shown("head_m", np.array(points["head_m"]))


def _head_chart(title: str, series: Any, caption: str, locale: Locale) -> Any:
    flow, head = (
        quantity_axis(gettext_noop("Flow"), "flow_m3h", locale),
        quantity_axis(gettext_noop("Head"), "head_m", locale),
    )
    return page_chart(Chart(title, flow, head, series, caption), locale)
