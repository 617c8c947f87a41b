"""Axes with ticks in the reader's language."""

from datetime import timedelta

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from languages.dates import date_text
from languages.locale import Locale
from reporting.charts import Axis
from reporting.charts.labels import category_lines


def style_axis(axes: Axes, name: str, axis: Axis, locale: Locale) -> None:
    """`name` is "x" or "y"."""
    drawn = getattr(axes, f"{name}axis")
    drawn.set_label_text(axis.title)
    if axis.categories:
        count = len(axis.categories)
        drawn.set_ticks(range(count), ["\n".join(category_lines(each)) for each in axis.categories])
        drawn.set_tick_params(length=0)
        axes.set(**{f"{name}lim": (count - 0.5, -0.5) if name == "y" else (-0.5, count - 0.5)})
        return
    drawn.grid(True)
    if axis.kind == "time":
        axes.margins(x=0)
        if axis.span:
            axes.set_xlim(*dates.date2num(np.array(axis.span, dtype="datetime64[s]")))
        start, end = map(dates.num2date, axes.get_xlim())
        with_clock = end - start < timedelta(days=4)

        def moment_text(value: float, _position: int) -> str:
            moment = dates.num2date(value)
            return date_text(moment.isoformat(), locale) + (f"\n{moment:%H:%M}" if with_clock else "")

        drawn.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=8, interval_multiples=False))
        drawn.set_major_formatter(FuncFormatter(moment_text))
        return
    if axis.low is not None and axis.high is None:
        # So that the margin above the data is a share of the whole axis.
        axes.update_datalim([(axis.low, axis.low)], updatex=name == "x", updatey=name == "y")
        axes.autoscale_view(scalex=name == "x", scaley=name == "y")
    axes.set(**{f"{name}lim": (axis.low, axis.high)})
    drawn.set_major_locator(MultipleLocator(axis.tick_step) if axis.tick_step else MaxNLocator(7, steps=[1, 2, 5, 10]))
    drawn.set_major_formatter(FuncFormatter(lambda value, _position: locale.number(round(value, 10), digits=6)))
