"""Every regime with its running units: the numbers from which the totals are summed."""

from collections.abc import Iterator
from itertools import islice

from languages.figures import TOTAL_DIGITS
from modeling.messages import message
from reporting.blocks import Block, Paragraph
from reporting.scope import Scope, sampled_regimes
from reporting.tables import Cell, Column, Table
from study.result import ScenarioResult
from study.result.scenarios import RegimeResult, UnitDuty

PRINTED_ROWS = 200
SPREADSHEET_ROWS = 60_000


def duty_columns(scope: Scope) -> list[Column]:
    _ = scope.locale.gettext
    return [
        Column(_("Pump unit")),
        Column(_("Time on"), "pct", decimals=0, usual=100),
        Column(_("Pump flow"), "m3h", digits=TOTAL_DIGITS),
        Column(_("Head"), "m"),
        Column(_("Speed"), "pct", decimals=1),
        Column(_("Efficiency"), "pct", decimals=1),
        Column(_("Shaft power"), "kw", digits=TOTAL_DIGITS),
        Column(_("Input power"), "kw", digits=TOTAL_DIGITS),
    ]


def duty_cells(scope: Scope, duty: UnitDuty) -> list[Cell]:
    return [
        scope.units(duty.name),
        round(duty.running_pct, 6),
        duty.flow_m3h,
        duty.head_m,
        100 * duty.speed,
        duty.efficiency_pct,
        duty.shaft_power_kw,
        duty.power_kw,
    ]


def _regime_columns(scope: Scope) -> list[Column]:
    _ = scope.locale.gettext
    return [
        Column(_("No."), "", decimals=0),
        Column(_("Demand flow"), "m3h", digits=TOTAL_DIGITS, counted=True),
        Column(_("Unmet"), "m3h"),
        Column(_("Time"), "hours", counted=True),
        Column(_("Head needed"), "m"),
        Column(_("Station power"), "kw", digits=TOTAL_DIGITS),
    ]


def _regime_cells(number: int, regime: RegimeResult) -> list[Cell]:
    unmet = regime.flow_m3h - regime.delivered_m3h
    return [
        number,
        regime.flow_m3h,
        unmet if unmet > 1e-6 * regime.flow_m3h else None,
        regime.hours,
        regime.head_m,
        regime.power_kw,
    ]


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    if scope.result.demand.steps > len(scope.baseline.regimes):
        yield Paragraph(
            _("The steps of the time series are grouped into regimes of similar flow. A row is its group's mean.")
        )
    if scope.complete:
        yield from _flat_tables(scope)
        return
    scenarios = scope.result.scenarios
    if any(duty.running_pct < 99.99 for each in scenarios for regime in each.regimes for duty in regime.units):
        yield Paragraph(
            _("Where a unit is on for part of the time, its flow and power are means over the whole regime.")
        )
    if len(scenarios) > 2 and sum(map(_row_count, scenarios)) > PRINTED_ROWS:
        scenarios = scope.leading(2)
        yield Paragraph(
            _("The baseline and the best alternative are printed here. The spreadsheet has the other scenarios.")
        )
    for scenario in scenarios:
        share = PRINTED_ROWS / max(PRINTED_ROWS, sum(map(_row_count, scenarios)))
        yield _printed_table(scope, scenario, max(1, int(share * len(scenario.regimes))))


def _row_count(scenario: ScenarioResult) -> int:
    return sum(len(regime.units) or 1 for regime in scenario.regimes)


def _printed_table(scope: Scope, scenario: ScenarioResult, limit: int) -> Table:
    regime_columns, unit_columns = _regime_columns(scope), duty_columns(scope)
    blank: list[Cell] = [""] * len(regime_columns)
    idle: list[Cell] = [None] * len(unit_columns)
    rows = [
        (blank if position else _regime_cells(number, regime)) + cells
        for number, regime in sampled_regimes(scenario, limit)
        for position, cells in enumerate([duty_cells(scope, duty) for duty in regime.units] or [idle])
    ]
    abridged = message(
        "Regimes shown: {shown} of {count}, the longest in each band of flow. The spreadsheet has the rest.",
        shown=limit,
        count=len(scenario.regimes),
    )
    title = scope.say(message("Regimes: {scenario}", scenario=scope.name(scenario)))
    return Table(
        title, regime_columns + unit_columns, rows, scope.say(abridged) if limit < len(scenario.regimes) else ""
    )


def _flat_tables(scope: Scope) -> Iterator[Table]:
    """Regimes and units apart, with nothing left blank, so that a spreadsheet can filter and sum them."""
    _ = scope.locale.gettext

    def numbered() -> Iterator[tuple[str, int, RegimeResult]]:
        scenarios = [scope.baseline, *scope.alternatives]
        return ((each.name, *pair) for each in scenarios for pair in enumerate(each.regimes, 1))

    def table(title: str, columns: list[Column], rows: Iterator[list[Cell]]) -> Table:
        kept = list(islice(rows, SPREADSHEET_ROWS))
        cut = message("Cut off after row {count}. The result in JSON has every row.", count=SPREADSHEET_ROWS)
        return Table(
            title, [Column(_("Scenario")), *columns], kept, scope.say(cut) if next(rows, None) else "", own_sheet=True
        )

    columns = _regime_columns(scope)
    yield table(_("Regimes"), columns, ([name, *_regime_cells(number, regime)] for name, number, regime in numbered()))
    yield table(
        _("Running units"),
        [columns[0], *duty_columns(scope)],
        ([name, number, *duty_cells(scope, duty)] for name, number, regime in numbered() for duty in regime.units),
    )
