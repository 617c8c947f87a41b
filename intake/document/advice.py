"""Plain advice for the slips that people make when they write an audit file by hand."""

import re
from collections.abc import Sequence

from languages.locale import FOOT_M, PSI_KPA, US_GALLON_M3
from modeling.messages import Message, gettext_noop, message
from modeling.physics import KW_PER_HP

_CURLY_QUOTES = "“”„‘’«»"
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# By the ending of a key: other units that users write in its place, and the factor from each.
_OTHER_UNITS: dict[str, dict[str, float]] = {
    "m3h": {
        "gpm usgpm": 60 * US_GALLON_M3,
        "mgd": 1e6 * US_GALLON_M3 / 24,
        "cfs": 3600 * FOOT_M**3,
        "ls lps l_s": 3.6,
        "lpm lmin l_min": 0.06,
        "lh lph l_h": 0.001,
        "m3s m3_s": 3600,
        "m3d m3day m3_d m3_day": 1 / 24,
        "mld": 1000 / 24,
    },
    "kg_m3": {"lb_ft3 lbft3": 0.45359237 / FOOT_M**3, "g_cm3": 1000},
    "m3": {"gal gallons": US_GALLON_M3, "kgal": 1000 * US_GALLON_M3, "mg mgal": 1e6 * US_GALLON_M3, "l": 0.001},
    "m": {"ft feet": FOOT_M, "in inch inches": 0.0254, "mm": 0.001, "cm": 0.01, "km": 1000},
    "mm": {"in inch inches": 25.4, "m": 1000},
    "kw": {"hp bhp": KW_PER_HP, "w": 0.001, "mw": 1000},
    "kwh": {"mwh": 1000},
    "kpa": {"psi psig": PSI_KPA, "bar": 100, "mpa": 1000, "pa": 0.001},
    "nm": {"lbft lbf_ft ftlb": 1.355818},
}
_WATER_METRES = {"psi psig": PSI_KPA / 9.789, "bar": 100 / 9.789, "kpa": 1 / 9.789}
_GLUED_PAIR = re.compile(r"[a-z_][a-z_0-9]*:(?!//)\S+")
# By the way that the JSON or the YAML parser's own words start.
_BY_CAUSE = {
    "Expecting ','|did not find expected ','": gettext_noop("A comma or a closing bracket is missing before this."),
    "Expecting ':'|could not find expected ':'": gettext_noop(
        "A key here or on the line above lacks its colon. Write “key: value”."
    ),
    "Expecting property name": gettext_noop('A key is needed here, in straight double quotation marks (").'),
    "Expecting value": gettext_noop(
        'A value is needed here: a number such as 0.5, text in double quotation marks ("), true, false or null.'
    ),
    "Invalid control character|Unterminated string": gettext_noop(
        "Text must close its quotation marks on the same line, and hold no tab."
    ),
    "Extra data": gettext_noop("The file goes on after its last closing bracket. Look for a bracket too many."),
    "mapping values": gettext_noop(
        "A colon is out of place. Indent the keys of a block alike, end each with a colon, and put text that holds a "
        "colon in quotation marks."
    ),
    "did not find expected (key|'-')": gettext_noop(
        "This does not fit the block above. Indent the lines of a block alike, and close each quotation mark."
    ),
}


def key_advice(key: str, known: Sequence[str]) -> Message | None:
    """For a key that is not among `known`."""
    if key.isdecimal():
        return message("“{key}” looks like the end of a number with a comma. Write numbers as 1500.5.", key=key)
    if key.partition(":")[0] in known:
        return _no_space(key)
    if "\xa0" in key:
        return message("The line of “{key}” has no-break spaces. Type ordinary ones.", key=key.strip())
    if key.strip(_CURLY_QUOTES) != key:
        return _curly_quotes()
    for ending, others in [*_OTHER_UNITS.items(), ("m", _WATER_METRES)]:
        for unit, factor in ((unit, factor) for units, factor in others.items() for unit in units.split()):
            stem = key.lower().removesuffix(f"_{unit}")
            wanted = f"{stem}_{ending}"
            keys = [each for each in known if each == wanted] or [each for each in known if each.endswith(f"_{wanted}")]
            if stem == key.lower() or not keys:
                continue
            factor = 1 / factor if stem.endswith("_per") or "_per_" in stem else factor
            text = message(
                "An audit file is in SI units. In place of “{key}” write {keys}, and multiply the values by {factor}.",
                key=key,
                keys=keys,
                factor=float(factor),
            )
            return message("{advice} That factor is for cold water.", advice=text) if others is _WATER_METRES else text
    if any(key.lower().endswith(f"_{unit}") for unit in ("gpm", "ft", "hp", "psi", "mgd", "cfs", "ls", "lps")):
        return message(
            "An audit file is in SI units, and has no “{key}”. The keys here are: {known}.", key=key, known=list(known)
        )
    return None


