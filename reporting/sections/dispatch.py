"""Which units run at which flow: the table for a controller, and the staging of the other scenarios."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from languages.figures import span_text
from languages.locale import NO_BREAK_SPACE
from modeling.messages import gettext_noop, message
from reporting.blocks import Block
from reporting.charts import Chart, Line, quantity_axis, series_style
from reporting.charts.labels import LEGEND_CHARACTERS
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from study.result import ScenarioResult
from study.result.scenarios import DispatchBand, DispatchResult

_PRINTED_DISPATCHES = 3
_PRINTED_STAGING_ROWS = 40
_CHARTED_COMBINATIONS = 10


def blocks(scope: Scope) -> Iterator[Block]:
    dispatched = [(each, each.dispatch) for each in [*scope.alternatives, scope.baseline] if each.dispatch]
    for scenario, dispatch in dispatched if scope.complete else dispatched[:_PRINTED_DISPATCHES]:
        yield _dispatch_table(scope, scope.name(scenario), dispatch)
        if len(dispatch.combinations) > 1:
            chart = _combination_chart(scope, scope.name(scenario), dispatch)
            yield replace(chart, key=f"combinations/{scenario.name}")
    staged = [each for each in scope.result.scenarios if not each.dispatch and len(each.staging) > 1]
    if not scope.complete and sum(len(each.staging) for each in staged) > _PRINTED_STAGING_ROWS:
        staged = [each for each in staged if any(each is other for other in scope.leading(2))]
    yield _staging_table(scope, staged)


def _limits_word(scope: Scope, inside_limits: bool) -> str:
    return "" if inside_limits else scope.locale.gettext("outside the limits")


def _running(scope: Scope, band: DispatchBand) -> str:
    def speeds(*ends: float) -> str:
        return span_text(*(scope.locale.number(100 * end, decimals=0) for end in ends)) + f"{NO_BREAK_SPACE}%"

    names_by_speeds: dict[str, list[str]] = {}
    for unit in band.units:
        names_by_speeds.setdefault(speeds(unit.from_speed, unit.to_speed), []).append(unit.name)
    return "\n".join(f"{scope.unit_list(names)}: {text}" for text, names in names_by_speeds.items())


def _dispatch_table(scope: Scope, scenario: str, dispatch: DispatchResult) -> Table:
    _ = scope.locale.gettext
    columns = [
        Column(_("Demand flow"), "m3h", counted=True),
        Column(_("Running units and their speeds")),
        Column(_("Step up above"), "m3h", counted=True),
        Column(_("Step down below"), "m3h", counted=True),
        Column(_("Remark")),
    ]
    rows: list[list[Cell]] = [
        [
            (band.from_flow_m3h, band.to_flow_m3h),
            _running(scope, band) or None,
            band.up_flow_m3h,
            band.down_flow_m3h,
            _limits_word(scope, band.inside_limits),
        ]
        for band in dispatch.bands
    ]
    caption = message(
        "The switch points overlap, so that units do not start and stop at every ripple of the flow. "
        "Over the period, following this table takes {energy} more than the ideal dispatch.",
        energy=scope.figures.energy(dispatch.hysteresis_kwh),
    )
    return Table(scope.say(message("Dispatch table: {scenario}", scenario=scenario)), columns, rows, scope.say(caption))


def _combination_chart(scope: Scope, scenario: str, dispatch: DispatchResult) -> Chart:
    locale = scope.locale
    used = {frozenset(unit.name for unit in band.units) for band in dispatch.bands}
    curves = sorted(dispatch.combinations, key=lambda each: frozenset(each.units) not in used)[:_CHARTED_COMBINATIONS]
    flow = locale.shown("m3h", np.array(dispatch.flow_m3h))
    energies = locale.shown("kwh_m3", np.array([each.specific_energy_kwh_m3 for each in curves], dtype=float))
    names = [scope.units(*each.units, between=" + ") for each in curves]
    caption = locale.gettext(
        "A combination is drawn where it runs inside its limits. The lowest line is the one to run."
    )
    if max(map(len, names)) > LEGEND_CHARACTERS:
        names = ["+".join(str(scope.unit_number(name)) for name in each.units) for each in curves]
        caption += " " + locale.gettext("Units are named by their numbers.")
    return Chart(
        scope.say(message("Specific energy by combination: {scenario}", scenario=scenario)),
        quantity_axis(gettext_noop("Demand flow"), "m3h", locale),
        quantity_axis(gettext_noop("Specific energy"), "kwh_m3", locale, *_telling_range(energies)),
        [
            Line(name, flow, values, series_style(at))
            for at, (name, values) in enumerate(zip(names, energies, strict=True))
        ],
        caption,
    )


def _telling_range(energies: np.ndarray) -> tuple[float | None, float | None]:
    """Specific energy soars as the flow nears zero, which would flatten the part where the lines cross."""
    lowest = np.fmin.reduce(energies)
    lowest = lowest[np.isfinite(lowest)]
    if not lowest.size:
        return None, None
    return 0.85 * float(lowest.min()), float(min(1.05 * np.nanmax(energies), 1.7 * np.quantile(lowest, 0.75)))


def _staging_table(scope: Scope, scenarios: list[ScenarioResult]) -> Table:
    _ = scope.locale.gettext
    return scope.scenario_table(
        _("Where the running set changes"),
        [Column(_("Demand flow"), "m3h", counted=True), Column(_("Running units")), Column(_("Remark"))],
        (
            (
                each,
                [
                    (band.from_flow_m3h, band.to_flow_m3h),
                    scope.unit_list(band.units) or None,
                    _limits_word(scope, band.inside_limits),
                ],
            )
            for each in scenarios
            for band in each.staging
        ),
    )
