"""What a header says beside its quantity: the impeller, speed or pump that the column is for."""

import re

from intake.tables.columns import EFFICIENCY, FLOW, HEAD, POWER, without_unit

HEAD_WORDS = rf"{HEAD.pattern}|altura|hauteur|wysokość|manom[eé]tri\w+|podnoszenia"
"""In a log, a “height” is as often a level. In a pump's table it is the head."""
_SIZE = re.compile(
    r"(?i)(?<![^\W_])(?:[øØ⌀ф]|d[2n]?(?=[\s=_]|\d{3})|dia\.?)?[\s=_]*"
    r"(?P<number>\d{2,5}(?:[.,]\d+)?(?=[\s_]*(?:mm|мм|rpm|об/мин|hz|гц))|\d{1,2}(?:[.,]\d+)?(?=[\s_]*(?:inch|in\b|[\"″])))"
    r"[\s_]*(?:mm|мм|rpm|об/мин|hz|гц|inch(?:es)?|in|[\"″])(?![^\W_])"
)
_BARE_SIZE = re.compile(r"(?i)(?<![^\W_])(?:[øØ⌀фdд]\s?=?\s?)?(?P<number>\d{3,4})(?![^\W_]|[.,]\d)")
_QUANTITY_WORDS = re.compile(
    r"npsh\w*|[qnxy]|bhp|shaft|brake|electr\w*|input|total|pump|curve|required|rate|at|of|for|на|валу|насос\w*|при"
    rf"|(?!q\d)(?:{FLOW.pattern})|{HEAD_WORDS}|{POWER.pattern}|{EFFICIENCY.pattern}"
)


def plain_header(header: str) -> str:
    """Without a size, whose unit is not the column's, and without the number that tells repeated names apart.

    >>> plain_header("Head 250 mm"), plain_header("#4 H, m (Ø 9.5 in)")
    ('Head', 'H, m')
    """
    plain = _SIZE.sub(" ", re.sub(r"^#\d+ ", "", header))
    return " ".join(re.sub(r"[(\[]\s*[)\]]", "", plain).split()).strip(" ,") or header


def size_in(header: str) -> re.Match[str] | None:
    return _SIZE.search(header) or _BARE_SIZE.search(header)


def label_of(header: str) -> str:
    """
    >>> [label_of(header) for header in ("Head D225 (m)", "Efficiency 250 mm", "Head B (m)", "Shaft power (kW)")]
    ['D225', '250 mm', 'B', '']
    """
    sizes = list(_SIZE.finditer(header))
    if sizes:
        return " ".join(size[0].strip(" _=") for size in sizes)
    spelled = without_unit(plain_header(header)).split()
    return " ".join(word for word in spelled if not _QUANTITY_WORDS.fullmatch(word)).upper()


def label_key(header: str) -> str:
    """The same for `D250` and `250 mm`."""
    label = label_of(header)
    return " ".join(re.findall(r"\d+(?:[.,]\d+)?", label)) if size_in(header) else label
