"""Widths at which a table fits the page with no number broken and no text overlapping."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reporting.pdf.fonts import text_width

PAGE_WIDTH_PT = 493.0
FONT_SIZE_PT = 7.8
# The template may break a longer word anywhere.
UNBROKEN_CHARACTERS = 22
_PADDING_EM = 1.15
# Between a number and the text after it.
_GAP_EM = 0.8
_SWATCH_EM = 1.2
_NARROWEST_TEXT_EM = 11.0
_NARROWEST_NUMBER_EM = 6.0
_WORD = re.compile(rf"(?<![^ \n])[^ \n]{{1,{UNBROKEN_CHARACTERS}}}(?![^ \n])")


@dataclass(frozen=True)
class Fit:
    shares: list[float]
    font_size_pt: float


def fit_columns(headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool], swatches: bool) -> Fit:
    """Each column gets what its longest word needs, and the rest goes where it saves the most line breaks.

    Where even the words do not fit, the type shrinks.
    """
    least, wanted = [], []
    for position, (heading, cells) in enumerate(zip(headings, zip(*rows, strict=True), strict=True)):
        texts = set(cells)
        extra = _SWATCH_EM * (swatches and not position)
        words = max((text_width(word) for text in texts for word in _WORD.findall(text)), default=0)
        lines = max(text_width(line) for text in texts for line in text.split("\n"))
        words = max(words, min(lines, _NARROWEST_NUMBER_EM if numeric[position] else _NARROWEST_TEXT_EM))
        padding = _PADDING_EM + _GAP_EM * (position > 0 and numeric[position - 1] and not numeric[position])
        least.append(max([words + extra, *map(text_width, _WORD.findall(heading))]) + padding)
        wanted.append(max(least[-1], lines + extra + padding))
    narrow, wide = np.array(least), np.array(wanted)
    size = min(FONT_SIZE_PT, PAGE_WIDTH_PT / narrow.sum())
    spare = PAGE_WIDTH_PT / size - narrow.sum()
    # Columns that need little are served first, so that long text cannot force a range onto two lines.
    widths = narrow.copy()
    for served, position in enumerate(np.argsort(wide - narrow)):
        given = min(wide[position] - narrow[position], spare / (len(widths) - served))
        widths[position] += given
        spare -= given
    return Fit((widths + spare / len(widths)).tolist(), float(size))
