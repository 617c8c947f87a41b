"""Labelled contours, as ordinary lines, so that the page and the PDF show the very same ones."""

from collections.abc import Mapping

import numpy as np
from contourpy import contour_generator

from reporting.charts.description import Line, Values
from reporting.charts.palette import Style


def contour_lines(name: str, x: Values, y: Values, z: Values, levels: Mapping[float, str], style: Style) -> list[Line]:
    """Lines of equal `z` over 2-D grids, which may be curved. `levels` maps each level to its label.

    A line is labelled under its lowest point, away from the operating points at full speed.
    """
    grids = [np.asarray(each, dtype=float) for each in (x, y, z)]
    if grids[2].ndim != 2 or min(grids[2].shape) < 2:
        return []
    generator = contour_generator(grids[0], grids[1], np.ma.masked_invalid(grids[2]))
    return [
        Line(name, path[:, 0], path[:, 1], style, label, label_at=int(path[:, 1].argmin()), label_below=True)
        for level, label in levels.items()
        for path in map(np.asarray, generator.lines(level))
    ]
