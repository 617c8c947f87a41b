"""Words and signs beside a unit that change its size: `тыс.`, `10³`, `x10`."""

import re
import unicodedata

_WORDS = {
    1e2: r"hundreds?(?: of)?|сот(?:ни|ен)",
    1e3: r"тыс(?:яч\w*)?|тис|thousands?(?: of)?|thous|tsd|tausend|tys|tis|tuhat|tusen|"
    r"milliers?(?: de)?|miles de|'?000s?",
    1e6: r"млн|миллион\w*|millions?(?: of| de)?|millionen|millones(?: de)?|mio|mln|milj",
}
_LETTER = r"[^\W\d_]"
_ROUND = r"(?:10\^-?\d|1e[-+]?\d|1(?:[ ,]?0)+|0[.,]0*1)(?![\d.,]\d|\d)"
_NUMBER = r"(?:10\^-?\d|\d+(?:[.,]\d+)?)"
# Whether `x10` was applied, or is still to be, differs from one author to the next.
_TIMES = re.compile(
    rf"(?:(?<![^\W_])[xх] ?|[×*·÷]|(?<=[hsч3])[xх]|(?:factor|scaled?|множитель|коэф\w*)\W*) ?(?P<after>{_ROUND})"
    rf"|(?:[×*]|\s[xх]) ?(?P<any>{_NUMBER})\s*(?:[)\]]|$)|/ ?(?P<under>{_ROUND})\s*(?:[)\]]|$)"
    rf"|(?<![\w.])(?P<before>{_ROUND}) ?[xх×*](?!{_LETTER})"
)


def folded(text: str) -> str:
    powers = re.sub(r"10(⁻?[¹²³⁴⁵⁶])", r"10^\1", text)
    return unicodedata.normalize("NFKC", powers).casefold().replace("−", "-")


def _value(number: str) -> float:
    if number.startswith("10^"):
        return 10.0 ** int(number[3:])
    return float(re.sub("[ ,]", "", number) if re.fullmatch("1[0 ,]+", number) else number.replace(",", "."))


def leading_scale(text: str) -> tuple[float, str]:
    """The factor that a unit starts with, and the rest.

    >>> leading_scale("тыс. м3/ч"), leading_scale("10³ gal"), leading_scale("0.1 l/s"), leading_scale("bar")
    ((1000.0, 'м3/ч'), (1000.0, 'gal'), (0.1, 'l/s'), (1.0, 'bar'))
    """
    text = folded(text).strip()
    for factor, pattern in _WORDS.items():
        if match := re.match(rf"(?:in |в )?(?:{pattern})(?![^\W_])[. _]*", text):
            return factor, text[match.end() :]
    match = re.match(rf"({_ROUND}|\d{{1,9}}(?:\.\d{{1,9}})?(?= )) ?(?={_LETTER})", text)
    return (_value(match[1]), text[match.end() :]) if match and _value(match[1]) else (1.0, text)


def scale_in_words(text: str) -> float:
    """The product of the words such as `thousand`, wherever they stand."""
    result = 1.0
    for factor, pattern in _WORDS.items():
        if re.search(rf"(?<![^\W_])(?<!\d[ ,.])(?:{pattern})(?![^\W_])", folded(text)):
            result *= factor
    return result


def without_factor(text: str) -> str:
    return _TIMES.sub(lambda match: " " + match[0][-1] * (match[0][-1] in ")]"), folded(text))


def doubtful_factor(text: str) -> float | None:
    """A factor such as `x10` or `/100`, which does not say which way it goes."""
    match = _TIMES.search(folded(text))
    factor = _value(next(filter(None, match.groups()))) if match else None
    return factor if factor and factor != 1 else None
