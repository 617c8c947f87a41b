"""Colours, each paired with a dash, a marker and a hatch so that a chart also reads in greyscale."""

from dataclasses import dataclass
from typing import Literal

Dash = Literal["solid", "dash", "dot", "dashdot"]
Marker = Literal["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star"]

INK = "#16252e"
MUTED = "#52636e"
GRID = "#e3e9ed"
RULE = "#8496a1"
ACCENT = "#0b6b8a"
GOOD = "#17693f"
BAD = "#b0261d"
SCALE = ("#eef5f8", "#6fb6cf", ACCENT, "#062c3a")
"""From nothing to the most, at equal steps."""


@dataclass(frozen=True)
class Style:
    color: str = ACCENT
    dash: Dash = "solid"
    marker: Marker = "circle"
    hatch: str = ""
    width: float = 2.0


_COLORS = (ACCENT, "#d9730d", "#2e9463", "#8456b3", "#c23b66", "#3f9fd8", "#8c6d1f", "#27408b", "#7a9a1e")
_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot")
_MARKERS: tuple[Marker, ...] = ("circle", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")
_HATCHES = ("", "/", ".", "\\", "x", "-", "|")
OPTION_STYLE = Style(GOOD, marker="star", hatch="x", width=3)
_WIDTHS = (2.0, 3.6, 1.0)
_BASELINE = Style("#7b8b96", "dot", "square", "")


def series_style(index: int) -> Style:
    """The cycles differ in length, so the styles of any one chart are all different."""
    return Style(
        _COLORS[index % len(_COLORS)],
        _DASHES[index % len(_DASHES)],
        _MARKERS[index % len(_MARKERS)],
        _HATCHES[index % len(_HATCHES)],
        _WIDTHS[index // len(_DASHES) % len(_WIDTHS)],
    )


def scenario_style(index: int) -> Style:
    """The look of the audit's scenario at this position, everywhere. The first is the baseline, in grey."""
    return series_style(index - 1) if index else _BASELINE
