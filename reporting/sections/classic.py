"""The classic hand estimates beside the detailed result."""

from collections.abc import Iterator

from modeling.messages import gettext_noop, message
from reporting.blocks import Block, Formula, Notes, Paragraph
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from study.result.classic import ClassicEstimate, Coefficient

_QUANTITIES = {
    "saving": gettext_noop("Saving"),
    "energy": gettext_noop("Energy"),
    "friction_energy": gettext_noop("Energy for friction"),
}


def blocks(scope: Scope) -> Iterator[Block]:
    _, estimates = scope.locale.gettext, scope.result.classic_estimates
    if not estimates:
        return
    yield Paragraph(
        _(
            "These hand methods are computed from the same station and demand, as a cross-check. Each simplifies "
            "the station, so the recommendation rests on the detailed result alone."
        )
    )
    yield Paragraph(
        _("In the formulas, the index p marks the pump, m the motor, d the drive, t throttling and 0 full speed.")
    )
    columns = [
        Column(_("Method")),
        Column(_("What it estimates")),
        Column(_("Scenario")),
        Column(_("By the method"), "kwh"),
        Column(_("In detail"), "kwh"),
        Column(_("Deviation"), "pct", decimals=0),
        Column(_("Payback"), "", _("years"), decimals=1),
    ]
    names = {each.name: scope.name(each) for each in scope.result.scenarios}
    rows: list[list[Cell]] = [
        [
            each.title.text(scope.locale),
            _(_QUANTITIES[each.quantity]),
            names.get(each.scenario or ""),
            each.estimate_kwh,
            each.detailed_kwh,
            each.deviation_pct,
            each.payback_years,
        ]
        for each in estimates
    ]
    yield Table(_("Estimates over the period"), columns, rows)
    for estimate in estimates:
        yield _formula(scope, estimate)
        yield Notes(scope.notes(estimate.broken_assumptions), title=_("Assumptions that this station breaks"))


def _formula(scope: Scope, estimate: ClassicEstimate) -> Formula:
    def coefficient(each: Coefficient) -> str:
        text = f"{each.label.text(scope.locale)}: {scope.figures.amount(each.key, each.value, digits=4)}"
        return scope.say(message("{text} (set by the auditor)", text=text)) if each.overridden else text

    values = "; ".join(map(coefficient, estimate.coefficients))
    text = "\n".join(filter(None, [values, " ".join(scope.notes(estimate.notes))]))
    return Formula(estimate.title.text(scope.locale), estimate.formula, text)
