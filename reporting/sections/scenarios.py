"""The scenarios side by side, and by month."""

from collections.abc import Iterator

from languages.dates import month_text
from languages.figures import TOTAL_DIGITS
from modeling.messages import gettext_noop
from reporting.blocks import Block, Notes
from reporting.charts import Axis, Chart, Line, quantity_axis
from reporting.conditions import rules_text
from reporting.scope import Scope
from reporting.sections.baseline import head_normalised
from reporting.tables import Cell, Column, Table
from study.result import ScenarioResult

_SCENARIOS_BY_MONTH = 6
_MONTHS_AS_CATEGORIES = 14


def payback_columns(scope: Scope) -> list[Column]:
    _ = scope.locale.gettext
    labels = (_("Payback"), _("Payback range"))
    return [Column(label, "", _("years"), decimals=1, missing=_("no payback")) for label in labels]


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    yield _energy_table(scope)
    yield _indicator_table(scope)
    yield _money_table(scope)
    yield from _conditions_table(scope)
    extrapolated = [scope.name(each) for each in scope.result.scenarios if each.extrapolated]
    yield Notes(extrapolated, "warning", _("Extrapolated: these savings rest on speeds that the log never reached"))
    if len(scope.baseline.months) > 1:
        yield _month_chart(scope)
        yield _month_table(scope)


def _energy_table(scope: Scope) -> Table:
    _ = scope.locale.gettext
    columns = [
        Column(_("Energy"), "kwh", digits=TOTAL_DIGITS),
        Column(_("Saving"), "kwh"),
        Column(_("Saving range"), "kwh"),
        Column(_("Saving"), "pct", decimals=1),
        scope.money_column(_("Cost"), digits=TOTAL_DIGITS),
        scope.money_column(_("Of it, demand charge")),
        scope.money_column(_("Of it, fixed charge")),
    ]
    rows = (
        (
            each,
            [
                each.energy_kwh,
                *([None] * 3 if each is scope.baseline else [each.saving_kwh, each.saving_range_kwh, each.saving_pct]),
                each.cost,
                each.demand_charge_cost or None,
                each.fixed_charge_cost or None,
            ],
        )
        for each in scope.result.scenarios
    )
    return scope.scenario_table(_("Energy and cost over the period"), columns, rows)


def _indicator_table(scope: Scope) -> Table:
    _ = scope.locale.gettext
    unit, scale = head_normalised(scope)
    columns = [
        Column(_("Volume delivered"), "m3", digits=TOTAL_DIGITS),
        Column(_("Unmet"), "m3"),
        Column(_("Time unmet"), "hours", counted=True),
        Column(_("Specific energy"), "kwh_m3"),
        Column(_("Energy per volume and head"), "", unit),
        Column(_("Wire-to-water efficiency"), "pct", decimals=1),
        Column(_("Peak power"), "kw"),
    ]
    rows = (
        (
            each,
            [
                each.volume_m3,
                each.unmet_volume_m3 or None,
                each.unmet_hours or None,
                each.specific_energy_kwh_m3,
                each.kwh_per_m3_per_100m and scale * each.kwh_per_m3_per_100m,
                each.wire_to_water_pct,
                each.peak_power_kw,
            ],
        )
        for each in scope.result.scenarios
    )
    return scope.scenario_table(_("Delivery and efficiency"), columns, rows)


def _money_table(scope: Scope) -> Table:
    _ = scope.locale.gettext
    columns = [
        scope.money_column(_("Investment"), counted=True),
        scope.money_column(_("Saving a year")),
        *payback_columns(scope),
        scope.money_column(_("NPV")),
        Column(_("IRR"), "pct", decimals=0),
        Column(_("CO₂ avoided a year"), "", _("tonnes")),
    ]
    rows = (
        (
            each,
            [
                each.investment,
                each.yearly_saving_cost,
                each.payback_years,
                each.payback_range_years,
                each.npv,
                each.irr_pct,
                each.yearly_co2_saving_kg and each.yearly_co2_saving_kg / 1000,
            ],
        )
        for each in scope.result.scenarios[1:]
    )
    caption = _(
        "Against the baseline, scaled to a year and after upkeep. NPV: net present value. IRR: internal rate of return."
    )
    return scope.scenario_table(_("What each scenario is worth"), columns, rows, caption)


def _conditions_table(scope: Scope) -> Iterator[Table]:
    _ = scope.locale.gettext
    columns = [
        Column(_("The operator's rules")),
        scope.money_column(_("Saving a year")),
        scope.money_column(_("Without foresight")),
        Column(_("Share left"), "pct", decimals=0),
        scope.money_column(_("NPV without foresight")),
    ]
    rows: list[tuple[ScenarioResult, list[Cell]]] = []
    for each in scope.result.scenarios[1:]:
        if rules := rules_text(each, scope.locale):
            left = each.storage and each.storage.schedule and each.storage.schedule.without_foresight
            reached: list[Cell] = [left.yearly_saving_cost, left.share_pct, left.npv] if left else [None] * 3
            rows.append((each, [rules, each.yearly_saving_cost, *reached]))
    caption = _(
        "A schedule knows the future. Without foresight, each day is planned from the demand of the days before and "
        "day-ahead prices. Only that figure is recommended."
    )
    if rows:
        has_schedule = any(each.storage and each.storage.schedule for each, _cells in rows)
        yield scope.scenario_table(_("What each saving rests on"), columns, rows, caption if has_schedule else "")


def _month_chart(scope: Scope) -> Chart:
    months = [each.month for each in scope.baseline.months]
    dated = len(months) > _MONTHS_AS_CATEGORIES
    labels = [month_text(each, scope.locale).replace(" ", "\n") for each in months]
    x = [f"{each}-01" for each in months] if dated else range(len(months))
    return Chart(
        scope.locale.gettext("Energy by month"),
        Axis(kind="time") if dated else Axis(categories=labels),
        quantity_axis(gettext_noop("Energy"), "kwh", scope.locale),
        [
            Line(scope.name(each), x, [month.energy_kwh for month in each.months], scope.style(each), markers=not dated)
            for each in scope.leading(_SCENARIOS_BY_MONTH)
        ],
        height_px=340,
        key="months",
    )


def _month_table(scope: Scope) -> Table:
    _ = scope.locale.gettext
    scenarios = scope.result.scenarios if scope.complete else scope.leading(_SCENARIOS_BY_MONTH)
    columns = [Column(_("Month")), Column(_("Time"), "hours", counted=True), Column(_("Volume delivered"), "m3")]
    columns += [Column(scope.name(each), "kwh", digits=TOTAL_DIGITS) for each in scenarios]
    costed = scenarios if scope.complete else []
    columns += [scope.money_column(f"{each.name}: {_('Cost')}") for each in costed]
    rows: list[list[Cell]] = [
        [
            month_text(month.month, scope.locale),
            month.hours,
            month.volume_m3,
            *(each.months[position].energy_kwh for each in scenarios),
            *(each.months[position].cost for each in costed),
        ]
        for position, month in enumerate(scope.baseline.months)
    ]
    abridged = len(scenarios) < len(scope.result.scenarios)
    return Table(_("Month by month"), columns, rows, _("The spreadsheet has the other scenarios.") if abridged else "")
