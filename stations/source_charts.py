"""The chart and the headline figures of a demand profile, a log or a tariff."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from intake.language import Locale
from modeling.messages import gettext_noop
from reporting.charts import Axis, Chart, Line, page_chart, quantity_axis, series_style
from reporting.charts.palette import Style
from reporting.dates import period_text
from stations.models import Tariff
from stations.models.source import Source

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
    chart, quality = _chart(source, price_unit, locale), source.data_quality
    return {
        "figures": figures,
        "chart": chart and page_chart(chart, locale),
        "quality": quality,
        "period": quality and period_text(quality.start, quality.end, locale),
        "findings": [finding.note.text(locale) for finding in quality.findings] if quality else [],
    }


def _chart(source: Source, price_unit: str, locale: Locale) -> Chart | None:
    profile = source.profile
    if not profile:
        return None
    style, time = Style(series_style(0).color), Axis(kind="time")
    rows = source.quality["rows"] if source.quality else source.figures.get("hours", 0)
    caption = _("Each point is the mean of several readings.") if rows > len(profile.get("time", ())) > 0 else ""
    if "price" in profile:
        line = Line("", profile["time"], profile["price"], style)
        return Chart(_("Price over time"), time, Axis(f"{_('Price')}, {price_unit}"), [line], caption, height_px=300)
    flows = locale.shown("flow_m3h", np.array(profile["flow_m3h"]))
    flow_axis = quantity_axis(gettext_noop("Flow"), "flow_m3h", locale)
    if "hours" in profile:
        hours = quantity_axis(gettext_noop("Time at or above this flow"), "hours", locale)
        return Chart(_("Duration curve"), hours, flow_axis, [Line("", profile["hours"], flows, style)], height_px=300)
    if "power_kw" not in profile:
        return Chart(
            _("Flow over time"), time, flow_axis, [Line("", profile["time"], flows, style)], caption, height_px=300
        )
    lines = [
        Line(_("Flow"), profile["time"], flows, style),
        Line(_("Power"), profile["time"], profile["power_kw"], Style(series_style(1).color), right_axis=True),
    ]
    power_axis = quantity_axis(gettext_noop("Power"), "power_kw", locale)
    return Chart(_("Flow and power over time"), time, flow_axis, lines, caption, power_axis, height_px=320)
