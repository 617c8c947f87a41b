"""Level, running units and price over one week, for the baseline and one other scenario."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from languages.dates import period_text
from modeling.messages import message
from modeling.physics import Array, Times
from reporting.charts import Area, Axis, Chart, Line, Style, quantity_axis, titled
from reporting.charts.description import Paging
from reporting.charts.labels import shortened
from reporting.charts.palette import INK, RULE
from reporting.scope import Scope
from study.result import ScenarioResult
from study.result.course import CourseResult

WEEK_DAYS = 7
_LANE_PX, _BAR_SHARE = 22, 0.8
_CROWDED = 150  # stretches in a week, past which bold lines run together
_LIMIT = Style(RULE, "dash", width=1)


def course_of(scenario: ScenarioResult) -> CourseResult:
    assert scenario.storage and scenario.storage.course
    return scenario.storage.course


def pictured(scope: Scope) -> list[ScenarioResult]:
    """The scenarios that can stand beside the baseline, the leading one first; or else the baseline alone."""
    others = [each for each in scope.alternatives if each.storage and each.storage.course]
    return others or [each for each in [scope.baseline] if each.storage and each.storage.course]


def undated_words(scope: Scope) -> str:
    return "" if scope.document.is_dated else scope.locale.gettext("The typical days are laid on a sample year.")


@dataclass(frozen=True)
class _Week:
    """`steps` are those of a course, and `edges` their starts and at last their end."""

    steps: slice
    edges: Times


def week_chart(scope: Scope, day: int | None = None, position: int | None = None) -> Chart:
    """From that `day` of the period, with the scenario at that `position` in the audit; both count from zero.

    By default it is the week in which most is pumped, and the leading scenario.
    """
    _, choices = scope.locale.gettext, pictured(scope)
    positions = {each.name: at for at, each in enumerate(scope.result.scenarios)}
    chosen = next((each for each in choices if positions[each.name] == position), choices[0])
    before = [scope.baseline] if chosen is not scope.baseline and scope.baseline.storage else []
    shown, course = [*before, chosen], course_of(chosen)
    steps_a_day = 1440 // course.step_minutes
    by_day = np.nansum(course_of(shown[0]).flow_m3h.values().reshape(-1, steps_a_day), axis=1)
    days = min(WEEK_DAYS, len(by_day))
    last_day = len(by_day) - days
    if day is None:
        day = WEEK_DAYS * int(np.convolve(by_day, np.ones(days), "valid")[::WEEK_DAYS].argmax())
    day = min(max(day, 0), last_day)
    first, stop = day * steps_a_day, (day + days) * steps_a_day
    edges = np.datetime64(course.first_day, "s") + np.arange(first, stop + 1) * np.timedelta64(course.step_minutes, "m")
    week, time = _Week(slice(first, stop), edges), Axis(kind="time", span=(str(edges[0]), str(edges[-1])))
    period = period_text(str(edges[0]), str(edges[-1]), scope.locale)
    caption = _("A bar shows that a unit runs, and its thickness how fast.")
    return replace(
        _levels(scope, shown, week, time),
        title=_("Level, running units and price"),
        heading=scope.say(message("Level, {period}", period=period)),
        below=[*(_units(scope, each, week, time) for each in shown), _price(scope, course, week, time)],
        caption=f"{caption} {undated_words(scope)}".strip(),
        hint=_("Drag across some hours to enlarge them."),
        key="storage-week",
        paging=Paging(
            day, last_day, positions[chosen.name], [(positions[each.name], scope.name(each)) for each in choices]
        ),
    )


def _stretches_in(scenario: ScenarioResult, week: _Week) -> tuple[slice, Times, Times]:
    """Those that touch the week, with their begins and ends."""
    assert scenario.storage
    stretches = scenario.storage.stretches
    first = max(bisect_right(stretches.start, str(week.edges[0])) - 1, 0)
    part = slice(first, max(bisect_left(stretches.start, str(week.edges[-1])), first + 1))
    times = np.array(stretches.start[part.start : part.stop + 1], dtype="datetime64[s]")
    if part.stop == len(stretches.start):
        end = times[-1] + np.timedelta64(round(60 * stretches.minutes[-1]), "s")
        times = np.append(times, _on_the_clock(end, course_of(scenario)))
    # The clock goes back in autumn.
    times = np.maximum.accumulate(times)
    return part, times[:-1], times[1:]


def _on_the_clock(end: np.datetime64, course: CourseResult) -> np.datetime64:
    """The period's end. A stretch's minutes leave out the gaps within it, so they can fall short of the last step."""
    step = np.timedelta64(course.step_minutes, "m")
    last = np.datetime64(course.first_day, "s") + int(np.flatnonzero(np.isfinite(course.flow_m3h.values()))[-1]) * step
    return end if last < end <= last + step else last + step


def _level_line(scope: Scope, scenario: ScenarioResult, week: _Week) -> Line:
    """Through the course's steps, and through each start and stop, where the level turns."""
    assert scenario.storage
    part, begins, ends = _stretches_in(scenario, week)
    stepped = course_of(scenario).level_m.values()[week.steps.start : week.steps.stop + 1]
    times = np.concatenate([week.edges[: len(stepped)], begins])
    levels = np.concatenate([stepped, scenario.storage.stretches.level_m[part]])
    if part.stop == len(scenario.storage.stretches.start):
        times, levels = np.append(ends[-1], times), np.append(scenario.storage.end_level_m, levels)
    order = np.argsort(times, kind="stable")
    order = order[(times[order] >= week.edges[0]) & (times[order] <= week.edges[-1])]
    width = 0.7 if len(begins) > _CROWDED else 1.4 if scenario is scope.baseline else 2.2
    style = replace(scope.style(scenario), dash="solid", width=width)
    return Line(scope.name(scenario), times[order], scope.locale.shown("m", levels[order]), style)


