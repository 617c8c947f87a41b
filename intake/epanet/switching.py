"""A file's controls, rules and pump patterns as start and stop levels, for each quarter hour of the day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from math import inf
from typing import Any

import numpy as np

from intake.epanet.layout import unsuited
from intake.epanet.patterns import daily_values
from intake.epanet.sections import InputFile, Line
from intake.epanet.speeds import keyword_values, speed_set_by, statuses
from modeling.messages import InputError, Message, message
from modeling.physics import Array, Mask

_QUARTERS = 96
_MIDDLES = (np.arange(_QUARTERS) + 0.5) / 4
_ALL_DAY = np.ones(_QUARTERS, dtype=bool)
# A pump that nothing stops is stopped by the full tank, and starts again this share of the depth lower.
_TOPPING_UP = 0.02


@dataclass(frozen=True, eq=False)
class _Order:
    """In the `quarters` of the day, turn a pump on below a level [m], or off above one; at any level if None."""

    line: Line
    pump: str
    on: bool
    quarters: Mask
    level: float | None = None


def _unreadable(line: Line) -> InputError:
    reason = message(
        "The control in line {line} is not one of a pump by the tank's level or by the quarter hour of the day.",
        line=line.position,
    )
    return unsuited(reason)


class Switching:
    """`metres` is the size of the file's unit of length."""

    def __init__(self, source: InputFile, tank: Line, metres: float) -> None:
        self._source, self._tank, self._metres = source, tank, metres
        self._pumps = {line.tokens[0]: line for line in source.sections["PUMPS"]}
        self._status = statuses(source, self._pumps)
        source.spend(20 * (len(source.sections["CONTROLS"]) + len(source.sections["RULES"])))
        self._orders = [*self._controls(), *self._rules()]

    def _acted_on(self, line: Line, at: int) -> str:
        if line.token(at) not in self._pumps:
            raise unsuited(
                message("Line {line} switches “{name}”, which is no pump.", line=line.position, name=line.token(at))
            )
        return line.token(at)

    def _controls(self) -> Iterator[_Order]:
        for line in self._source.sections["CONTROLS"]:
            pump, on = self._acted_on(line, 1), speed_set_by(line, 2) > 0
            if line.is_keyword(3, "AT"):
                continue
            if line.token(5) != self._tank.tokens[0] or on != line.is_keyword(6, "BELOW"):
                raise _unreadable(line)
            yield _Order(line, pump, on, _ALL_DAY, line.number(7) * self._metres)

    def _rules(self) -> Iterator[_Order]:
        """A rule may have conditions on the clock, and one on the level. EPANET binds OR more tightly than AND."""
        clocks: list[Mask] = []
        levels: list[tuple[bool, float]] = []
        clause, after_clock = "IF", False
        for line in self._source.sections["RULES"]:
            word = line.tokens[0].upper()
            clause = clause if word in ("AND", "OR") else word
            if clause == "RULE":
                clocks, levels, after_clock = [], [], False
            elif clause == "IF":
                if line.is_keyword(2, "CLOCK") and (word != "OR" or after_clock):
                    clocks.append(_clock_condition(line) | (clocks.pop() if word == "OR" else False))
                else:
                    levels.append(self._level_condition(line))
                after_clock = line.is_keyword(2, "CLOCK")
            elif clause in ("THEN", "ELSE"):
                pump, on = self._acted_on(line, 2), speed_set_by(line, 5) > 0
                if levels and (clause == "ELSE" or levels[1:] or levels[0][0] != on):
                    raise _unreadable(line)
                quarters = np.all([_ALL_DAY, *clocks], axis=0) ^ (clause == "ELSE")
                yield _Order(line, pump, on, quarters, levels[0][1] if levels else None)

    def _level_condition(self, line: Line) -> tuple[bool, float]:
        """Whether it holds below a level, and that level [m]."""
        is_head = line.is_keyword(3, "HEAD") or line.is_keyword(3, "GRADE")
        if (
            line.is_keyword(0, "OR")
            or line.token(2) != self._tank.tokens[0]
            or not (is_head or line.is_keyword(3, "LEVE"))
        ):
            raise _unreadable(line)
        return _is_below(line, 4), (line.number(5) - is_head * self._tank.number(1)) * self._metres

    def _is_open(self, pump: str) -> bool:
        line, at = self._pumps[pump], keyword_values(self._pumps[pump]).get("SPEE")
        if status := self._status.get(pump):
            return speed_set_by(status, len(status.tokens) - 1) > 0
        return not at or speed_set_by(line, at) > 0

    def _timetable(self, pump: str) -> _Order | None:
        """When a pump's pattern, or its controls by time, keep it on."""
        line, (_, _, clock) = self._pumps[pump], self._source.pattern_times
        timed = [
            each for each in self._source.sections["CONTROLS"] if each.tokens[1] == pump and each.is_keyword(3, "AT")
        ]
        if at := keyword_values(line).get("PATT"):
            on = np.array(self._source.factors(line, at)) > 0
            day = None if timed else daily_values(on.astype(float), self._source.pattern_times)
        elif timed:
            line, on = timed[0], self._by_minute(pump, timed)
            day = daily_values(on.astype(float), (1 / 60, 0.0, clock))
        else:
            return None
        if day is None:
            raise _unreadable(line)
        return _Order(line, pump, True, np.repeat(day, _QUARTERS // len(day)) > 0)

    def _by_minute(self, pump: str, timed: list[Line]) -> Mask:
        """From the start of the run, for whole days. Clock times come round, so the day before sets the first state."""
        daily, clock = [each.is_keyword(4, "CLOCK") for each in timed], self._source.pattern_times[2]
        hours = [
            (each.closing_hours() - clock) % 24 if again else each.closing_hours()
            for each, again in zip(timed, daily, strict=True)
        ]
        duration = line.closing_hours() if (line := self._source.setting("TIMES", "DURA")) else 0.0
        days = 1 if all(daily) else int(np.clip(duration // 24, 1, 366))
        if any(daily) and not all(daily):
            raise _unreadable(timed[daily.index(False)])
        events = sorted(
            zip(hours, (speed_set_by(each, 2) > 0 for each in timed), strict=True), key=lambda each: each[0]
        )
        states = np.array([events[-1][1] if all(daily) else self._is_open(pump), *(on for _, on in events)])
        return np.asarray(states[np.searchsorted([hour for hour, _ in events], (np.arange(days * 1440) + 0.5) / 60)])

    def levels(self, pump: str, low: float, high: float, notes: list[Message]) -> Array:
        """The start and the stop level [m] in each quarter hour, or NaN where the pump stands."""
        orders = [each for each in self._orders if each.pump == pump]
        if timetable := self._timetable(pump):
            if orders:
                reason = message("Pump “{name}” is switched both by time and by other controls.", name=pump)
                raise unsuited(reason)
            orders = [timetable, replace(timetable, on=False, quarters=~timetable.quarters)]
        orders = orders or [_Order(self._pumps[pump], pump, self._is_open(pump), _ALL_DAY)]
        start, stop = np.full(_QUARTERS, -inf), np.full(_QUARTERS, inf)
        for each in orders:
            if each.on:
                start[each.quarters] = np.maximum(start[each.quarters], inf if each.level is None else each.level)
            else:
                stop[each.quarters] = np.minimum(stop[each.quarters], -inf if each.level is None else each.level)
        if ((start >= stop) & (start > -inf) & (stop < inf)).any():
            raise unsuited(message("The controls of pump “{name}” both start and stop it at some level.", name=pump))
        runs = (stop > low) & (start > -inf).any()
        if (stop[runs] > high).any():
            text = message(
                "At times no level stops pump “{name}”. Here it stops when the tank is full; EPANET lets it run on.",
                name=pump,
            )
            notes.append(text)
        stop = np.minimum(stop, high)
        start = np.where(start < stop, np.maximum(start, low), stop - _TOPPING_UP * (high - low))
        return np.where(runs, [start, stop], np.nan).T.round(6)


def _is_below(line: Line, at: int) -> bool:
    relation = line.token(at).upper()
    if relation not in ("<", "<=", "BELOW", ">", ">=", "ABOVE"):
        raise _unreadable(line)
    return relation in ("<", "<=", "BELOW")


def _clock_condition(line: Line) -> Mask:
    hour = line.hours(4)
    if abs(4 * hour - round(4 * hour)) > 1e-6:
        raise _unreadable(line)
    return np.asarray(hour > _MIDDLES if _is_below(line, 3) else hour < _MIDDLES)


def level_keys(levels: Mapping[str, Array]) -> dict[str, Any]:
    """A scenario's `levels`, which are those that hold for longest, and its `level_periods` for the other hours."""
    tables = [
        {
            pump: {"start_m": float(each[quarter, 0]), "stop_m": float(each[quarter, 1])}
            for pump, each in levels.items()
            if np.isfinite(each[quarter, 0])
        }
        for quarter in range(_QUARTERS)
    ]
    usual = max(filter(None, tables), key=tables.count)
    periods: list[dict[str, Any]] = []
    for table, run in groupby(range(_QUARTERS), tables.__getitem__):
        quarters = list(run)
        if table != usual:
            periods.append({"from_hour": quarters[0] / 4, "to_hour": (quarters[-1] + 1) / 4, "levels": table})
    if periods[1:] and tables[0] == tables[-1] != usual:
        periods[0]["from_hour"] = periods.pop()["from_hour"]
    return {"levels": usual} | ({"level_periods": periods} if periods else {})
