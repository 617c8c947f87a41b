"""What a record holds that a bill here leaves out. A detail quotes the record, so that it suits any language."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from intake.document.tariff import MAX_DETAIL_LENGTH
from intake.urdb.record import Record, Structure

_LEFT_OUT = {
    "minimum-bill": ("mincharge", "minmonthlycharge", "annualmincharge"),
    "reactive-power": ("demandreactivepowercharge",),
    "eligibility": ("peakkwcapacitymin", "peakkwcapacitymax", "peakkwhusagemin", "peakkwhusagemax"),
}
_TERMS = ("energyattrs", "demandattrs", "fixedattrs")
_COMMENTS = ("energycomments", "demandcomments", "basicinformationcomments")
# These describe the rate, price exported energy or further meters, or go with a field that is named already.
_HARMLESS = set(
    """approved coincidentrateschedule coincidentratestructure coincidentrateunit description dgrules eiaid
    fixedchargeeaaddl is_default latest_update minchargeunits peakkwcapacityhistory peakkwhusagehistory phasewiring
    revisions sector servicetype source sourceparent startdate supercedes supersedes uri usenetmetering
    voltagecategory voltagemaximum voltageminimum""".split()  # noqa: SIM905
)


def plain(text: Any, length: int) -> str:
    """A record's text on one line."""
    printable = "".join(sign if sign.isprintable() else " " for sign in str(text)[: 2 * length])
    line = " ".join(printable.replace("\\r", " ").replace("\\n", " ").split())
    return line if len(line) <= length else f"{line[: length - 1]}…"


def omission(kind: str, detail: Any) -> dict[str, str]:
    return {"kind": kind, "detail": plain(detail, MAX_DETAIL_LENGTH)}


def omissions(record: Record, tier: int) -> Iterator[dict[str, str]]:
    others = record.others
    for kind, structure in {
        "energy-tiers": record.energyratestructure,
        "demand-tiers": record.demandratestructure + record.flatdemandstructure,
    }.items():
        if tiers := _tiers(structure, tier, "kWh" if kind == "energy-tiers" else "kW"):
            yield omission(kind, tiers)
    if coincident := others.get("coincidentratestructure"):
        yield omission("coincident-peak", f"coincidentratestructure = {coincident}")
    for kind, keys in _LEFT_OUT.items():
        units = {"mincharge": others.get("minchargeunits", "")}
        if given := [f"{key} = {others[key]} {units.get(key, '')}".strip() for key in keys if others.get(key)]:
            yield omission(kind, "; ".join(given))
    if record.country not in ("", "USA"):
        yield omission("currency", record.country)
    with suppress(TypeError, ValueError, OverflowError, OSError):
        if record.enddate:
            yield omission("expired", datetime.fromtimestamp(record.enddate, UTC).date())
    for key in (*_TERMS, *_COMMENTS):
        if others.get(key):
            yield omission("other-terms", _terms(others[key]))
    known = _HARMLESS.union(_TERMS, _COMMENTS, *_LEFT_OUT.values())
    if unknown := [key for key, value in others.items() if value and key not in known]:
        yield omission("unknown-fields", ", ".join(unknown))


def _tiers(structure: Structure, taken: int, unit: str) -> str:
    """The tiers of each period that has several prices, with the one that is taken in brackets."""
    periods = []
    for tiers in (each for each in structure if len({tier.price for tier in each}) > 1):
        texts = [f"{each.price:g}" + (f" ≤ {each.max:g} {each.unit or unit}" if each.max else "") for each in tiers]
        place = min(taken, len(tiers)) - 1
        periods.append(" → ".join([*texts[:place], f"[{texts[place]}]", *texts[place + 1 :]]))
    return "; ".join(dict.fromkeys(periods))


def _terms(terms: Any) -> Any:
    if isinstance(terms, list) and all(isinstance(each, dict) for each in terms):
        return "; ".join(f"{name}: {value}" for each in terms for name, value in each.items())
    return terms
