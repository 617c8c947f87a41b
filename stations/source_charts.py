"""The chart and the headline figures of a demand profile, a log or a tariff."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from languages.dates import period_text
from languages.locale import Locale
from modeling.messages import gettext_noop
from reporting.charts import Area, Axis, Chart, Line, page_chart, quantity_axis, series_style
from reporting.charts.palette import Style
from stations.models import Tariff
from stations.models.source import Source

_HEIGHT_PX = 320
_MAIN, _SECOND = Style(series_style(0).color), Style(series_style(1).color)
_FIGURES = {
    "hours": gettext_noop("Period"),
    "volume_m3": gettext_noop("Volume"),
    "energy_kwh": gettext_noop("Energy"),
    "min_flow_m3h": gettext_noop("Least flow"),
    "mean_flow_m3h": gettext_noop("Mean flow"),
    "max_flow_m3h": gettext_noop("Peak flow"),
    "min_price": gettext_noop("Lowest price"),
    "mean_price": gettext_noop("Mean price"),
    "max_price": gettext_noop("Highest price"),
}


def source_details(source: Source, locale: Locale) -> dict[str, Any]:
    """What `stations/data/overview.html` shows."""
    price_unit = _("%(currency)s/kWh") % {"currency": source.currency or "¤"} if isinstance(source, Tariff) else ""
    figures = {
        locale.gettext(label): f"{locale.number(value, 4)} {price_unit}"
        if "price" in key
        else locale.quantity(key, value)
        for key, label in _FIGURES.items()
        if (value := source.figures.get(key)) is not None
    }
    if isinstance(source, Tariff) and source.kind == "flat":
        figures = {_("Price"): next(iter(figures.values()))}
    chart, quality = _chart(source.profile, price_unit, locale), source.data_quality
    notes = [finding.note for finding in quality.findings] if quality else []
    return {
        "figures": figures,
        "chart": chart and page_chart(chart, locale),
        "quality": quality,
        "period": quality and period_text(quality.start, quality.end, locale),
        "findings": [note.text(locale) for note in notes if not note.decisive],
        "doubts": [note.text(locale) for note in notes if note.decisive],
    }


def _chart(profile: dict[str, Any], price_unit: str, locale: Locale) -> Chart | None:
    time, flow = Axis(kind="time"), quantity_axis(gettext_noop("Flow"), "flow_m3h", locale)
    if "price" in profile:
        price = Axis(f"{_('Price')}, {price_unit}")
        return Chart(_("Price over time"), time, price, _with_range(profile, "price", locale), height_px=_HEIGHT_PX)
    if "hours" in profile:
        hours = quantity_axis(gettext_noop("Time at or above this flow"), "hours", locale)
        line = Line("", profile["hours"], locale.shown("flow_m3h", np.array(profile["flow_m3h"])), _MAIN)
        return Chart(_("Duration curve"), hours, flow, [line], height_px=_HEIGHT_PX)
    if "power_kw" in profile:
        lines = [
            Line(_("Flow"), profile["time"], locale.shown("flow_m3h", np.array(profile["flow_m3h"])), _MAIN),
            Line(_("Power"), profile["time"], profile["power_kw"], _SECOND, right_axis=True),
        ]
        power = quantity_axis(gettext_noop("Power"), "power_kw", locale)
        return Chart(_("Flow and power over time"), time, flow, lines, right=power, height_px=_HEIGHT_PX)
    if "flow_m3h" in profile:
        return Chart(_("Flow over time"), time, flow, _with_range(profile, "flow_m3h", locale), height_px=_HEIGHT_PX)
    return None


def _with_range(profile: dict[str, Any], key: str, locale: Locale) -> list[Area | Line]:
    times, means = profile["time"], locale.shown(key, np.array(profile[key]))
    if "low" not in profile:
        return [Line("", times, means, _MAIN)]
    outline = locale.shown(key, np.array(profile["low"] + profile["high"][::-1]))
    return [
        Area(_("Lowest to highest"), times + times[::-1], outline, _MAIN, 0.2),
        Line(_("Mean"), times, means, _MAIN),
    ]
