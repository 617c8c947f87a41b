"""Fitting names of any length into a chart."""

import textwrap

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
    lines = textwrap.wrap(text, CATEGORY_CHARACTERS)
    if len(lines) <= 2:
        return lines
    return [lines[0], shortened(" ".join(lines[1:]), CATEGORY_CHARACTERS)]
