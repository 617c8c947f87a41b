"""The units that users' tables come in, and how to find one in a header."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from intake.tables.currencies import HUNDREDTHS
from intake.tables.scales import doubtful_factor, folded, leading_scale, scale_in_words
from languages.locale import FOOT_M, PSI_KPA, US_GALLON_M3
from modeling.messages import gettext_noop
from modeling.physics import GRAVITY, KW_PER_HP, Values

IMPERIAL_GALLON_M3 = 0.00454609
ACRE_FOOT_M3 = 43_560 * FOOT_M**3


@dataclass(frozen=True)
class Unit:
    """`scale` turns a value into its kind's base unit, the first of the kind in `UNITS`."""

    label: str
    kind: str
    scale: float
    spellings: str = ""

    @property
    def name(self) -> str:
        """The label in plain characters, as an audit file has it."""
        return unicodedata.normalize("NFKC", self.label)

    def factor(self, density_kg_m3: Values) -> Values:
        """As `scale`, but a mass flow goes on to m³/h and a pressure to metres of the liquid."""
        if self.kind == "mass_flow":
            return self.scale / density_kg_m3
        return self.scale * 1000 / (density_kg_m3 * GRAVITY) if self.kind == "pressure" else self.scale


_CUBIC_METRE = "m3|м3|cum|cu m|cbm|куб м|м куб|кубм|cubic metres|cubic meters"
_LITRE = "l|л|litres|liters|ltr|dm3"
_SECOND, _MINUTE = "s|sec|second|с|c|сек", "min|minute|мин"
_HOUR, _DAY = "h|hr|hour|std|uur|ч|час", "d|day|j|jour|día|сут|сутки|день"


def _per(amounts: str, periods: str, others: str = "") -> str:
    return "|".join(map(" ".join, product(amounts.split("|"), periods.split("|")))) + f"|{others}"


