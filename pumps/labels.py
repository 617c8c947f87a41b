"""A pump's fits and models in the reader's words."""

from collections.abc import Mapping
from typing import Any

from languages.locale import Locale
from modeling.messages import Message, gettext_noop, message
from modeling.pumps.curve import FitQuality
from modeling.speed_models import SPEED_MODELS

_QUANTITIES = {
    "head_m": gettext_noop("Head"),
    "efficiency_pct": gettext_noop("Efficiency"),
    "shaft_power_kw": gettext_noop("Shaft power"),
    "electrical_power_kw": gettext_noop("Electrical power"),
}
_METHODS = {
    "piecewise-linear": gettext_noop("{quantity}: straight lines between the points."),
    "power-law": gettext_noop("{quantity}: a power law, as in EPANET."),
    "counterpart": gettext_noop(
        "{quantity}: by a parabola in its counterpart, power or efficiency, which fits closer."
    ),
    "monotone-spline": gettext_noop("{quantity}: a spline through the points, as no polynomial keeps their shape."),
    "typical-shape": gettext_noop("{quantity}: a typical shape, with the one given point as its peak."),
    "polynomial": gettext_noop("{quantity}: a polynomial of degree {degree}, {error_pct} from the points."),
}


def fit_text(fit: FitQuality) -> Message:
    values = {"quantity": Message(_QUANTITIES[fit.quantity]), "degree": fit.degree}
    return Message(_METHODS[fit.method], values | {"error_pct": round(100 * fit.rms_error, 2)})


def parameters_text(model: Mapping[str, Any], locale: Locale) -> str:
    """`model` is written as in the audit file."""
    texts = []
    for parameter in SPEED_MODELS[model["name"]].parameters:
        if (value := model.get(parameter.key)) is None:
            continue
        label = locale.gettext(parameter.label)
        numbers = [locale.quantity(parameter.key, each) for each in (value if isinstance(value, list) else [value])]
        shown = message("{label}: {value}", label=label, value=" / ".join(numbers))
        texts.append(label if parameter.kind == "flag" else locale.render(shown))
    return "; ".join(texts)
