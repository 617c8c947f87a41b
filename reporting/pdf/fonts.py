"""The fonts come with matplotlib and Typst, so a report looks the same on every machine."""

from functools import cache, lru_cache
from pathlib import Path

import matplotlib
import typst
from PIL import ImageFont

_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_MEASURED_SIZE = 200


@cache
def typst_fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[str(_FOLDER)])


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_FOLDER / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"), _MEASURED_SIZE)


@lru_cache(maxsize=4096)
def _character_width(character: str, bold: bool) -> float:
    return _font(bold).getlength(character) / _MEASURED_SIZE


def text_width(text: str, bold: bool = False) -> float:
    """In ems, without kerning."""
    return sum(_character_width(character, bold) for character in text)