_GALLON = "gal|us gal|gallons|us gallons|галл"
UNITS = (
    Unit(gettext_noop("m³/h"), "flow", 1.0, _per(f"{_CUBIC_METRE}|kl", _HOUR, "m3h|m3hr|м3ч|cmh")),
    Unit(gettext_noop("l/s"), "flow", 3.6, _per(_LITRE, _SECOND, "lps|ls")),
    Unit(gettext_noop("l/min"), "flow", 0.06, _per(_LITRE, _MINUTE, "lpm|lmin")),
    Unit(gettext_noop("l/h"), "flow", 0.001, _per(_LITRE, _HOUR, "lph")),
    Unit(gettext_noop("m³/s"), "flow", 3600.0, _per(_CUBIC_METRE, _SECOND, "m3s|cms")),
    Unit(gettext_noop("m³/min"), "flow", 60.0, _per(f"{_CUBIC_METRE}|kl", _MINUTE)),
    Unit(gettext_noop("m³/day"), "flow", 1 / 24, _per(f"{_CUBIC_METRE}|kl", _DAY, "kld|m3d|m3day|cmd")),
    Unit(gettext_noop("Ml/day"), "flow", 1000 / 24, _per("ml|megalitres|тыс м3|1000 m3", _DAY, "mld")),
    Unit(gettext_noop("gpm"), "flow", 60 * US_GALLON_M3, _per(_GALLON, _MINUTE, "usgpm|us gpm")),
    Unit(gettext_noop("MGD"), "flow", 1e6 * US_GALLON_M3 / 24, _per("mgal|mg", _DAY)),
    Unit(gettext_noop("gal/h"), "flow", US_GALLON_M3, _per(_GALLON, _HOUR, "gph")),
    Unit(gettext_noop("gal/day"), "flow", US_GALLON_M3 / 24, _per(_GALLON, _DAY, "gpd")),
    Unit(gettext_noop("Imp gpm"), "flow", 60 * IMPERIAL_GALLON_M3, "igpm|uk gpm|imperial gpm"),
    Unit(gettext_noop("Imp MGD"), "flow", 1e6 * IMPERIAL_GALLON_M3 / 24, "imgd|uk mgd|imperial mgd"),
    Unit(gettext_noop("cfs"), "flow", 3600 * FOOT_M**3, _per("ft3", _SECOND)),
    Unit(gettext_noop("acre-ft/day"), "flow", ACRE_FOOT_M3 / 24, "afd"),
    Unit(gettext_noop("kg/h"), "mass_flow", 1.0, _per("kg|кг", _HOUR, "kgh")),
    Unit(gettext_noop("t/h"), "mass_flow", 1000.0, _per("t|т|tonnes|тонн", _HOUR, "tph")),
    Unit(gettext_noop("kg/s"), "mass_flow", 3600.0, _per("kg|кг", _SECOND)),
    Unit(gettext_noop("m³"), "volume", 1.0, f"{_CUBIC_METRE}|kl|kilolitres|kiloliters"),
    Unit(gettext_noop("l"), "volume", 0.001, _LITRE),
    Unit(gettext_noop("Ml"), "volume", 1000.0, "тыс м3|1000 m3"),
    Unit(gettext_noop("gal"), "volume", US_GALLON_M3, "gallons|us gal"),
    Unit(gettext_noop("kgal"), "volume", 1000 * US_GALLON_M3, "1000 gal"),
    Unit(gettext_noop("MG"), "volume", 1e6 * US_GALLON_M3, "mgal"),
    Unit(gettext_noop("ft³"), "volume", FOOT_M**3, "cu ft|cubic feet"),
    Unit(gettext_noop("m"), "length", 1.0, "м|metres|meters|mwc|mh2o|m h2o|mws|м вод ст|м в ст"),
    Unit(gettext_noop("ft"), "length", FOOT_M, "feet|фут|футы"),
    Unit(gettext_noop("cm"), "length", 0.01, "см"),
    Unit(gettext_noop("mm"), "length", 0.001, "мм"),
    Unit(gettext_noop("kPa"), "pressure", 1.0, "кпа"),
    Unit(gettext_noop("bar"), "pressure", 100.0, "бар|barg|bar g"),
    Unit(gettext_noop("MPa"), "pressure", 1000.0, "мпа"),
    Unit(gettext_noop("Pa"), "pressure", 0.001, "па"),
    Unit(gettext_noop("mbar"), "pressure", 0.1, "мбар"),
    Unit(gettext_noop("psi"), "pressure", PSI_KPA, "psig"),
    Unit(gettext_noop("kgf/cm²"), "pressure", 10 * GRAVITY, "кгс см2|кг см2|kg cm2|ат"),
    Unit(gettext_noop("atm"), "pressure", 101.325, "атм"),
    Unit(gettext_noop("kW"), "power", 1.0, "квт"),
    Unit(gettext_noop("W"), "power", 0.001, "вт|watts"),
    Unit(gettext_noop("MW"), "power", 1000.0, "мвт"),
    Unit(gettext_noop("hp"), "power", KW_PER_HP, "bhp"),
    Unit(gettext_noop("metric hp"), "power", 0.075 * GRAVITY, "л.с."),
    Unit(gettext_noop("kWh"), "energy", 1.0, "kw h|квт ч|квтч|квт час"),
    Unit(gettext_noop("MWh"), "energy", 1000.0, "mw h|мвт ч|мвтч"),
    Unit(gettext_noop("Wh"), "energy", 0.001, "вт ч|втч"),
    Unit(gettext_noop("Hz"), "frequency", 1.0, "гц"),
    Unit(gettext_noop("rpm"), "speed", 1.0, "об мин|1 min|min 1|r min|rev min|мин 1"),
    Unit("%", "share", 1.0, "pct|percent|проц"),
    Unit(gettext_noop("fraction"), "share", 100.0, "доли|доля|доли ед|д е|о е|pu|p u"),
    Unit(gettext_noop("N·m"), "torque", 1.0, "nm|н м|нм"),
    Unit(gettext_noop("lbf·ft"), "torque", 1.3558179483, "lb ft|ft lb|ft lbf"),
    Unit(gettext_noop("kg/m³"), "density", 1.0, "кг м3"),
    Unit(gettext_noop("per kWh"), "price", 1.0),
    Unit(gettext_noop("per MWh"), "price", 0.001),
    Unit(gettext_noop("cents per kWh"), "price", 0.01),
)
UNIT_NAMED = {unit.name: unit for unit in UNITS}
_IMPERIAL = frozenset(["imp", "imperial", "uk"])
_HARMLESS = re.compile(r"in|en|avg|average|mean|inst\w*|net|total|raw|us|unit|units|ср|средн\w*|ед|изм|\w*\d\w*|\w{5,}")
# Around the unit, which stands as \0: `т.м3` for thousands, `in tenths`, or a further divisor as in `l/s/km2`.
_SIZE_IN_DOUBT = re.compile(
    r"(?<![^\W_])(?:т|t|tn|th|mil|mill)\. ?\0|\b(?:tenths|hundredths|thousandths|tens|десят[ыки]\w+|сотых?|сотые)\b"
    r"|[(\[,] *e\+?0?[36] ?\0|\0 ?e\+?0?[36] *[)\]]"
    r"|\0 ?/ ?(?:km2?|m2?|ha|capita|person|км2?|м2?|га|чел)(?![^\W_])"
)
# 10³ m³ that has lost its superscripts.
_FLATTENED_POWER = re.compile(r"[(\[,] *10[36] ?(?:m3|м3|gal|l\b)")
_PER_HOUR = {_SECOND: 3600.0, _MINUTE: 60.0, _HOUR: 1.0, _DAY: 1 / 24}
_MONEY_IN_DOUBT = r"[km](?:eur|usd|gbp|rub|sek|nok|dkk|pln|czk|huf|chf)|milli[^o]\w+|tenths|т"
_PERIOD = re.compile(rf"({_CUBIC_METRE}|{_LITRE}) (\d+) ?({_MINUTE}|{_HOUR})$")


