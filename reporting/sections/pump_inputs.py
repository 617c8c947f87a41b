"""Each pump as it was given, and as it was fitted."""

from collections.abc import Iterator, Mapping, Sequence

from intake.document.curves import POWER_KEYS, CurveSpec
from intake.document.pumps import PumpSpec
from intake.document.readings import READING_KEYS
from languages.figures import Amount
from modeling.messages import gettext_noop, message
from modeling.speed_models import SPEED_MODELS
from reporting.blocks import Block, Facts, Heading, Notes
from reporting.scope import Scope
from reporting.sections.remarks import paragraphs
from reporting.tables import Column, Table
from study.result.inputs import CurveFitResult, PumpResult

_PRINTED_POINTS = 14
READING_LABELS = {
    "flow_m3h": gettext_noop("Pump flow"),
    "head_m": gettext_noop("Head"),
    "efficiency_pct": gettext_noop("Efficiency"),
    "shaft_power_kw": gettext_noop("Shaft power"),
    "electrical_power_kw": gettext_noop("Electrical power"),
    "npshr_m": gettext_noop("NPSH required"),
    "speed_rpm": gettext_noop("Speed"),
    "frequency_hz": gettext_noop("Frequency"),
    "torque_nm": gettext_noop("Torque"),
    "pressure_rise_kpa": gettext_noop("Pressure rise"),
    "inlet_pressure_kpa": gettext_noop("Inlet pressure"),
    "outlet_pressure_kpa": gettext_noop("Outlet pressure"),
}
_SOURCES = {
    "curve": gettext_noop("data-sheet points"),
    "coefficients": gettext_noop("coefficients"),
    "nameplate": gettext_noop("the nameplate alone, as an estimate"),
    "tests": gettext_noop("test readings"),
}
_METHODS = {
    "polynomial": gettext_noop("polynomial"),
    "typical-shape": gettext_noop("typical shape"),
    "counterpart": gettext_noop("by a parabola in its counterpart, power or efficiency"),
    "monotone-spline": gettext_noop("monotone spline"),
    "piecewise-linear": gettext_noop("straight segments"),
    "power-law": gettext_noop("power law"),
}


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    for pump in scope.result.pumps:
        # A trimmed pump is derived from another, and has no entry of its own.
        spec = scope.document.pumps.get(pump.name)
        yield Heading(scope.say(message("Pump “{name}”", name=pump.name)))
        yield from paragraphs(spec.description if spec else "")
        yield Facts(list(_facts(scope, pump, spec)))
        yield Notes(scope.notes(pump.notes))
        if spec and spec.curve:
            yield from _curve_tables(scope, spec.curve)
        else:
            line = min(pump.lines, key=lambda each: abs(each.speed - 1))
            title = message("The curve that was used, at {speed_pct} of rated speed", speed_pct=100 * line.speed)
            lists = {key: values for key, values in line if key in READING_LABELS}
            yield _points_table(scope, scope.say(title), lists, limit=9, as_given=False)
        for series in spec.series if spec else []:
            title = message("Test readings: {name}", name=series.name) if series.name else message("Test readings")
            yield _points_table(
                scope, scope.say(title), {key: getattr(series, key) for key in series.given(*READING_KEYS)}
            )


def _facts(scope: Scope, pump: PumpResult, spec: PumpSpec | None) -> Iterator[tuple[str, Amount | str]]:
    _, figures = scope.locale.gettext, scope.figures
    if any(note.code == "curve_from_log" for note in pump.notes):
        yield _("Curve from"), _("a fit to the station's log")
    elif spec:
        yield _("Curve from"), _(_SOURCES[spec.source])
    if pump.rated_speed_rpm:
        yield _("Rated speed"), figures.amount("rpm", pump.rated_speed_rpm, digits=None)
    best = message(
        "{best_pct} at {flow_m3h} and {head_m}",
        best_pct=pump.best_efficiency_pct,
        flow_m3h=pump.best_flow_m3h,
        head_m=pump.best_head_m,
    )
    yield _("Best efficiency"), scope.say(best)
    yield _("Allowed flow at rated speed"), figures.span("m3h", (pump.min_flow_m3h, pump.max_flow_m3h))
    yield _("Allowed speed"), figures.span("pct", (100 * pump.min_speed, 100 * pump.max_speed))
    yield _("Speed model"), _model_text(scope, pump)
    for fit in pump.fits:
        yield (
            scope.say(message("{quantity}, as fitted", quantity=_(READING_LABELS[fit.quantity]))),
            _fit_text(scope, fit),
        )


def _model_text(scope: Scope, pump: PumpResult) -> str:
    locale, model = scope.locale, SPEED_MODELS[pump.speed_model["name"]]
    parts = [locale.gettext(model.label)]
    for parameter in model.parameters:
        value, label = pump.speed_model.get(parameter.key), locale.gettext(parameter.label)
        if value is True:
            parts.append(label)
        elif value is not None:
            numbers = (locale.quantity(parameter.key, each) for each in (value if isinstance(value, list) else [value]))
            parts.append(f"{label}: {' / '.join(numbers)}")
    return "; ".join(parts)


def _fit_text(scope: Scope, fit: CurveFitResult) -> str:
    method = scope.locale.gettext(_METHODS[fit.method])
    if fit.degree:
        method = scope.say(message("{method} of degree {degree}", method=method, degree=fit.degree))
    return scope.say(message("{method}, RMS error {error_pct}", method=method, error_pct=round(fit.rms_error_pct, 2)))


def _curve_tables(scope: Scope, curve: CurveSpec) -> Iterator[Table]:
    """A table for each list of flows."""
    tables: dict[str, dict[str, list[float]]] = {}
    for key in curve.given("head_m", *POWER_KEYS, "npshr_m"):
        flows = curve.flow_key(key)
        tables.setdefault(flows, {"flow_m3h": getattr(curve, flows)})[key] = getattr(curve, key)
    _ = scope.locale.gettext
    title = (
        _("Points as given; the efficiency includes the motor")
        if curve.efficiency_includes_motor
        else _("Points as given")
    )
    return (_points_table(scope, title, lists) for lists in tables.values())


def _points_table(
    scope: Scope,
    title: str,
    lists: Mapping[str, Sequence[float | None]],
    limit: int = _PRINTED_POINTS,
    as_given: bool = True,
) -> Table:
    rows = list(zip(*lists.values(), strict=True))
    kept = (
        rows
        if scope.complete or len(rows) <= limit
        else [rows[at * (len(rows) - 1) // (limit - 1)] for at in range(limit)]
    )
    abridged = message("Points shown: {shown} of {count}. The spreadsheet has all.", shown=len(kept), count=len(rows))
    columns = [
        Column(scope.locale.gettext(READING_LABELS[key]), key, digits=4 if as_given else 3, counted=True)
        for key in lists
    ]
    return Table(title, columns, kept, scope.say(abridged) if as_given and len(kept) < len(rows) else "")
