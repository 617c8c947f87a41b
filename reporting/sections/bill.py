"""The tariff's zones and charges, and what each costs in each scenario."""

from collections.abc import Iterator, Sequence

from intake.document.tariff import TariffSpec
from languages.figures import TOTAL_DIGITS
from reporting.blocks import Block, Facts, Notes
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from reporting.tariff_terms import omission_texts, tariff_facts, terms, terms_table
from study.result import ScenarioResult

_SCENARIOS_IN_A_TABLE = 4


def blocks(scope: Scope) -> Iterator[Block]:
    _, locale = scope.locale.gettext, scope.locale
    tariff = TariffSpec.parse(scope.result.urdb_tariff) if scope.result.urdb_tariff else scope.document.tariff
    names = [each.name for each in terms(tariff, locale)]
    if len(names) == 1 and not (tariff.periods or tariff.source or tariff.not_modelled):
        return
    yield Facts(list(tariff_facts(tariff, locale)))
    yield terms_table(tariff, locale, as_numbers=scope.complete)
    yield Notes(omission_texts(tariff, locale), "warning", _("What the bill leaves out"))
    # A result that was stored by an earlier version has no lines.
    scenarios = [each for each in scope.result.scenarios if each.bill]
    size = len(scope.result.scenarios) if scope.complete else _SCENARIOS_IN_A_TABLE
    groups = [scenarios[first : first + size] for first in range(0, len(scenarios), size)]
    yield from (_costs_table(scope, names, group) for group in groups)
    yield from (_quantities_table(scope, names, group) for group in groups)


def _costs_table(scope: Scope, names: Sequence[str], scenarios: Sequence[ScenarioResult]) -> Table:
    _ = scope.locale.gettext
    total = max(abs(each.cost) for each in scope.result.scenarios)
    columns = [
        scope.money_column(scope.name(each), digits=TOTAL_DIGITS, counted=True, total=total) for each in scenarios
    ]
    rows: list[list[Cell]] = [[name, *(each.bill[at].cost for each in scenarios)] for at, name in enumerate(names)]
    rows.append([_("Whole bill"), *(each.cost for each in scenarios)])
    return Table(_("What each line costs over the period"), [Column(_("Line of the bill")), *columns], rows)


def _quantities_table(scope: Scope, names: Sequence[str], scenarios: Sequence[ScenarioResult]) -> Table:
    _, symbol = scope.locale.gettext, scope.locale.symbol
    rows: list[list[Cell]] = []
    for at, name in enumerate(names):
        lines = [each.bill[at] for each in scenarios]
        if lines[0].kind != "fixed":
            key, amounts = (
                ("kwh", [each.energy_kwh for each in lines])
                if lines[0].kind == "energy"
                else ("kw", [each.billed_kw for each in lines])
            )
            cells = [each if scope.complete or each is None else scope.locale.number(each) for each in amounts]
            rows.append([f"{name}, {symbol(key)}", *cells])
    columns = [Column(_("Line of the bill")), *(Column(scope.name(each), "", decimals=1) for each in scenarios)]
    has_charges = any(line.kind == "demand" for line in scenarios[0].bill)
    caption = (
        _("Billed power is the mean over the months that pay the charge, after any ratchet.") if has_charges else ""
    )
    return Table(_("Energy and power that each line bills"), columns, rows, caption)
