"""What a bill rests on where the demand does not show all that the tariff asks about."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from languages.tariffs import omission_message
from modeling.economics.billing import Billing
from modeling.economics.charges import MEAN_LOAD, MONTHLY_PEAK, DemandCharge
from modeling.economics.metering import MeteredCharge
from modeling.economics.tariff import Tariff, step_prices
from modeling.messages import Message, Notice, message
from modeling.simulation.calendar import Season
from study.checks.base import Answer, Doubt
from study.study import Study

# These change what a saved kWh or kW is worth.
_DECISIVE_OMISSIONS = {"energy-tiers", "demand-tiers", "minimum-bill", "coincident-peak", "demand-unit", "ratchet"}
_UNLIKE_THE_YEAR = 0.03  # a price over the period differs from that over a year once it does so by this share


def doubts(study: Study) -> Iterator[Doubt]:
    if (tariff := study.billing.tariff) is None:
        return
    if study.demand.starts is None:
        yield from _hours_of_the_peaks(study, tariff)
        return
    yield from _rest_of_the_year(study, tariff)
    if not tariff.period_repeats and any(each.ratchet for each in tariff.demand_charges):
        yield Doubt(
            "ratchet_history",
            message("Peaks before the period"),
            message("Look at earlier bills. If the peaks come every year, set the tariff to repeat the period."),
            message("No earlier peak counts for the ratchet"),
            [_answer(message("The year before had the same peaks"), study, replace(tariff, period_repeats=True))],
        )


def _answer(text: Message, study: Study, tariff: Tariff) -> Answer:
    return Answer(text, replace(study, billing=Billing.of(tariff, study.demand)))


def _needs_times(charge: DemandCharge) -> bool:
    return not charge.timetable.all() or charge.basis not in (MONTHLY_PEAK, MEAN_LOAD)


def _hours_of_the_peaks(study: Study, tariff: Tariff) -> Iterator[Doubt]:
    if not any(map(_needs_times, tariff.demand_charges)) or len(set(study.demand.flow_m3h[study.demand.hours > 0])) < 2:
        return
    question = message(
        "Give the demand as typical days or a time series, so that the demand charges can be worked out."
    )
    text = message(
        "The demand has no times, so a demand charge on some hours or on daily peaks is an estimate. A peak is taken "
        "as that of the highest regime, which is the most that it can be, and a mean load as that of all hours. "
        "{question}",
        question=question,
    )
    lower = tuple(replace(each, basis=MEAN_LOAD) if _needs_times(each) else each for each in tariff.demand_charges)
    yield Doubt(
        "peak_hours",
        message("Load in the charged hours"),
        question,
        message("The highest regime occurs in the charged hours"),
        [_answer(message("The charged hours have the mean load"), study, replace(tariff, demand_charges=lower))],
        warning=Notice("charges_without_times", text, decisive=True),
    )


def _rest_of_the_year(study: Study, tariff: Tariff) -> Iterator[Doubt]:
    """Yearly figures scale the period's bill, which misleads if it has more or less than its share of dear times."""
    billing, as_a_year = study.billing, tariff
    if tariff.periods:
        yearly = step_prices(tariff, replace(study.demand, starts=None))[0][0]
        if billing.mean_price > 0 and yearly > 0 and abs(billing.mean_price / yearly - 1) > _UNLIKE_THE_YEAR:
            as_a_year = tariff.repriced(lambda price: price * yearly / billing.mean_price)
    metered = [MeteredCharge(each, billing.meter) for each in tariff.demand_charges]
    if any(map(_is_unlike_the_year, metered)):
        charges = tuple(_over_a_year(each) if _is_unlike_the_year(each) else each.charge for each in metered)
        as_a_year = replace(as_a_year, demand_charges=charges)
    if as_a_year is tariff:
        return
    question = message("Give the demand of whole years, or typical days for every season.")
    text = message(
        "The tariff differs by month or by day, and the period is no fair sample of it. The period's bill is right, "
        "but yearly sums and payback repeat its prices and charges all year. {question}",
        question=question,
    )
    yield Doubt(
        "tariff_seasons",
        message("Prices in the rest of the year"),
        question,
        message("The period's prices hold all year"),
        [_answer(message("The same load pays the whole year's mean prices"), study, as_a_year)],
        warning=Notice("tariff_seasons", text, decisive=True),
    )


