"""The inputs that the body of the report does not list."""

import math
from collections.abc import Iterator

from intake.document.retrofit import RetrofitSpec
from languages.figures import Amount
from modeling.messages import message
from reporting.blocks import Block, Facts, Heading, Paragraph
from reporting.scope import Scope
from reporting.sections import pump_inputs
from reporting.tables import Column, Table

_SYSTEM_POINTS = 6


def blocks(scope: Scope) -> Iterator[Block]:
    _, document = scope.locale.gettext, scope.document
    yield Paragraph(
        _("The audit file holds every input in full, and gives this same result when it is run again."), "muted"
    )
    yield from pump_inputs.blocks(scope)
    yield from _system_blocks(scope)
    yield Heading(_("Prices and appraisal"))
    yield Facts(list(_money_facts(scope)))
    if document.retrofit:
        yield Heading(_("Prices of the measures"))
        yield Facts(list(_retrofit_facts(scope, document.retrofit)))
    yield Heading(_("Tolerances behind the ranges"))
    tolerance = document.uncertainty
    tolerances = {
        _("Pump head curve"): tolerance.head_pct,
        _("Efficiency curve"): tolerance.efficiency_pct,
        _("Static head"): tolerance.static_head_pct,
        _("Demand flow"): tolerance.flow_pct,
    }
    items = [(label, f"± {scope.locale.quantity('pct', value)}") for label, value in tolerances.items()]
    yield Facts([*items, (_("Seed of the random draws"), str(tolerance.seed))])


def _system_blocks(scope: Scope) -> Iterator[Block]:
    _, system = scope.locale.gettext, scope.baseline.system
    if system and len(set(system.head_m)) > 1:
        points = list(zip(system.flow_m3h, system.head_m, strict=True))
        yield Heading(_("System curve"))
        columns = [Column(_("Demand flow"), "m3h"), Column(_("Head needed"), "m")]
        yield Table("", columns, points[:: 1 if scope.complete else math.ceil(len(points) / _SYSTEM_POINTS)])


def _money_facts(scope: Scope) -> Iterator[tuple[str, Amount | str]]:
    _, figures = scope.locale.gettext, scope.figures
    tariff, economics = scope.document.tariff, scope.document.economics
    if tariff.prices:
        yield _("Hourly prices from"), tariff.prices.file
    if tariff.price_per_kwh is not None and not (tariff.periods or tariff.urdb):
        label = _("Added to the hourly price") if tariff.prices else _("Price of electricity")
        yield label, figures.amount("", tariff.price_per_kwh, figures.per("kwh"), digits=None)
    if tariff.prices or tariff.periods or tariff.urdb:
        yield _("Mean price"), figures.amount("", scope.result.mean_price_per_kwh, figures.per("kwh"))
    if tariff.co2_kg_per_kwh is not None:
        unit = f"{scope.locale.symbol('kg')}/{scope.locale.symbol('kwh')}"
        yield _("CO₂ emission factor"), figures.amount("", tariff.co2_kg_per_kwh, unit, digits=None)
    yield _("Discount rate"), figures.amount("pct", economics.discount_rate_pct, digits=None)
    yield _("Price growth a year"), figures.amount("pct", economics.price_growth_pct, digits=None)
    yield _("Years appraised"), figures.amount("", economics.lifetime_years)
    yield _("Factor from the period to a year"), figures.amount("", scope.result.demand.year_factor, digits=4)
    if viscosity := scope.document.fluid.viscosity_cst:
        yield _("Viscosity"), figures.amount("cst", viscosity, digits=None)


def _retrofit_facts(scope: Scope, prices: RetrofitSpec) -> Iterator[tuple[str, Amount | str]]:
    _, figures = scope.locale.gettext, scope.figures

    def money(price: float, unit: str = scope.result.currency) -> Amount:
        return figures.amount("", price, unit, digits=None)

    for measure, price in zip(prices.measures().values(), prices.prices().values(), strict=True):
        by_power = f"{money(price.fixed)} + {money(price.per_kw, figures.per('kw'))}"
        yield scope.say(measure.priced_as()), by_power if price.per_kw else money(price.fixed)
    for candidate in prices.pumps:
        yield scope.say(message("Pump “{name}”", name=candidate.pump)), money(candidate.price)
    yield _("Restaging"), money(prices.restaging_price)
    if prices.budget:
        yield _("Budget"), money(prices.budget)
