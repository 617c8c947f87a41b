"""The baseline, and how it agrees with the station's meter."""

from collections.abc import Iterator

import numpy as np

from languages.dates import month_text
from languages.figures import TOTAL_DIGITS, Amount
from modeling.messages import gettext_noop, message
from reporting.blocks import Block, Heading, KeyFigure, KeyFigures, Notes, Paragraph
from reporting.charts import Area, Axis, Chart, Line, Style, quantity_axis
from reporting.charts.palette import INK, series_style
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from study.result.logs import MeterSeries, Validation


def head_normalised(scope: Scope) -> tuple[str, float]:
    """The unit of energy for each volume and 100 units of head, and what converts the stored figure to it."""
    locale = scope.locale
    unit = f"{locale.symbol('kwh_m3')}/100 {locale.symbol('m')}"
    return unit, locale.shown("kwh_m3", 1.0) / locale.shown("m", 1.0)


def baseline_figures(scope: Scope) -> list[KeyFigure]:
    _, today, amount = scope.locale.gettext, scope.baseline, scope.figures.amount
    unit, scale = head_normalised(scope)
    per_head = "" if today.kwh_per_m3_per_100m is None else str(amount("", scale * today.kwh_per_m3_per_100m, unit))
    yearly_co2_t = None if today.co2_kg is None else today.co2_kg * scope.result.demand.year_factor / 1000
    items = [
        KeyFigure(_("Energy a year"), amount("kwh", today.yearly_energy_kwh)),
        KeyFigure(_("Cost a year"), amount("", today.yearly_cost, scope.result.currency)),
        KeyFigure(_("Specific energy"), amount("kwh_m3", today.specific_energy_kwh_m3), per_head),
        KeyFigure(_("Wire-to-water efficiency"), amount("pct", today.wire_to_water_pct)),
        KeyFigure(_("Peak power"), amount("kw", today.peak_power_kw)),
        KeyFigure(_("CO₂ a year"), amount("", yearly_co2_t, _("tonnes"))),
    ]
    return [each for each in items if each.amount.value is not None]


def blocks(scope: Scope) -> Iterator[Block]:
    result, _ = scope.result, scope.locale.gettext
    yield KeyFigures(baseline_figures(scope))
    if not (result.validation or result.bills):
        text = _(
            "This baseline is computed from the pumps' curves and has not been checked against a meter. "
            "Worn pumps use more. An audit from the station's log would show by how much."
        )
        if read := [each.unit for each in result.surveys if each.wear_is_measured]:
            surveyed = message(
                "This baseline is computed from the pumps' curves, set to the readings of {units}. Its total has not "
                "been checked against a meter.",
                units=read,
            )
            text = scope.locale.render(surveyed)
        yield Paragraph(text, "muted")
    if result.validation:
        yield from _validation_blocks(scope, result.validation)
    yield _calibration_table(scope)
    yield Notes(
        [f"{scope.units(each.name)}: {each.note.text(scope.locale)}" for each in result.unit_calibrations if each.note]
    )
    columns = [
        Column(_("Month")),
        Column(_("Billed"), "kwh", counted=True),
        Column(_("By the model"), "kwh", digits=TOTAL_DIGITS),
        Column(_("Deviation"), "pct", decimals=1),
        Column(_("Time covered by readings"), "pct", decimals=0),
    ]
    rows: list[list[Cell]] = [
        [
            month_text(each.month, scope.locale),
            each.billed_kwh,
            each.predicted_kwh,
            each.deviation_pct,
            each.coverage_pct,
        ]
        for each in result.bills
    ]
    yield Table(_("Model against the bills"), columns, rows)


def _validation_blocks(scope: Scope, validation: Validation) -> Iterator[Block]:
    locale, _ = scope.locale, scope.locale.gettext

    def percent(value: float) -> Amount:
        return Amount(value, locale.number(value, decimals=1), "%")

    def before(value: float | None) -> str:
        return "" if value is None else scope.say(message("{bias} before calibration", bias=str(percent(value))))

    predicted = scope.figures.amount("kwh", validation.predicted_kwh, digits=TOTAL_DIGITS)
    items = [
        KeyFigure(
            _("Metered energy"),
            scope.figures.amount("kwh", validation.metered_kwh, digits=TOTAL_DIGITS),
            scope.say(message("{energy} by the model", energy=str(predicted))),
        ),
        KeyFigure(_("Mean bias, NMBE"), percent(validation.nmbe_pct), before(validation.data_sheet_nmbe_pct)),
    ]
    if validation.cv_rmse_pct is not None:
        scatter = percent(validation.cv_rmse_pct)
        items.append(KeyFigure(_("Scatter, CV(RMSE)"), scatter, before(validation.data_sheet_cv_rmse_pct)))
    yield Heading(_("Agreement with the meter"))
    yield Paragraph(
        scope.say(message("Judged on rows that the calibration never saw: {count}.", count=validation.rows))
    )
    yield KeyFigures(items)
    if validation.series and validation.series.time:
        yield _meter_chart(scope, validation.series)
    yield Notes(scope.notes(validation.notes))


def _meter_chart(scope: Scope, series: MeterSeries) -> Chart:
    _ = scope.locale.gettext
    top = 1.08 * max((each for each in series.metered_kw + series.predicted_kw if each), default=1.0)
    left_out = np.array(series.left_out, dtype=float)
    shade = Area(
        _("Left out of the calibration"),
        np.repeat([*series.time, series.time[-1]], 2),
        np.r_[0, np.repeat(top * left_out, 2), 0],
        series_style(0),
        opacity=0.1,
    )
    return Chart(
        _("Model against meter"),
        Axis(kind="time"),
        quantity_axis(gettext_noop("Electrical power"), "kw", scope.locale, high=top),
        [
            shade,
            Line(_("Meter"), series.time, series.metered_kw, Style(INK, width=1.2)),
            Line(
                _("Calibrated model"), series.time, series.predicted_kw, Style(series_style(1).color, "dash", width=1.4)
            ),
        ],
        height_px=340,
        key="meter",
    )


def _calibration_table(scope: Scope) -> Table:
    _ = scope.locale.gettext
    columns = [
        Column(_("Pump unit")),
        Column(_("Steady rows"), "", counted=True),
        Column(_("Speeds logged"), "pct", decimals=0),
        Column(_("Head factor"), "", decimals=3),
        Column(_("Wear factor"), "", decimals=3),
        Column(_("Shortfall"), "pct", decimals=1),
        Column(_("Extra power"), "pct", decimals=1),
        Column(_("Extra energy a year"), "kwh"),
        scope.money_column(_("Extra cost a year")),
    ]
    rows: list[list[Cell]] = [
        [
            scope.units(each.name),
            each.steady_rows,
            (100 * each.min_speed, 100 * each.max_speed) if each.min_speed and each.max_speed else None,
            each.head_factor,
            each.wear_factor,
            each.shortfall_pct,
            each.excess_power_pct,
            each.yearly_excess_kwh,
            each.yearly_excess_cost,
        ]
        for each in scope.result.unit_calibrations
    ]
    return Table(_("Units by their shortfall from the data sheet"), columns, rows)
