"""The site survey: each unit's readings, its condition, and what it wastes against the best available."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from intake.document.station import UnitSpec
from intake.document.unit_readings import DRAWDOWN_KEYS, UNIT_READING_KEYS, UnitReadingsSpec
from languages.locale import Locale
from modeling.messages import gettext_noop, message
from modeling.survey.achievable import PUMP_TYPES
from reporting.blocks import Block, Notes, Paragraph
from reporting.charts import Axis, Bars, Chart, Line, Points, Style, quantity_axis, titled
from reporting.charts.labels import bars_height_px, short_names, shortened
from reporting.charts.palette import RULE, series_style
from reporting.scope import Scope
from reporting.sections.pump_inputs import READING_LABELS
from reporting.tables import Cell, Column, Table
from study.result.surveys import Gap, SurveyReading, UnitSurvey

CAUSES = {
    "valve": (gettext_noop("Valve"), Style("#b0261d")),
    "duty_point": (gettext_noop("Wrong duty point"), Style("#d9730d", hatch="/")),
    "wear": (gettext_noop("Wear"), Style("#8456b3", hatch="x")),
    "pump_design": (gettext_noop("Pump design"), Style("#0b6b8a", hatch=".")),
    "motor": (gettext_noop("Motor"), Style("#a08a5b", hatch="\\")),
    "transmission": (gettext_noop("Transmission"), Style("#6e5a50", hatch="-")),
}
RATINGS = {
    "good": gettext_noop("good"),
    "acceptable": gettext_noop("acceptable"),
    "unsatisfactory": gettext_noop("unsatisfactory"),
}
FLOW_SOURCES = {
    "meter": gettext_noop("meter"),
    "drawdown": gettext_noop("drawdown"),
    "valve": gettext_noop("valve's Kv"),
    "curve": gettext_noop("curve"),
}
POWER_SOURCES = {
    "meter": gettext_noop("meter"),
    "power-factor": gettext_noop("amps and cos φ"),
    "amps": gettext_noop("amps"),
    "shaft": gettext_noop("shaft"),
    "efficiency": gettext_noop("given efficiency"),
}
_LABELS = READING_LABELS | {
    "voltage_v": gettext_noop("Voltage"),
    "current_a": gettext_noop("Line current"),
    "power_factor": gettext_noop("Power factor"),
    "valve_pressure_kpa": gettext_noop("Pressure behind the valve"),
    "valve_kv": gettext_noop("Valve's Kv"),
    "time_share_pct": gettext_noop("Share of the running time"),
    "fall_m": gettext_noop("Fall of the level"),
    "fall_seconds": gettext_noop("Time to fall"),
    "rise_m": gettext_noop("Rise of the level"),
    "rise_seconds": gettext_noop("Time to rise"),
}
_NAME_CHARACTERS = 28
_PRINTED_READINGS = 12
_NAMED_ON_PAGE_ONE = 3


@dataclass(frozen=True)
class SurveyScope:
    """What the section draws on, in a full audit and in a first assessment alike."""

    surveys: Sequence[UnitSurvey]
    units: Sequence[UnitSpec]
    locale: Locale
    currency: str
    complete: bool = False

    @classmethod
    def of(cls, scope: Scope) -> "SurveyScope":
        result = scope.result
        return cls(result.surveys, scope.document.station.units, scope.locale, result.currency, scope.complete)

    def name(self, unit: str) -> str:
        return unit if self.complete else short_names((each.name for each in self.units), _NAME_CHARACTERS)[unit]

    @property
    def gaps(self) -> dict[str, Gap]:
        return {self.name(each.unit): each.gap for each in self.surveys if each.gap}

    @property
    def is_priced(self) -> bool:
        return all(gap.yearly_cost is not None for gap in self.gaps.values())


def blocks(scope: Scope) -> Iterator[Block]:
    if scope.result.surveys:
        survey = SurveyScope.of(scope)
        yield from condition_blocks(survey)
        yield from gap_blocks(survey)
        yield from reading_blocks(survey)


def worn_units(surveys: Sequence[UnitSurvey], locale: Locale, beside_a_saving: bool = False) -> Notes:
    """For page one, the costliest first."""
    worn = sorted((each for each in surveys if each.is_worn), key=lambda each: -_saving(each))
    items = [shortened(each.finding.text(locale), 400) for each in worn[:_NAMED_ON_PAGE_ONE]]
    if others := [each.unit for each in worn[_NAMED_ON_PAGE_ONE:]]:
        items.append(shortened(locale.render(message("Also worn: {units}.", units=others)), 400))
    if beside_a_saving and any(_saving(each) > 0 for each in worn):
        items[-1] += " " + locale.gettext("An overhaul's saving does not come on top of the one above.")
    return Notes(items, "advice", locale.gettext("Found in the site survey"))


def _saving(survey: UnitSurvey) -> float:
    return survey.overhaul.yearly_saving_kwh if survey.overhaul else 0.0


def condition_blocks(scope: SurveyScope) -> Iterator[Block]:
    yield Notes([each.finding.text(scope.locale) for each in scope.surveys])
    yield condition_table(scope)


def condition_table(scope: SurveyScope) -> Table:
    _ = scope.locale.gettext
    columns = [
        Column(_("Pump unit")),
        Column(_("Type of pump")),
        Column(_("Head factor"), "", decimals=2),
        Column(_("Wear factor"), "", decimals=2),
        Column(_("Pump efficiency"), "pct", decimals=1),
        Column(_("Best available"), "pct", decimals=1),
        Column("Ph5", "", decimals=3),
        Column(_("Rating")),
    ]
    rows: list[list[Cell]] = [
        [
            scope.name(each.unit),
            _(PUMP_TYPES[each.pump_type].label),
            each.head_factor if each.head_is_measured or each.head_factor != 1 else None,
            each.wear_factor if each.wear_is_measured or each.wear_factor != 1 else None,
            each.pump_efficiency_pct,
            each.achievable_efficiency_pct,
            each.ph5,
            each.ph5_rating and _(RATINGS[each.ph5_rating]),
        ]
        for each in scope.surveys
    ]
    caption = _(
        "The head factor is the unit's head over the data sheet's, and the wear factor the data sheet's power over the "
        "unit's. Ph5 is kWh for each m³ and 100 m of the pump's own head, rated by the limits of the ECAM benchmark."
    )
    return Table(_("Each unit against the best available"), columns, rows, caption)


def gap_blocks(scope: SurveyScope) -> Iterator[Block]:
    if scope.gaps:
        yield gap_table(scope)
        yield gap_chart(scope)


def _parts(scope: SurveyScope, gap: Gap) -> list[float]:
    values = [(each.yearly_cost or 0.0) if scope.is_priced else each.yearly_kwh for each in gap.parts]
    # A smaller share is the solver's rounding.
    return [value if abs(value) > 1e-4 * abs(sum(values)) else 0.0 for value in values]


def unmeasured_causes(survey: UnitSurvey) -> set[str]:
    """Those that the readings cannot show, and so are not known to be zero."""
    codes = {each.code for each in (survey.finding, *survey.notes)}
    return {cause for cause, code in (("wear", "not_measured"), ("valve", "no_valve")) if code in codes}


def gap_table(scope: SurveyScope) -> Table:
    _, gaps = scope.locale.gettext, scope.gaps
    totals = [(gap.yearly_energy_cost or 0.0) if scope.is_priced else gap.yearly_energy_kwh for gap in gaps.values()]

    def column(label: str) -> Column:
        key, unit = ("", scope.currency) if scope.is_priced else ("kwh", "")
        return Column(_(label), key, unit, counted=True, total=max(totals, default=0.0), usual=0.0)

    columns = [
        Column(_("Pump unit")),
        Column(_("Running time"), "hours", decimals=0),
        column(gettext_noop("Takes a year")),
        *(column(label) for label, style in CAUSES.values()),
        column(gettext_noop("Gap in all")),
    ]
    unknown = {scope.name(each.unit): unmeasured_causes(each) for each in scope.surveys}

    def cells(name: str, gap: Gap) -> Iterator[Cell]:
        for cause, value in zip(CAUSES, _parts(scope, gap), strict=True):
            yield None if cause in unknown[name] and not value else value

    rows: list[list[Cell]] = [
        [name, gap.running_hours, total, *cells(name, gap), sum(_parts(scope, gap))]
        for (name, gap), total in zip(gaps.items(), totals, strict=True)
    ]
    caption = _(
        "Against the best pump for the duty, with an IE4 motor and no valve or bypass. Each cause takes its share of "
        "what those before it leave, so the parts add up. They show where the loss is; no one measure saves them all."
    )
    if any(each.is_worn and each.head_factor < 1 for each in scope.surveys):
        caption += " " + _("Wear includes lost head, which an overhaul does not save behind a valve.")
    if any(gap.basis == "baseline" for gap in gaps.values()):
        caption += " " + _("A unit that the baseline runs is counted as it runs there.")
    return Table(_("The gap in a year, by cause"), columns, rows, caption)


def gap_chart(scope: SurveyScope) -> Chart:
    _, names = scope.locale.gettext, list(scope.gaps)
    parts = np.array([_parts(scope, gap) for gap in scope.gaps.values()])
    bases = parts.cumsum(axis=1) - parts
    series = [
        Bars(_(label), parts[:, at].tolist(), style, bases=bases[:, at].tolist())
        for at, (label, style) in enumerate(CAUSES.values())
        if parts[:, at].any()
    ]
    axis = Axis(titled(_("Gap a year"), scope.currency if scope.is_priced else scope.locale.symbol("kwh")))
    height = bars_height_px(len(names)) + 40
    return Chart(_("Where each unit loses"), axis, Axis(categories=names), series, height_px=height, key="survey/gap")


def reading_blocks(scope: SurveyScope) -> Iterator[Block]:
    yield readings_table(scope)
    for pump in dict.fromkeys(each.pump for each in scope.surveys):
        yield curve_chart(scope, [each for each in scope.surveys if each.pump == pump])
    for unit in scope.units:
        for number, (_path, series) in enumerate(unit.series_by_path(), 1):
            yield _as_taken(scope, unit, number, series)
            yield from (Paragraph(line.strip(), "muted") for line in series.notes.splitlines())
    holders: dict[str, list[str]] = {}
    for each in scope.surveys:
        for note in each.notes:
            holders.setdefault(note.text(scope.locale), []).append(scope.name(each.unit))
    assumed = [scope.locale.render(message("{names}: {text}", names=held, text=text)) for text, held in holders.items()]
    yield Notes(assumed, title=scope.locale.gettext("What the survey rests on"))


def readings_table(scope: SurveyScope) -> Table:
    _ = scope.locale.gettext

    def source(label: str | None, error_pct: float | None) -> Cell:
        return label and f"{_(label)} ±{scope.locale.quantity('pct', error_pct or 0, decimals=0)}"

    def row(survey: UnitSurvey, reading: SurveyReading) -> list[Cell]:
        several = survey.readings[-1].series > 1
        return [
            scope.name(survey.unit),
            f"{reading.series}.{reading.number}" if several else str(reading.number),
            100 * reading.speed,
            reading.flow_m3h,
            source(FLOW_SOURCES.get(reading.flow_source or ""), reading.flow_error_pct),
            reading.head_m,
            reading.power_kw,
            source(POWER_SOURCES.get(reading.power_source or ""), reading.power_error_pct),
            reading.pump_efficiency_pct,
            None if reading.is_used else _("left out"),
        ]

    columns = [
        Column(_("Pump unit")),
        Column(_("No.")),
        Column(_("Speed"), "pct", decimals=0, usual=100.0),
        Column(_("Pump flow"), "m3h"),
        Column(_("Flow from")),
        Column(_("Head"), "m", decimals=1),
        Column(_("Electrical power"), "kw"),
        Column(_("Power from")),
        Column(_("Pump efficiency"), "pct", decimals=1),
        Column(_("Remark")),
    ]
    most = None if scope.complete else _PRINTED_READINGS
    rows = [row(survey, reading) for survey in scope.surveys for reading in survey.readings[:most]]
    count = sum(len(each.readings) for each in scope.surveys)
    abridged = message("Points shown: {shown} of {count}. The spreadsheet has all.", shown=len(rows), count=count)
    return Table(_("Readings, worked out"), columns, rows, scope.locale.render(abridged) if len(rows) < count else "")


def curve_chart(scope: SurveyScope, surveys: Sequence[UnitSurvey]) -> Chart:
    """Of the units of one pump."""
    locale, _, curve = scope.locale, scope.locale.gettext, surveys[0].curve
    flows, heads = locale.shown("m3h", np.array(curve.flow_m3h)), locale.shown("m", np.array(curve.head_m))
    series: list[Line | Points] = [Line(_("Data sheet"), flows, heads, Style(RULE))]
    for at, survey in enumerate(surveys):
        used = [each for each in survey.readings if each.is_used and each.flow_m3h is not None and each.head_m]
        if used:
            flows = [locale.shown("m3h", (each.flow_m3h or 0) / each.speed) for each in used]
            heads = [locale.shown("m", (each.head_m or 0) / each.speed**2) for each in used]
            series.append(Points(scope.name(survey.unit), flows, heads, series_style(at)))
    slowed = any(each.speed != 1 for survey in surveys for each in survey.readings)
    caption = [_("Readings at other speeds are moved to rated speed by the affinity laws.")] if slowed else []
    if any(each.is_used and each.flow_source == "curve" for survey in surveys for each in survey.readings):
        caption.append(_("A reading with no measured flow is put on the curve, and does not confirm it."))
    return Chart(
        locale.render(message("Readings on the curve of “{pump}”", pump=shortened(surveys[0].pump))),
        quantity_axis(gettext_noop("Pump flow"), "m3h", locale),
        quantity_axis(gettext_noop("Head"), "m", locale),
        series,
        " ".join(caption),
        height_px=280,
        key=f"survey/curve/{surveys[0].pump}",
    )


def motors_table(units: Sequence[UnitSpec], locale: Locale) -> Table:
    """Of the motors that have more of a nameplate than their power and efficiency."""
    _, keys = locale.gettext, ("voltage_v", "current_a", "power_factor", "efficiency_class", "poles")
    columns = [
        Column(_("Pump unit")),
        Column(_("Motor power"), "rated_power_kw", counted=True),
        Column(_("Motor efficiency"), "pct", decimals=1),
        Column(_("Rated voltage"), "voltage_v", counted=True),
        Column(_("Rated current"), "current_a", counted=True),
        Column(_("Power factor"), "", decimals=2),
        Column(_("Efficiency class")),
        Column(_("Poles"), "", decimals=0),
    ]
    motors = {unit.name: unit.motor for unit in units if unit.motor and unit.motor.given(*keys)}
    rows = [
        [name, motor.rated_power_kw, motor.full_load_pct, *(getattr(motor, key) for key in keys)]
        for name, motor in motors.items()
    ]
    return Table(_("Motors' nameplates"), columns, rows)


def _as_taken(scope: SurveyScope, unit: UnitSpec, number: int, series: UnitReadingsSpec) -> Table:
    locale = scope.locale
    lists = {key: getattr(series, key) for key in series.given(*UNIT_READING_KEYS)}
    if well := series.drawdown:
        lists |= {key: getattr(well, key) for key in well.given(*DRAWDOWN_KEYS)}
    columns = [Column(locale.gettext(_LABELS[key]), key, digits=4, counted=True) for key in lists]
    rows = list(zip(*lists.values(), strict=True))[: None if scope.complete else _PRINTED_READINGS]
    parts = [scope.name(unit.name), series.name or (str(number) if len(unit.series_by_path()) > 1 else "")]
    title = message("Readings as taken: {names}", names=[*filter(None, [*parts, series.date and str(series.date)])])
    return Table(locale.render(title), columns, rows, " ".join(_setting(series, locale)))


def _setting(series: UnitReadingsSpec, locale: Locale) -> Iterator[str]:
    """What holds for all of a series' readings."""
    for side, label in (("inlet", gettext_noop("Suction gauge")), ("outlet", gettext_noop("Discharge gauge"))):
        height, bore, loss = (getattr(series, f"{side}_{key}") for key in ("gauge_height_m", "diameter_m", "loss_k"))
        facts = [
            height and message("height {height_m}", height_m=height),
            bore and message("pipe {bore_mm}", bore_mm=1000 * bore),
            loss and message("K = {loss}", loss=loss),
        ]
        if any(facts):
            text = message("{unit}: {changes}.", unit=locale.gettext(label), changes=[*filter(None, facts)])
            yield locale.render(text)
    if series.drawdown:
        yield locale.render(message("The wet well's area is {area_m2}.", area_m2=series.drawdown.area))
