"""Plotly's own words and formats in the reader's language: its wheel ships English alone."""

from typing import Any

from languages.dates import month_name
from languages.locale import NO_BREAK_SPACE, Locale
from modeling.messages import gettext_noop

# Plotly's text, and ours in its place.
_WORDS = {
    "Download plot as a PNG": gettext_noop("Save as a picture"),
    "Zoom": gettext_noop("Zoom to a box"),
    "Pan": gettext_noop("Drag the chart"),
    "Zoom in": gettext_noop("Zoom in"),
    "Zoom out": gettext_noop("Zoom out"),
    "Reset axes": gettext_noop("Reset the view"),
    "Reset view": gettext_noop("Reset the view"),
    "Reset camera to default": gettext_noop("Reset the view"),
    "Turntable rotation": gettext_noop("Rotate"),
    "Double-click to zoom back out": gettext_noop("Double-click to zoom back out"),
    "Double-click on legend to isolate one trace": gettext_noop("Double-click an entry to show it alone"),
    "Taking snapshot - this may take a few seconds": gettext_noop("Saving the picture…"),
    "Capturing image - this may take a few seconds": gettext_noop("Saving the picture…"),
    "Snapshot succeeded": gettext_noop("The picture is saved"),
    "Image capture succeeded": gettext_noop("The picture is saved"),
}
_LEFT_OUT_BUTTONS = ["select2d", "lasso2d", "autoScale2d", "orbitRotation", "resetCameraLastSave3d"]


def plotly_config(locale: Locale) -> dict[str, Any]:
    months = [month_name(number, locale) for number in range(1, 13)]
    formats: dict[str, Any] = {"shortMonths": months, "months": months}
    if locale.language == "ru":
        formats |= {"decimal": ",", "thousands": NO_BREAK_SPACE, "dayMonth": "%d.%m", "dayMonthYear": "%d.%m.%Y"}
    dictionary = {theirs: locale.gettext(ours) for theirs, ours in _WORDS.items()}
    return {
        "locale": locale.language,
        "locales": {locale.language: {"dictionary": dictionary, "format": formats}},
        "responsive": True,
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": _LEFT_OUT_BUTTONS,
        "toImageButtonOptions": {"filename": "chart", "scale": 2},
    }
