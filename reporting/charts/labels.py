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
    """Each name shortened, and followed by its number if two would otherwise read the same."""
    short = {name: shortened(name, limit) for name in names}
    if len(set(short.values())) == len(short):
        return short
    return {name: f"{shortened(name, limit - 5)} [{number}]" for number, name in enumerate(short, 1)}


def upright_title(title: str, height_px: int) -> str:
    """The title of a vertical axis, on as many lines as the chart's height needs."""
    return textwrap.fill(title, max(20, (height_px - 70) // 8))


def bars_height_px(count: int) -> int:
    """The height of a chart of flat bars, with two lines of text for each."""
    return 90 + 36 * count
