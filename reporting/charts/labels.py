"""Fitting names of any length into a chart."""

import textwrap
from collections.abc import Iterable

LEGEND_CHARACTERS = 44
CATEGORY_CHARACTERS = 30


def shortened(text: str, limit: int = LEGEND_CHARACTERS) -> str:
    """Cut from the middle, since long names tend to differ at their ends.

    >>> shortened("Booster pump of the north hall, number 12", 20)
    'Booster pump…mber 12'
    """
    text = " ".join(text.split())
    if len(text) <= limit:
        return text
    tail = (limit - 1) * 2 // 5
    return f"{text[: limit - 1 - tail]}…{text[-tail:]}"


def category_lines(text: str) -> list[str]:
    """At most two lines."""
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, CATEGORY_CHARACTERS)]
    if len(lines) <= 2:
        return lines
    return [lines[0], shortened(" ".join(lines[1:]), CATEGORY_CHARACTERS)]


def short_names(names: Iterable[str], limit: int) -> dict[str, str]:
    """Each name shortened, and numbered if two would otherwise read the same."""
    short = {name: shortened(name, limit) for name in names}
    if len(set(short.values())) == len(short):
        return short
    return {name: f"{number}. {shortened(name, limit - 4)}" for number, name in enumerate(short, 1)}


def bars_height_px(count: int) -> int:
    """The height of a chart of flat bars, with two lines of text for each."""
    return 90 + 36 * count
