"""What a chart shows. Text is plain and already translated; numbers are already in the reader's units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from languages.locale import Locale
from reporting.charts.palette import Style

# None and NaN break a line. A time axis takes ISO text or datetime64.
Values = Sequence[Any] | np.ndarray

SMALLEST_POINT_PX = 5.0
LARGEST_POINT_PX = 22.0
PLAIN_POINT_PX = 9.0


@dataclass(frozen=True)
class Axis:
    """With `categories`, a value on this axis is a position among them. `span` gives a time axis its ends."""

    title: str = ""
    kind: Literal["linear", "time"] = "linear"
    low: float | None = None
    high: float | None = None
    categories: Sequence[str] = ()
    span: tuple[str, str] | None = None
    tick_step: float | None = None


def titled(label: str, symbol: str) -> str:
    return f"{label}, {symbol}" if symbol else label


def quantity_axis(label: str, key: str, locale: Locale, low: float | None = 0.0, high: float | None = None) -> Axis:
    """An axis titled with the translated `label` and the unit that ends `key`."""
    return Axis(titled(locale.gettext(label), locale.symbol(key)), low=low, high=high)


@dataclass(frozen=True)
class Line:
    """`label` is written at the point `label_at`. Series of one name share a legend entry; no name, no entry."""

    name: str
    x: Values
    y: Values
    style: Style = Style()
    label: str = ""
    label_at: int = -1
    label_below: bool = False
    markers: bool = False
    right_axis: bool = False


@dataclass(frozen=True)
class Detail:
    """What a click on a point shows under the chart. The first row heads the table."""

    title: str
    text: str = ""
    rows: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Points:
    """A point's area grows with its weight, up to `full_weight`, which by default is the largest one.

    `on_request` points show on a page once their legend entry is clicked, and never in print.
    """

    name: str
    x: Values
    y: Values
    style: Style = Style()
    weights: Values | None = None
    full_weight: float | None = None
    labels: Sequence[str] = ()
    hover: Sequence[str] = ()
    details: Sequence[Detail] = ()
    right_axis: bool = False
    on_request: bool = False

    def diameters_px(self) -> np.ndarray:
        if self.weights is None:
            return np.full(len(self.x), PLAIN_POINT_PX)
        weights = np.asarray(self.weights, dtype=float)
        share = weights / (self.full_weight or weights.max(initial=0.0) or 1.0)
        return np.maximum(SMALLEST_POINT_PX, LARGEST_POINT_PX * np.sqrt(share.clip(0, 1)))


@dataclass(frozen=True)
class Bars:
    """A bar for each category of the chart's category axis, from its base (zero by default) to base plus value.

    `styles` gives each bar its own look, and `ranges` a whisker from low to high.
    """

    name: str
    values: Values
    style: Style = Style()
    styles: Sequence[Style] = ()
    bases: Values | None = None
    ranges: Sequence[tuple[float, float]] = ()
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class Area:
    """A filled polygon."""

    name: str
    x: Values
    y: Values
    style: Style = Style()
    opacity: float = 0.14


@dataclass(frozen=True)
class Grid:
    """Cells of one size between the edges `x` and `y`, coloured by `z` from zero to `highest`. `name` titles the scale.

    `z` has a row for each step of `y`.
    """

    name: str
    x: Values
    y: Values
    z: np.ndarray
    highest: float


Series = Line | Points | Bars | Area | Grid


@dataclass(frozen=True)
class Paging:
    """The week and the scenario that a chart shows, and the others that a page can ask for. All count from zero."""

    day: int
    last_day: int
    scenario: int
    scenarios: Sequence[tuple[int, str]]


@dataclass(frozen=True)
class Chart:
    """Later series lie over earlier ones. Bars lie flat where the categories are on `y`.

    `hint` follows the caption on a page, and says what a click does. `key` names a chart of the report for
    scripts, and is the same in every language. The charts `below` share its x axis and its legend, and each of
    these panels stands under its `heading`.
    """

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    caption: str = ""
    hint: str = ""
    right: Axis | None = None
    height_px: int = 380
    key: str = ""
    heading: str = ""
    below: Sequence["Chart"] = ()
    paging: Paging | None = None

    @property
    def panels(self) -> list["Chart"]:
        return [self, *self.below]


@dataclass(frozen=True)
class Branch:
    label: str
    value: float
    style: Style


@dataclass(frozen=True)
class Sankey:
    """One source that splits into branches."""

    title: str
    source: str
    branches: Sequence[Branch]
    caption: str = ""
    height_px: int = 270
    key: str = ""


@dataclass(frozen=True)
class SpaceLine:
    name: str
    x: Values
    y: Values
    z: Values
    style: Style = Style()


@dataclass(frozen=True)
class Surface:
    """A surface over 2-D grids of one shape, with lines on it. For pages only."""

    title: str
    axes: tuple[Axis, Axis, Axis]
    x: Values
    y: Values
    z: Values
    lines: Sequence[SpaceLine] = ()
    caption: str = ""
    height_px: int = 520


AnyChart = Chart | Sankey | Surface