def _levels(scope: Scope, shown: Sequence[ScenarioResult], week: _Week, time: Axis) -> Chart:
    storage, locale = scope.document.station.storage, scope.locale
    assert storage
    limits = [locale.shown("m", each) for each in (storage.min_level_m, storage.max_level_m)]
    lines = [Line(locale.gettext("Full and empty"), week.edges[[0, -1]], [each, each], _LIMIT) for each in limits]
    lines += [_level_line(scope, each, week) for each in shown]
    return Chart("", time, quantity_axis(locale.gettext("Level"), "m", locale, low=None), lines, height_px=250)


def _units(scope: Scope, scenario: ScenarioResult, week: _Week, time: Axis) -> Chart:
    assert scenario.storage
    stretches, (part, begins, ends) = scenario.storage.stretches, _stretches_in(scenario, week)
    # The stretches are cut at the course's steps, so that no bar is drawn across a gap in the data.
    cuts = np.unique(np.concatenate([week.edges, begins, ends]).clip(week.edges[0], week.edges[-1]))
    known = np.isfinite(course_of(scenario).flow_m3h.values()[week.steps])
    stretch, step = (np.searchsorted(each, cuts[:-1], side="right") - 1 for each in (begins, week.edges))
    covered = known[step] & (stretch >= 0) & (cuts[:-1] < ends[-1])
    speeds = np.array(stretches.speeds)[stretches.setting[part]][stretch] * covered[:, None]
    times = np.repeat(cuts, 2)[1:-1]
    lanes = [
        Area("", *_lane(times, lane, speeds[:, lane] / max(speeds.max(), 1)), scope.style(scenario), opacity=0.9)
        for lane in range(len(scenario.units))
    ]
    names = [shortened(scope.units(unit.name), 14) for unit in scenario.units]
    heading = scope.say(message("Running units: {scenario}", scenario=scope.name(scenario)))
    return Chart("", time, Axis(categories=names), lanes, heading=heading, height_px=34 + _LANE_PX * len(lanes))


def _lane(times: Times, lane: int, speeds: Array) -> tuple[Times, Array]:
    """An outline that rises from the lane's floor with the speed. Lanes count downwards."""
    heights = np.repeat(speeds, 2)
    corners = (np.diff(heights, prepend=np.nan) != 0) | (np.diff(heights, append=np.nan) != 0)
    outline = np.concatenate([[0], heights[corners], [0]])
    return np.concatenate([times[:1], times[corners], times[-1:]]), lane + _BAR_SHARE * (0.5 - outline)


def _price(scope: Scope, course: CourseResult, week: _Week, time: Axis) -> Chart:
    prices = course.price_per_kwh.values()[week.steps]
    line = Line("", np.repeat(week.edges, 2)[1:-1], np.repeat(prices, 2), Style(INK, width=1.4))
    heading = titled(scope.locale.gettext("Price"), f"{scope.result.currency}/{scope.locale.symbol('kwh')}")
    axis = Axis(low=None if (prices < 0).any() else 0.0)
    return Chart("", time, axis, [line], heading=heading, height_px=110)