def words(text: str) -> tuple[str, ...]:
    """
    >>> words("Q_m³/h, per Day")
    ('q', 'm3', 'h', 'day')
    """
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("^", "")
    # Horsepower and litres a second differ in Russian by punctuation alone.
    plain = re.sub(r"\bл\. ?с\b", "лс", plain)
    return tuple(word for word in re.findall(r"[^\W_]+|%", plain) if word not in {"per", "в", "за"})


_SPELLINGS = {
    words(spelling): unit
    for unit in UNITS
    if unit.kind != "price"
    for spelling in (unit.name, *unit.spellings.split("|"))
    if spelling
}
_MULTIPLES = {
    words(spelling): (factor, unit)
    for spellings, factor, unit in (
        ("ccf|hcf", 100, "ft3"),
        ("acre ft|acre feet|ac ft", 43_560, "ft3"),
        ("kgpm", 1000, "gpm"),
        ("dam3", 1000, "m3"),
        ("bbl", 42, "gal"),
    )
    for spelling in spellings.split("|")
}


def unit_names(kinds: tuple[str, ...]) -> list[str]:
    return [unit.name for unit in UNITS if unit.kind in kinds]


def scaled(unit: Unit, factor: float) -> Unit:
    """A multiple of a unit, under a label that `parse_unit` reads back."""
    return (
        unit
        if factor == 1
        else Unit(f"{factor:.9f}".rstrip("0").rstrip(".") + f" {unit.name}", unit.kind, unit.scale * factor)
    )


def _imperial(unit: Unit) -> Unit | None:
    if unit.name.startswith("Imp"):
        return unit
    if not re.search("gal|gpm|MG", unit.name):
        return None
    return UNIT_NAMED.get(f"Imp {unit.name}") or scaled(unit, IMPERIAL_GALLON_M3 / US_GALLON_M3)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """The unit that the whole text spells, in either language and any letter case.

    >>> [parse_unit(text).scale for text in ("тыс. м3/ч", "0.1 m3/h", "ML/h", "kL")]
    [1000.0, 0.1, 1000.0, 1.0]
    """
    if text in UNIT_NAMED:
        return UNIT_NAMED[text]
    spelled = words(text)
    if period := _PERIOD.match(" ".join(spelled)):
        hours = int(period[2]) / (60 if period[3] in _MINUTE.split("|") else 1)
        return Unit(text, "flow", _SPELLINGS[words(period[1])].scale / hours) if hours else None
    if spelled in _MULTIPLES:
        return scaled(UNIT_NAMED[_MULTIPLES[spelled][1]], _MULTIPLES[spelled][0])
    if spelled in _SPELLINGS or not 1 < len(spelled) < 8:
        return _SPELLINGS.get(spelled)
    if _IMPERIAL.intersection(spelled):
        unit = parse_unit(" ".join(word for word in spelled if word not in _IMPERIAL))
        return unit and _imperial(unit)
    factor, rest = leading_scale(text)
    if factor != 1:
        return scaled(unit, factor) if (unit := parse_unit(rest)) else None
    amount = parse_unit(" ".join(spelled[:-1])) if spelled[:-1] in _MULTIPLES else _SPELLINGS.get(spelled[:-1])
    rate = next((rate for names, rate in _PER_HOUR.items() if spelled[-1] in names.split("|")), None)
    return Unit(text, "flow", amount.scale * rate) if amount and amount.kind == "volume" and rate else None


def any_unit(text: str) -> Unit | None:
    """As `parse_unit`, or a price such as `EUR/MWh`."""
    if re.fullmatch(r"¢|ct|cents?|коп\.?", text.strip()):
        return UNIT_NAMED["cents per kWh"]
    return parse_unit(text.strip()) or (price_unit_in(text) if "/" in text and len(words(text)) < 5 else None)


