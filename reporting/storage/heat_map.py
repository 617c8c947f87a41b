"""Pumping by hour and day, before and after."""

from dataclasses import replace
from math import ceil

import numpy as np

from modeling.messages import message
from modeling.physics import Array
from reporting.charts import Axis, Chart, titled
from reporting.charts.description import Grid
from reporting.scope import Scope
from reporting.storage.week import course_of, pictured, undated_words
from study.result.course import CourseResult, PackedSeries

_MOST_COLUMNS = 400


def heat_map(scope: Scope, position: int | None = None) -> Chart | None:
    """Of the baseline, and of the scenario at that `position`, by default the leading one. None for a single day."""
    _, locale, choices = scope.locale.gettext, scope.locale, pictured(scope)
    chosen = next((each for each in choices if scope.result.scenarios.index(each) == position), choices[0])
    course = course_of(chosen)
    before = course_of(scope.baseline).flow_m3h if scope.baseline.storage else course.demand_m3h
    flows = {scope.name(scope.baseline): before, scope.name(chosen): course.flow_m3h}
    days = len(course.flow_m3h.values()) * course.step_minutes // 1440
    if days < 2:
        return None
    span = ceil(days / _MOST_COLUMNS)
    cells = {name: locale.shown("m3h", _by_hour(each, course, span)) for name, each in flows.items() if each}
    edges = (np.datetime64(course.first_day) + np.arange(0, days + span, span)).astype("datetime64[s]")
    highest = max(np.nan_to_num(each).max() for each in cells.values()) or 1.0
    scale = titled(_("Flow"), locale.symbol("m3h"))
    time, hour = Axis(kind="time"), Axis(_("Hour of the day"), low=0, high=24, tick_step=6)
    first, *below = (
        Chart("", time, hour, [Grid(scale, edges, np.arange(25), each, highest)], heading=name, height_px=195)
        for name, each in cells.items()
    )
    words = [
        _("Each column is a day.") if span == 1 else scope.say(message("Days in each column: {count}.", count=span)),
        _("The darker an hour, the more is pumped in it."),
        undated_words(scope),
    ]
    caption = " ".join(filter(None, words))
    return replace(first, title=_("Pumping by hour and day"), below=below, caption=caption, key="storage-hours")


def _by_hour(flows: PackedSeries, course: CourseResult, span: int) -> Array:
    """Means, with a row for each hour and a column for each `span` days."""
    values, steps_an_hour = flows.values(), 60 // course.step_minutes
    values = np.append(values, np.full(-len(values) % (span * 24 * steps_an_hour), np.nan))
    cells = values.reshape(-1, span, 24, steps_an_hour)
    counts = np.isfinite(cells).sum(axis=(1, 3))
    means = np.nansum(cells, axis=(1, 3)) / np.where(counts, counts, np.nan)
    return np.asarray(means.T)
