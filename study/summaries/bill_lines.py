"""What each zone and each charge of the tariff costs in one scenario."""

from collections.abc import Iterator
from dataclasses import replace

from intake.document.tariff import TariffSpec
from languages.figures import significant
from modeling.economics.billing import Billing
from modeling.messages import Notice, message
from modeling.physics import Array
from study.result.bill import BillLine

_NOTICEABLE = 0.002  # of what depends on the pumping


def bill_lines(spec: TariffSpec, billing: Billing, power: Array, peak_power: Array) -> Iterator[BillLine]:
    """The powers [kW] are those of the billing's steps."""
    if spec.periods:
        energy = billing.energy_by_period(power)
        for places in spec.zones:
            period, used = spec.periods[places[0]], energy[places].sum()
            cost = used * period.price_per_kwh
            yield BillLine(kind="energy", name=period.name, periods=places, energy_kwh=used, cost=cost)
        if billing.tariff and (billing.tariff.timetable < 0).any():
            yield BillLine(kind="energy", energy_kwh=energy[-1], cost=energy[-1] * (spec.price_per_kwh or 0.0))
    else:
        energy = power * billing.demand.hours
        yield BillLine(kind="energy", energy_kwh=energy.sum(), cost=float(energy @ billing.prices))
    for each in billing.charges:
        billed, months = each.billed_power(power, peak_power), billing.meter.month_shares * (each.prices > 0)
        mean = billed @ months / months.sum() if months.any() else None
        yield BillLine(kind="demand", name=each.charge.name, billed_kw=mean, cost=float(billed @ each.prices))
    if billing.fixed_charge_per_month:
        yield BillLine(kind="fixed", cost=billing.fixed_charges().sum())


def ratchet_warnings(billing: Billing, power: Array, peak_power: Array) -> Iterator[Notice]:
    """Where the unknown months before the period could well raise this scenario's bill."""
    tariff = billing.tariff
    if tariff is None or tariff.period_repeats or not any(each.ratchet for each in tariff.demand_charges):
        return
    given = billing.bill_of(power, peak_power).variable_cost
    repeated = replace(billing, tariff=replace(tariff, period_repeats=True)).bill_of(power, peak_power).variable_cost
    if repeated - given > _NOTICEABLE * abs(given):
        text = message(
            "The ratchet knows no peaks from before the period. If the year before was like this one, the period "
            "costs {share_pct} more, apart from any fixed charge. The tariff can be set to assume that.",
            share_pct=significant(100 * (repeated - given) / (abs(given) or repeated)),
        )
        yield Notice("ratchet_history", text)