def number_advice(text: str) -> Message | None:
    """For text where a number is needed."""
    bare = text.strip()
    if re.fullmatch(_NUMBER, bare):
        return message("“{value}” is text here. Write the number without quotation marks.", value=bare)
    if bare.strip(_CURLY_QUOTES) != bare:
        return message("Write the number {value} without quotation marks.", value=bare.strip(_CURLY_QUOTES))
    if re.fullmatch(r"[-+−–]?\d[\d\s.,'_]*", bare):
        return message(
            "“{value}” is not read as a number. Write it as -1500.5: a decimal point, a plain minus, and nothing "
            "between thousands.",
            value=bare,
        )
    if re.fullmatch(r"[$€£]?[-+]?\d[\d.,]*\s*[^\d\s;,]\S{0,9}|[$€£][\d.,]+", bare):
        return message("Write the number alone, not “{value}”. Its unit is the one that ends the key.", value=bare)
    return None


def choice_advice(text: str) -> Message | None:
    return _curly_quotes() if text.strip(_CURLY_QUOTES) != text else None


def _curly_quotes() -> Message:
    return message('A word processor has put in curly quotation marks. Replace them with straight ones (").')


def _no_space(pair: str) -> Message:
    key, _, value = pair.strip()[:100].partition(":")
    return message(
        "“{pair}” needs a space after the colon: “{mended}”.", pair=f"{key}:{value}", mended=f"{key}: {value}"
    )


def block_advice(text: str) -> Message | None:
    """For text where a block of keys is needed."""
    return _no_space(text.split()[0]) if _GLUED_PAIR.match(text) else None


def syntax_advice(text: str, line: int, column: int, cause: str = "") -> Message | None:
    """For the place where a parser gave up, which may be a line after the slip. `cause` is in the parser's words."""
    lines = text.split("\n")
    here = lines[line - 1] if line <= len(lines) else ""
    before = "\n".join(lines[max(0, line - 3) : line - 1])[-200:] + "\n" + here[: column - 1][-200:]
    after, is_json = here[column - 1 :][:200], text.lstrip().startswith("{")
    if not is_json and re.match(r"[ -]*\t", here):
        return message("The line is indented with a tab, and YAML takes only spaces. Replace each tab with spaces.")
    if "\xa0" in before[-80:] + after[:1]:
        return message("There are no-break spaces here. Type ordinary ones.")
    if after[:1] and after[0] in _CURLY_QUOTES or re.search(f"[{_CURLY_QUOTES}]\\s*[:,]", here[:2000]):
        return _curly_quotes()
    if re.search(r'"[^"]*\\[^"]*$', before + after[:1]) and not re.search(r'\\["n]', before):
        return message("A backslash in quotation marks is special. Write a path with forward slashes.")
    if re.search(r"\d,$", before) and after[:1].isdigit():
        return message("A number has a comma in it. Write numbers as 1500.5.")
    if is_json and re.search(r",\s*$", before) and after[:1] in {"}", "]"}:
        return message("Remove the comma before this bracket.")
    if is_json and after.startswith(("//", "/*", "#")):
        return message("JSON has no comments. Remove this one, or write the file as YAML.")
    if re.search(r"[,{[]\s*$", before) and after.startswith(","):
        return message("There is a comma too many here. Remove it.")
    if cause.startswith(("mapping values", "could not find expected ':'")):
        said = [each for each in lines[max(0, line - 50) : line] if each.strip() and not each.lstrip().startswith("#")]
        if glued := next(filter(None, (_GLUED_PAIR.match(each[:200].lstrip(" -")) for each in said[-2:])), None):
            return _no_space(glued[0])
    if not text[sum(len(each) + 1 for each in lines[: line - 1]) + column - 1 :].strip() and "':'" not in cause:
        return message("The file ends before a bracket or a quotation mark is closed.")
    return next((message(advice) for start, advice in _BY_CAUSE.items() if re.match(start, cause)), None)


def split_numbers(text: str) -> tuple[int, str] | None:
    """The line and the first number of a list such as [62,5, 58,3], whose decimal commas would double its items.

    A list is only untidy if its numbers are in order as they stand, or are as many as those of a list beside it.
    """
    lists = list(re.finditer(r":\s{0,9}\[([-\d.,; \t]{5,2000})\]", text))
    doubted = [_first_split(found[1]) for found in lists]
    for at, (found, number) in enumerate(zip(lists, doubted, strict=True)):
        beside = [lists[each][1] for each in range(max(at - 2, 0), min(at + 3, len(lists))) if not doubted[each]]
        if number and found[1].count(",") not in [each.count(",") for each in beside]:
            return text.count("\n", 0, found.start(1)) + 1, number
    return None


def _first_split(listed: str) -> str | None:
    items = re.split(r"[,;][ \t]+|;", listed.strip())
    if len(items) < 2 or not all(re.fullmatch(r"-?\d+(,\d+)?", item) for item in items):
        return None
    split = [item for item in items if "," in item]
    # One missing space is an ordinary slip, unless a zero that only a fraction would have follows it.
    if split and re.search(r",0\d", split[0]):
        return split[0]
    numbers = [int(each) for each in re.findall(r"-?\d+", listed)]
    in_order = ";" not in listed and numbers in (sorted(numbers), sorted(numbers, reverse=True))
    return split[0] if len(split) > 1 and not in_order else None