def _is_unlike_the_year(metered: MeteredCharge) -> bool:
    yearly = metered.charge.monthly_prices.mean()
    paid = metered.prices.sum() / metered.meter.month_shares.sum() * metered.mask.any()
    return bool(abs(paid - yearly) > _UNLIKE_THE_YEAR * yearly)


def _over_a_year(metered: MeteredCharge) -> DemandCharge:
    """The charge at its mean price in every month, and on every day if the period has none of its own."""
    charge = metered.charge
    windows = tuple(
        replace(each, season=Season(days=each.season.days if metered.mask.any() else "all")) for each in charge.windows
    )
    return replace(charge, price_per_kw_month=(float(charge.monthly_prices.mean()),) * 12, windows=windows)


def warnings(study: Study) -> Iterator[Notice]:
    for each in study.document.tariff.not_modelled:
        if each.kind in _DECISIVE_OMISSIONS:
            yield Notice("tariff_not_modelled", omission_message(each.kind, each.detail), decisive=True)
    hours = study.demand.hours
    usual_step = float(np.median(hours))
    if (
        study.demand.starts is not None
        and usual_step > 1
        and any(_sees_within_a_day(each.charge) for each in study.billing.charges)
    ):
        text = message(
            "The demand has steps of {hours}, and demand charges depend on what happens within them. Each step is "
            "taken as steady, so peaks are likely too low. Give hourly or finer data.",
            hours=usual_step,
        )
        yield Notice("steps_hide_peaks", text)


def _sees_within_a_day(charge: DemandCharge) -> bool:
    return charge.basis != MEAN_LOAD or bool((charge.timetable.any(axis=2) != charge.timetable.all(axis=2)).any())


def assumptions(study: Study) -> Iterator[Notice]:
    spec, charges = study.document.tariff, [each.charge for each in study.billing.charges]
    if charges:
        text = message("Demand charges are on the pumps' own power, as if nothing else shared their meter.")
        yield Notice("own_meter", text)
    if any(each.basis == MEAN_LOAD for each in charges):
        text = message(
            "The mean load over a charge's hours stands for the load in a peak hour that is named afterwards."
        )
        yield Notice("mean_load", text)
    if any(each.ratchet_pct and each.ratchet_months is None for each in spec.demand_charges):
        yield Notice("ratchet_months", message("With no length given for a ratchet, it looks back 11 months."))
    if spec.fixed_charge_per_month:
        yield Notice(
            "fixed_charge", message("The fixed charge is part of every cost, and of no saving or price per kWh.")
        )
    yield from _holidays(study)


def _holidays(study: Study) -> Iterator[Notice]:
    spec, starts = study.document.tariff, study.demand.starts
    windows = [*spec.periods, *(window for each in spec.demand_charges for window in each.windows)]
    if starts is None or all(each.days == "all" for each in windows):
        return
    listed = {day[:4] for day in spec.holidays if day.count("-") == 2}
    years = map(str, np.unique(study.billing.meter.months.astype("datetime64[Y]")))
    if not spec.holidays:
        yield Notice("holidays", message("With no holidays listed, every day from Monday to Friday is a weekday."))
    elif not study.document.is_dated:
        text = message(
            "Typical days follow the weekdays of 2023. A holiday falls on its day and month, and changes the prices "
            "but not the demand."
        )
        yield Notice("holidays", text)
    elif listed and (missing := [year for year in years if year not in listed]):
        yield Notice("holidays", message("None of the holidays' dates lies in {years}.", years=missing))
