"""Where the year, month, day, time of day and UTC offset stand in a time stamp of a given shape."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

Span = tuple[int, int]

_MONTHS = [
    "jan(?:uary?)?|jänner|янв(?:ар[ья])?|janv(?:ier)?|ene(?:ro)?|gen(?:naio)?|janeiro|januari",
    "feb(?:ruary?)?|фев(?:р|рал[ья])?|f[ée]v(?:r|rier|ereiro)?|febrero|febbraio|februari",
    "mar(?:ch)?|märz?|mrz|мар(?:та?)?|mars|mar[zç]o|mrt|maart",
    "apr(?:il)?|апр(?:ел[ья])?|avr(?:il)?|abr(?:il)?|aprile",
    "ma[yi]|ма[йя]|ma[yi]o|mag(?:gio)?|mei",
    "jun[ei]?|июн[ья]?|juin|jun[ih]o|giu(?:gno)?",
    "jul[yi]?|июл[ья]?|juil(?:let)?|jul[ih]o|lug(?:lio)?",
    "aug(?:ust)?|авг(?:уста?)?|août|ago(?:sto)?|augustus",
    "sep(?:t|tember)?|сен(?:т|тябр[ья])?|septi?embre|set(?:tembre|embro)?",
    "o[ck]t(?:ober)?|окт(?:ябр[ья])?|octobre|octubre|ott(?:obre)?|out(?:ubro)?",
    "nov(?:ember)?|ноя(?:б|бр[ья])?|novi?embre|novembro",
    "de[cz](?:ember)?|дек(?:абр[ья])?|déc(?:embre)?|dic(?:i?embre)?|dezembro",
]
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "мск": 3}
_ZONE_HOURS |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_NAME = "|".join(_MONTHS)
_WEEKDAY = (
    r"(?:(?:(?:mo|tue|wed|thu|fr|sa|sun|di|mi|do|so)[a-z]*|пн|вт|ср|чт|пт|сб|вс|понедельник|вторник|среда|четверг|"
    r"пятница|суббота|воскресенье|(?:lun|mar|mer|mercre|jeu|ven|vendre)(?:di)?|(?:lune|marte|mercole|giove|vener)dì|"
    r"gio|lunes|martes|mié(?:rcoles)?|jue(?:ves)?|vie(?:rnes)?|sáb(?:ado)?|(?:seg|ter|qua|qui|sex)|"
    r"(?:segunda|terça|quarta|quinta|sexta)(?:-feira)?|ma|wo|vr|z[ao]|(?:maan|woens|vrij|zater|zon)dag)\.?,? +)?"
)
_CLOCK = (
    r"(?:(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<second>00)(?P<fraction>[.,]0+)?)?|(?= ?[ap]\.?m| uhr))"
    r" ?(?P<half>[ap](?=\.?m))?(?:\.?m\.?|uhr)?"
    rf" ?(?P<zone>{'|'.join(_ZONE_HOURS)})?"
    r"(?: ?(?P<sign>[-+])(?P<offset_hours>00?)(?::?(?P<offset_minutes>00))?)?)"
)
# An interval is known by its start. Without seconds or a T, "00:00-01:00" is an interval and not an offset.
_INTERVAL_END = (
    r"(?: +(?:-|to|до) +(?=.*0)|(?<=[ ^]00:00)-0|(?<=[ ^]0:00)-0|[-/](?:0000-|00[./]00[./]))"
    r'(?:[^,;|"]|, )*$'
)
_DATES = [
    r"(?P<year>0000)(?P<mark>[-/.])(?P<month>00?)(?:(?P=mark)(?P<day>00?))?",
    r"(?P<first>00?)(?P<mark>[-/.]) ?(?P<second_field>00?)(?P=mark) ?(?P<year>0000|00)",
    r"(?P<month>00?)[-/.](?P<year>0000)",
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?(?:[-/ ]| de )?(?P<name>{_NAME})\.?(?: de |[-/, ]*)(?P<year>0000|00)",
    rf"(?P<name>{_NAME})\.?[-/ ]+(?:(?P<day>00?)(?:st|nd|rd|th)?[-/, ]+)?(?P<year>0000)",
    rf"(?P<year>0000)[-/ ](?P<name>{_NAME})[-/ ](?P<day>00?)",
]
_PATTERNS = [
    *(re.compile(rf"[\s']*{_WEEKDAY}{date}(?: ?г\.?|\.)?(?:(?:t|_|,? +(?:at )?){_CLOCK})?\s*") for date in _DATES),
    re.compile(rf"[\s']*{_CLOCK}\s*"),
    *(re.compile(rf"[\s']*{date},?[ t]+(?:he ?)?(?P<hour>00?)(?P<bare> ?(?:h|ч)?\.?)\s*") for date in _DATES[:2]),
    re.compile(rf"\s*{_CLOCK},? +{_DATES[1]}\s*"),
    re.compile(
        r"\s*(?P<year>0000)(?P<month>00)(?P<day>00)"
        r"(?:[t _]?(?P<hour>00):?(?P<minute>00)(?::?(?P<second>00))?(?P<zone>z)?)?\s*"
    ),
]
_HOUR_RANGE = r"(?P<hour>00?) ?- ?00?(?P<range> ?(?:h|ч|uhr)?\.?)\s*"
_RANGES = [re.compile(rf"[\s']*{before}{_HOUR_RANGE}") for before in ("", *(f"{date},? +" for date in _DATES[:2]))]
_NUMERIC_FIELDS = ("year", "month", "day", "first", "second_field", "hour", "minute", "second")


@dataclass(frozen=True)
class DateShape:
    """`spans` are byte positions by field. `first` and `second_field` are a day and a month in an unknown order."""

    spans: dict[str, Span]
    named_month: int | None
    half_of_day: str | None
    zone_hours: int | None
    offset_sign: int
    dotted: bool
    counts_hours: bool = False
    is_hour_range: bool = False


@lru_cache(maxsize=4096)
def date_shape(shape: bytes) -> DateShape | None:
    text = shape.decode(errors="replace").lower()
    start = re.sub(_INTERVAL_END, "", f" {text}", count=1)[1:]
    tried = chain((each.fullmatch(text) for each in _RANGES), (each.fullmatch(start) for each in _PATTERNS))
    match = next(filter(None, tried), None)
    if match is None:
        return None
    found = {name: value for name, value in match.groupdict().items() if value}
    spans = {
        name: (len(text[: match.start(name)].encode()), len(text[: match.end(name)].encode()))
        for name in (*_NUMERIC_FIELDS, "fraction", "offset_hours", "offset_minutes")
        if name in found
    }
    month = next((at + 1 for at, names in enumerate(_MONTHS) if re.fullmatch(names, found.get("name", ""))), None)
    zone_hours = _ZONE_HOURS.get(found.get("zone", ""), 0 if "sign" in found else None)
    sign = -1 if found.get("sign") == "-" else 1
    bare, ranged = (group in match.groupdict() for group in ("bare", "range"))
    return DateShape(spans, month, found.get("half"), zone_hours, sign, found.get("mark") == ".", bare, ranged)


def month_named_in(title: str) -> str | None:
    """
    >>> month_named_in("Ведомость за февраль 2025 г."), month_named_in("Flows, 03.2024"), month_named_in("Sheet 1")
    ('2025-02', '2024-03', None)
    """
    for number, names in enumerate(_MONTHS, start=1):
        if match := re.search(rf"(?<![\w.])(?:(?:{names})[-., ]+|{number:02}[./])((?:19|20)\d\d)(?!\d)", title.lower()):
            return f"{match[1]}-{number:02}"
    return None