def bare_unit_in(header: str) -> tuple[Unit, str] | None:
    """The unit in a header's brackets, or else at its end, or else a compound one inside it; and the other text."""
    for bracketed in reversed(re.findall(r"[(\[]([^()\[\]]*)[)\]]", header)):
        if unit := parse_unit(bracketed):
            return unit, header.replace(bracketed, "\0")
    spelled = words(header)
    for end in range(len(spelled), 0, -1):
        for start in range(max(0, end - 4), end):
            # A number ahead of a unit, as in “Pump 2 kW”, is seldom part of it.
            text = " ".join(spelled[start:end])
            unit = None if text[0].isdigit() and spelled[start:end] not in _SPELLINGS else parse_unit(text)
            if unit is None or (start == 0 and len("".join(spelled[:end])) == 1):
                continue
            if end == len(spelled) or unit.kind in {"flow", "mass_flow"} or unit.name in {"kW", "Hz", "bar", "rpm"}:
                written = r"(?:[\W_]|per|в|за)*".join(r"\^?".join(map(re.escape, word)) for word in spelled[start:end])
                return unit, re.sub(rf"(.*){written}", "\\1\0", folded(header), count=1)
    return None


@lru_cache(maxsize=2048)
def unit_in(header: str) -> Unit | None:
    """The unit that a header states. None if words or signs beside it leave its size in doubt.

    >>> [unit_in(header).name for header in ("DMA 10 (L/s)", "Q_m3_h", "Напор, м", "Flow m3/h avg", "Flow, gpm (Imp)")]
    ['l/s', 'm3/h', 'm', 'm3/h', 'Imp gpm']
    >>> unit_in("Flow (m3/h x10)"), unit_in("Chlorine (mg/l)")
    (None, None)
    """
    found = bare_unit_in(header)
    if found is None or doubtful_factor(header) or _FLATTENED_POWER.search(header):
        return None
    unit, rest = found
    rest = folded(rest)
    if ahead := re.search(r"[,(\[] *((?:1[0 ,]+|10\^-?\d|0[.,]0*1) ?)\0", rest):
        unit = scaled(unit, leading_scale(f"{ahead[1]} m")[0])
    elif re.search(r"\0\W{0,2}(?:10+|10\^-?\d|0[.,]0*1)[)\]]|(?<![^\W_])(?:k|1000)[ _]\0", rest):
        return None
    if _SIZE_IN_DOUBT.search(rest):
        return None
    over = re.search(r"([^\W_]+) ?/ ?\0", rest)
    if over and len(over[1]) > 1 and parse_unit(over[1]):
        return None
    word = re.search(r"[(\[] *([^\W_]+)\.? +\0", rest)
    if word and not (
        ahead or _HARMLESS.fullmatch(word[1]) or scale_in_words(word[1]) != 1 or _names_something(word[1])
    ):
        return None
    unit = scaled(unit, scale_in_words(rest))
    if _IMPERIAL.intersection(words(rest)):
        return _imperial(unit) or (None if re.search(r"imp\W*\0|\0\W*imp", rest) else unit)
    return unit


def _names_something(word: str) -> bool:
    return word in _IMPERIAL or word in {"flow", "head", "pump", "rate", "q", "p", "h", "out", "max", "min", "sum"}


def price_unit_in(header: str) -> Unit | None:
    """
    >>> [price_unit_in(header).scale for header in ("öre/kWh", "руб./тыс. кВт·ч", "ct/MWh", "тыс. руб./МВт·ч")]
    [0.01, 0.001, 1e-05, 1.0]
    """
    factor, text = leading_scale(header)
    spelled = " ".join(words(re.sub(r"(?<=\w)per(?=[km]wh)", " ", text.replace("¢", " c ").replace("c€", " c "))))
    match = re.search(r"(?:\b(1 ?000|100) ?|\b)(mw ?h|мвт ?[чг]|kw ?h|квт ?[чг])", spelled)
    if not match or doubtful_factor(header):
        return None
    money = spelled[: match.start()].split()
    energy = (1000 if match[2][0] in "mм" else 1) * int((match[1] or "1").replace(" ", ""))
    if any(re.fullmatch(_MONEY_IN_DOUBT, word) for word in money[-2:]) or re.search(r"\b[km][€$£]", text):
        return None
    if money and scale_in_words(money[-1]) != 1:
        energy *= int(scale_in_words(money.pop()))
    factor *= scale_in_words(" ".join(money)) * scale_in_words(spelled[match.end() :])
    # One or two letters mean hundredths only right beside the unit.
    near = [*money[-1:], *(word for word in (*money, *spelled[match.end() :].split()) if len(word) > 2)]
    if len(money) > 1 and money[-1] in {"eur", "usd", "euro", "chf", "pln"}:
        near.append(money[-2])
    if (
        any(re.fullmatch(HUNDREDTHS, word) for word in near if not word.endswith(("percent", "recent")))
        or "GBp" in header
    ):
        factor /= 100
    elif money[-1:] == ["mills"]:
        factor /= 1000
    known = (unit for unit in UNITS if unit.kind == "price" and abs(unit.scale * energy / factor - 1) < 1e-9)
    return next(known, None) or scaled(UNIT_NAMED["per kWh"], factor / energy)
