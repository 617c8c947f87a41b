"""The units that users' tables come in, and how to find one in a header."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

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
_HOUR, _DAY = "h|hr|hour|ч|час", "d|day|сут|сутки|день"


def _per(amounts: str, periods: str, others: str = "") -> str:
    return "|".join(map(" ".join, product(amounts.split("|"), periods.split("|")))) + f"|{others}"


_CENTS = "c|ct|cent|cents|snt|p|коп"
UNITS = (
    Unit(gettext_noop("m³/h"), "flow", 1.0, _per(_CUBIC_METRE, _HOUR, "m3h|m3hr|м3ч|cmh")),
    Unit(gettext_noop("l/s"), "flow", 3.6, _per(_LITRE, _SECOND, "lps|ls")),
    Unit(gettext_noop("l/min"), "flow", 0.06, _per(_LITRE, _MINUTE, "lpm|lmin")),
    Unit(gettext_noop("l/h"), "flow", 0.001, _per(_LITRE, _HOUR, "lph")),
    Unit(gettext_noop("m³/s"), "flow", 3600.0, _per(_CUBIC_METRE, _SECOND, "m3s|cms")),
    Unit(gettext_noop("m³/min"), "flow", 60.0, _per(_CUBIC_METRE, _MINUTE)),
    Unit(gettext_noop("m³/day"), "flow", 1 / 24, _per(_CUBIC_METRE, _DAY, "m3d|m3day|cmd")),
    Unit(gettext_noop("Ml/day"), "flow", 1000 / 24, _per("ml|тыс м3|1000 m3", _DAY, "mld")),
    Unit(gettext_noop("gpm"), "flow", 60 * US_GALLON_M3, _per("gal|us gal|gallons|галл", _MINUTE, "usgpm|us gpm")),
    Unit(gettext_noop("MGD"), "flow", 1e6 * US_GALLON_M3 / 24, _per("mgal", _DAY)),
    Unit(gettext_noop("Imp gpm"), "flow", 60 * IMPERIAL_GALLON_M3, "igpm|uk gpm|imperial gpm"),
    Unit(gettext_noop("Imp MGD"), "flow", 1e6 * IMPERIAL_GALLON_M3 / 24, "imgd|uk mgd|imperial mgd"),
    Unit(gettext_noop("cfs"), "flow", 3600 * FOOT_M**3, _per("ft3", _SECOND)),
    Unit(gettext_noop("acre-ft/day"), "flow", ACRE_FOOT_M3 / 24, "afd"),
    Unit(gettext_noop("kg/h"), "mass_flow", 1.0, _per("kg|кг", _HOUR, "kgh")),
    Unit(gettext_noop("t/h"), "mass_flow", 1000.0, _per("t|т|tonnes|тонн", _HOUR, "tph")),
    Unit(gettext_noop("kg/s"), "mass_flow", 3600.0, _per("kg|кг", _SECOND)),
    Unit(gettext_noop("m³"), "volume", 1.0, _CUBIC_METRE),
    Unit(gettext_noop("l"), "volume", 0.001, _LITRE),
    Unit(gettext_noop("Ml"), "volume", 1000.0, "тыс м3|1000 m3"),
    Unit(gettext_noop("gal"), "volume", US_GALLON_M3, "gallons|us gal"),
    Unit(gettext_noop("kgal"), "volume", 1000 * US_GALLON_M3, "1000 gal"),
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
_MULTIPLIERS = frozenset(["тыс", "млн", "1000", "x1000", "10", "100", "103", "thousand", "million", "k"])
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


def unit_names(kinds: tuple[str, ...]) -> list[str]:
    return [unit.name for unit in UNITS if unit.kind in kinds]


def parse_unit(text: str) -> Unit | None:
    """The unit that the whole text spells, in either language and any letter case."""
    if text in UNIT_NAMED:
        return UNIT_NAMED[text]
    spelled = words(text)
    if period := _PERIOD.match(" ".join(spelled)):
        hours = int(period[2]) / (60 if period[3] in _MINUTE.split("|") else 1)
        return Unit(text, "flow", _SPELLINGS[words(period[1])].scale / hours) if hours else None
    return _SPELLINGS.get(spelled)


@lru_cache(maxsize=2048)
def unit_in(header: str) -> Unit | None:
    """The unit in a header's brackets, or else at its end, or else a compound one inside it.

    >>> [unit_in(header).name for header in ("DMA 5 (L/s)", "Q_m3_h", "Напор, м", "Flow m3/h avg")]
    ['l/s', 'm3/h', 'm', 'm3/h']
    """
    for bracketed in reversed(re.findall(r"[(\[]([^()\[\]]*)[)\]]", header)):
        if unit := parse_unit(bracketed):
            return unit
    spelled = words(header)
    for end in range(len(spelled), 0, -1):
        for start in range(max(0, end - 4), end):
            unit = parse_unit(" ".join(spelled[start:end]))
            if unit is None or (start == 0 and len("".join(spelled[:end])) == 1):
                continue
            if (
                start
                and spelled[start - 1] in _MULTIPLIERS
                and re.search(r"[,(\[×*]\s*x?(10|тыс|млн|th|mi)", header.lower())
            ):
                return None
            if end == len(spelled) or unit.kind in {"flow", "mass_flow"} or unit.name in {"kW", "Hz", "bar", "rpm"}:
                return unit
    return None


def price_unit_in(header: str) -> Unit | None:
    spelled = " ".join(words(header.replace("¢", " c ")))
    if re.search(r"\b(mw ?h|мвт ?ч)", spelled):
        return UNIT_NAMED["per MWh"]
    if re.search(r"\b(kw ?h|квт ?ч)", spelled):
        return UNIT_NAMED["cents per kWh" if re.search(rf"\b({_CENTS}|eurocents?) (kw|квт)", spelled) else "per kWh"]
    return None
