"""Each pump's field, with the points at which it runs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from modeling.messages import message
from reporting.blocks import Block, Paragraph
from reporting.charts import Detail, Line, Points, Style
from reporting.charts.field import field_chart
from reporting.charts.palette import BAD
from reporting.scope import Scope, sampled_regimes
from reporting.sections.regimes import duty_cells, duty_columns
from reporting.tables import Table
from study.result import ScenarioResult
from study.result.inputs import PumpResult
from study.result.scenarios import UnitDuty

_MOST_REGIMES = 120
_FEWEST_REGIMES = 16
# Two fit on a printed page.
_HEIGHT_PX = 440
_LARGEST_POINT_SHARE = 0.12
# Every point carries the table of its regime, so the page grows with scenarios × regimes × units².
_DETAIL_ROWS = 6000


@dataclass(frozen=True)
class _Point:
    duty: UnitDuty
    hours: float
    detail: Detail


def blocks(scope: Scope) -> Iterator[Block]:
    _, scenarios = scope.locale.gettext, scope.result.scenarios
    rows_each = max(len(each.units) for each in scenarios) ** 2
    drawn = scope.leading(max(2, _DETAIL_ROWS // (rows_each * _FEWEST_REGIMES)))
    limit = min(_MOST_REGIMES, max(_FEWEST_REGIMES, _DETAIL_ROWS // (rows_each * len(drawn))))
    points = {each.name: _points_by_pump(scope, each, limit) for each in drawn}
    longest = max((point.hours for pumps in points.values() for each in pumps.values() for point in each), default=0)
    if scope.complete or not longest:
        return
    # Many regimes of equal length would otherwise all be drawn at the largest size.
    longest = max(
        longest, _LARGEST_POINT_SHARE * sum(each.hours for number, each in sampled_regimes(scope.baseline, limit))
    )
    yield Paragraph(" ".join(_legend_sentences(scope)))
    if any(len(each.regimes) > limit for each in drawn):
        yield Paragraph(_("There are many regimes, so the longest in each band of flow is drawn."), "muted")
    leading = {each.name for each in scope.leading(2)}
    for pump in scope.result.pumps:
        series = [
            _series(scope, each, points[each.name][pump.name], longest, on_request=each.name not in leading)
            for each in drawn
            if pump.name in points[each.name]
        ]
        if series:
            chart = field_chart(pump, scope.locale, [*_system_lines(scope), *series])
            hint = _("Click a point to see its regime, or an entry of the legend to show or hide it.")
            caption = _caption(scope, pump, series)
            yield replace(chart, caption=caption, hint=hint, height_px=_HEIGHT_PX, key=f"field/{pump.name}")


def _legend_sentences(scope: Scope) -> Iterator[str]:
    _ = scope.locale.gettext
    yield _("Each point is a running unit in one regime; the larger the point, the more hours.")
    if scope.baseline.system and scope.document.station.arrangement == "series":
        yield _("The heads of the running units add up to meet the system curve.")
    elif scope.baseline.system:
        yield _("A point above the system curve has head to spare, or shares the flow with other units.")
    if scope.result.unit_calibrations:
        yield _("The curves are the data sheet's, so a worn unit's points lie below the curve of their speed.")


def _caption(scope: Scope, pump: PumpResult, series: list[Points]) -> str:
    text = message(
        "Best efficiency: {best_pct} at {flow_m3h} and {head_m}.",
        best_pct=pump.best_efficiency_pct,
        flow_m3h=pump.best_flow_m3h,
        head_m=pump.best_head_m,
    )
    idle = scope.locale.gettext("It runs in neither the baseline nor the best alternative.")
    return scope.say(text) + (f" {idle}" if all(each.on_request for each in series) else "")


def _system_lines(scope: Scope) -> list[Line]:
    system, locale = scope.baseline.system, scope.locale
    if system is None:
        return []
    flow, head = locale.shown("m3h", np.array(system.flow_m3h)), locale.shown("m", np.array(system.head_m))
    return [Line(locale.gettext("System curve"), flow, head, Style(BAD, "dash", width=1.6))]


def _points_by_pump(scope: Scope, scenario: ScenarioResult, limit: int) -> dict[str, list[_Point]]:
    regimes = [(number, regime) for number, regime in sampled_regimes(scenario, limit) if regime.units]
    if not regimes:
        return {}
    cells = [duty_cells(scope, duty) for _, regime in regimes for duty in regime.units]
    columns, texts = Table("", duty_columns(scope), cells).as_text(scope.locale)
    heading, rows = [column.heading(scope.locale) for column in columns], iter(texts)
    pump_of = {unit.name: unit.pump for unit in scenario.units}
    points: dict[str, list[_Point]] = {}
    for number, regime in regimes:
        title = message("{scenario}, regime {number}", scenario=scope.name(scenario), number=number)
        text = message(
            "Demand {flow_m3h} for {hours}; head needed {head_m}; electrical power {power_kw}.",
            flow_m3h=regime.flow_m3h,
            hours=regime.hours,
            head_m=regime.head_m,
            power_kw=regime.power_kw,
        )
        detail = Detail(scope.say(title), scope.say(text), [heading, *(next(rows) for _ in regime.units)])
        for duty in regime.units:
            if duty.running_pct > 0:
                point = _Point(duty, regime.hours * duty.running_pct / 100, detail)
                points.setdefault(pump_of[duty.name], []).append(point)
    return points


def _series(scope: Scope, scenario: ScenarioResult, points: list[_Point], longest: float, on_request: bool) -> Points:
    locale = scope.locale
    # The stored flow is a mean over the regime; the point is where the unit is while it runs.
    flows = np.array([100 * each.duty.flow_m3h / each.duty.running_pct for each in points])
    return Points(
        scope.name(scenario),
        locale.shown("m3h", flows),
        locale.shown("m", np.array([each.duty.head_m for each in points])),
        scope.style(scenario),
        weights=[each.hours for each in points],
        full_weight=longest,
        hover=[
            f"{each.detail.title}\n{scope.units(each.duty.name)}: {locale.quantity('hours', each.hours)}"
            for each in points
        ],
        details=[each.detail for each in points],
        on_request=on_request,
    )
