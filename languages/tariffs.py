"""A tariff's terms in words, for its page and for the report."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from languages.dates import month_name
from languages.locale import Locale
from modeling.economics.charges import MEAN_DAILY_PEAK, MEAN_LOAD, DemandCharge
from modeling.messages import Message, gettext_noop, message

_DAYS = {"all": gettext_noop("every day"), "weekdays": gettext_noop("weekdays"), "weekends": gettext_noop("weekends")}
_OMISSIONS = {
    "energy-tiers": gettext_noop("Tiers of the energy price are not modelled; the one in brackets prices every kWh"),
    "demand-tiers": gettext_noop("Tiers of a demand charge are not modelled; the one in brackets prices every kW"),
    "minimum-bill": gettext_noop("The minimum bill is not modelled, so a saving that goes below it is overstated"),
    "reactive-power": gettext_noop("The charge for reactive power is not modelled"),
    "coincident-peak": gettext_noop("The charge on power at the grid's own peak is not modelled"),
    "demand-unit": gettext_noop(
        "Demand is not priced per kW a month. It is taken on the month's metered peak, with 1 kVA as 1 kW and 1 hp "
        "as 0.746 kW, and a daily price for each day of the month"
    ),
    "demand-interval": gettext_noop("This demand interval is not modelled; 15 minutes are used"),
    "ratchet": gettext_noop("This ratchet is not modelled"),
    "ratchet-length": gettext_noop("The record does not say how long its ratchet lasts; 11 months are taken"),
    "currency": gettext_noop("The record names no currency and is not from the USA, so check the currency"),
    "expired": gettext_noop("Later prices are not known; the record's last day"),
    "eligibility": gettext_noop("Whether the station qualifies for this tariff is not checked"),
    "other-terms": gettext_noop("Terms that the record gives only in words are not modelled"),
    "unknown-fields": gettext_noop("These fields of the record are not read"),
}


class Hours(Protocol):
    from_hour: float
    to_hour: float

    @property
    def days(self) -> str: ...

    @property
    def months(self) -> Sequence[int]: ...


def clock_text(hour: float) -> str:
    return f"{int(hour):02}:{round(hour % 1 * 60):02}"


def months_text(months: Iterable[int], locale: Locale) -> str:
    """
    >>> months_text([1, 2, 6, 7, 8, 10, 12], Locale())
    'Jun–Aug, Oct, Dec–Feb'
    """
    held = set(months)
    if len(held) == 12:
        return locale.gettext("all year")
    runs = []
    for first in sorted(month for month in held if (month - 2) % 12 + 1 not in held):
        last = first
        while last % 12 + 1 in held:
            last = last % 12 + 1
        runs.append("–".join(month_name(month, locale) for month in dict.fromkeys([first, last])))
    return ", ".join(runs)


def hours_text(windows: Sequence[Hours], locale: Locale) -> str:
    """Such as “08:00–12:00, 18:00–23:00 weekdays, Jun–Sep”."""
    spans: dict[str, dict[str, list[str]]] = {}
    for each in windows:
        clock = f"{clock_text(each.from_hour)}–{clock_text(each.to_hour)}"
        spans.setdefault(months_text(each.months, locale), {}).setdefault(each.days, []).append(clock)
    return "; ".join(
        ", ".join([*(f"{', '.join(clocks)} {locale.gettext(_DAYS[days])}" for days, clocks in by_days.items()), months])
        for months, by_days in spans.items()
    )


def basis_text(charge: DemandCharge, locale: Locale) -> str:
    """What the charge is on, with its ratchet."""
    minutes = charge.interval_s // 60
    if charge.basis == MEAN_LOAD:
        text = message("mean load")
    elif charge.basis == MEAN_DAILY_PEAK:
        text = message("mean of each day's highest {minutes} min", minutes=minutes)
    else:
        text = message("month's highest {minutes} min", minutes=minutes)
    if ratchet := charge.ratchet:
        share = 100 * ratchet.share
        text = message(
            "{basis}; ratchet of {share_pct} over {count} mo.", basis=text, share_pct=share, count=ratchet.months
        )
        if len(set(ratchet.set_in)) < 12:
            text = message("{ratchet}, set in {months}", ratchet=text, months=months_text(ratchet.set_in, locale))
    return locale.render(text)


def omission_message(kind: str, detail: str) -> Message:
    what = Message(_OMISSIONS[kind])
    return message("{what}: {detail}", what=what, detail=detail) if detail else message("{what}.", what=what)
