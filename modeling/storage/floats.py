"""Level control: each unit starts and stops at its levels, at the moment that they are reached."""

from bisect import bisect_right
from collections import deque
from collections.abc import Mapping
from math import floor, inf

from modeling.messages import InputError, gettext_noop, message
from modeling.physics import Array, Index
from modeling.stations.station import Unit
from modeling.storage.curves import Curves
from modeling.storage.levels import LevelTable, RunSpeed, Switch, timetable
from modeling.storage.rules import Rules
from modeling.storage.speeds import BEST, best_speeds
from modeling.storage.task import Plan, StorageControl, Task
from modeling.storage.walk import Run, walk

MAX_SWITCHINGS = 1_500_000
MAX_SWITCHINGS_PER_HOUR = 240
_SPARE_SWITCHINGS = 5000
_NEVER = (-inf, -inf, None)
_MOMENT = 1e-9
# `best` gives way to full speed once this share of the reserve behind the last start level is spent.
_HURRY_AT = 0.5
_LEAST_HURRY = 0.1

Slot = tuple[float, float, RunSpeed]
"""A switch as the reserves [m³] at which it starts and stops, and its speed."""


class Floats:
    """Runs tables of levels on one station and one demand, and keeps the curves that they have needed."""

    def __init__(self, task: Task, curves: Curves | None = None) -> None:
        self.task, self.curves = task, curves or Curves(task.station, task.tank, thinned=True)
        self._best: dict[tuple[float, ...], tuple[list[float], list[int]]] = {}

    def run(self, table: LevelTable, changes: tuple[Array, Index] | None = None) -> Run:
        """The period under the table. `changes` are its periods' `timetable`, for a caller that has it already."""
        task = self.task
        begins, rows = changes or timetable([period for period, _ in table.periods], task.billing)
        slots = [self._slots(row, table.run_speed) for row in table.rows]
        controller = _Controller(self, slots, [*begins.tolist(), inf], rows.tolist(), table.alternate)
        return walk(self.curves, task.demand, controller.decide, task.progress)

    def _slots(self, switches: Mapping[str, Switch], run_speed: RunSpeed) -> list[Slot]:
        given = [switches.get(unit.name) for unit in self.task.station.units]
        return [
            (self._reserve(each.start), self._reserve(each.stop), each.run_speed or run_speed) if each else _NEVER
            for each in given
        ]

    def _reserve(self, level: float) -> float:
        """A level outside the storage is never reached."""
        tank = self.task.tank
        if tank.min_level <= level <= tank.max_level:
            return float(tank.reserve(level))
        return inf * tank.sign * (1 if level > tank.max_level else -1)

    def best_setting(self, speeds: tuple[float, ...], reserve: float) -> tuple[int, float, float]:
        """The setting for speeds of which some are `BEST`, and the reserves [m³] between which it holds."""
        if speeds not in self._best:
            reserves, found = best_speeds(self.task.station, self.task.tank, speeds, self.task.rules)
            self._best[speeds] = [-inf, *reserves.tolist(), inf], self.curves.settings_of(found)
        nodes, settings = self._best[speeds]
        place = bisect_right(nodes, reserve, 2, len(nodes) - 2)
        place -= reserve - nodes[place - 1] < nodes[place] - reserve
        return settings[place - 1], nodes[place - 1], nodes[place + 1]


class _Timers:
    """When each unit may next start or stop [h], under the rules on its runs, rests and starts."""

    def __init__(self, units: int, rules: Rules) -> None:
        self.free_at = [0.0] * units
        self._run, self._rest = (rules.min_run_minutes or 0) / 60, (rules.min_rest_minutes or 0) / 60
        most = rules.max_starts_per_hour
        self._window = 0.0 if most is None else max(1.0, 1 / most)
        self._starts: list[deque[float]] = [deque(maxlen=max(floor(most or 1), 1)) for _ in range(units)]

    def switched(self, unit: int, on: bool, time: float) -> None:
        starts = self._starts[unit]
        if on:
            starts.append(time)
            self.free_at[unit] = time + self._run
        else:
            counted = starts[0] + self._window if len(starts) == starts.maxlen else 0.0
            self.free_at[unit] = max(time + self._rest, counted)


class _Controller:
    """The state of one run. The unit at place i of the order works switch i − `turn`."""

    def __init__(
        self, floats: Floats, slots: list[list[Slot]], begins: list[float], rows: list[int], alternate: bool
    ) -> None:
        task = floats.task
        self._floats, self._slots, self._begins, self._rows, self._alternate = floats, slots, begins, rows, alternate
        self._units, self._never_stop, self._capacity = task.station.units, task.rules.never_stop, task.tank.capacity
        self._timers, self._on = _Timers(len(self._units), task.rules), [False] * len(self._units)
        # No rule keeps a unit running in an empty well.
        self._cut_out = self._capacity if task.tank.side == "suction" else inf
        self._turn, self._count, self._hurried = 0, 0, False
        self._speeds: dict[tuple[object, ...], tuple[float, ...]] = {}

    def decide(self, time: float, reserve: float) -> tuple[int, float, float, float]:
        self._count += 1
        if self._count > _SPARE_SWITCHINGS and self._count > min(MAX_SWITCHINGS, MAX_SWITCHINGS_PER_HOUR * time):
            raise _too_many_switchings()
        place = bisect_right(self._begins, time + _MOMENT) - 1
        row, until = self._rows[place], self._begins[place + 1]
        ran = True in self._on
        slots = self._turned(row)
        self._switch(slots, time, reserve)
        if self._alternate and ran and True not in self._on:
            self._turn = (self._turn + 1) % len(slots)
            slots = self._turned(row)
            self._switch(slots, time, reserve)
        low, high = -inf, self._cut_out if reserve < self._cut_out else inf
        for on, (start, stop, _), free_at in zip(self._on, slots, self._timers.free_at, strict=True):
            if on and reserve < stop:
                high = min(high, stop)
            elif not on and reserve > start:
                low = max(low, start)
            elif free_at > time + _MOMENT:
                until = min(until, free_at)
        key = (row, self._turn, *self._on)
        if key not in self._speeds:
            self._speeds[key] = tuple(map(_speed, self._units, self._on, slots))
        speeds = self._speeds[key]
        if BEST not in speeds:
            return self._floats.curves.setting(speeds), low, high, until
        setting, lower, higher = self._at_best(speeds, slots, reserve)
        return setting, max(low, lower), min(high, higher), until

    def _turned(self, row: int) -> list[Slot]:
        slots, turn = self._slots[row], self._turn
        return slots[-turn:] + slots[:-turn] if turn else slots

    def _switch(self, slots: list[Slot], time: float, reserve: float) -> None:
        on, timers, empty = self._on, self._timers, reserve >= self._cut_out
        for unit, (start, _, _) in enumerate(slots):
            if reserve <= start and not (on[unit] or empty) and timers.free_at[unit] <= time + _MOMENT:
                on[unit] = True
                timers.switched(unit, True, time)
        if self._never_stop and not (time or empty or True in on):
            lead = max(range(len(slots)), key=lambda unit: slots[unit][0])
            on[lead] = True
            timers.switched(lead, True, time)
        for unit in range(len(slots) - 1, -1, -1):
            if on[unit] and (empty or reserve >= slots[unit][1]):
                held = timers.free_at[unit] > time + _MOMENT or (self._never_stop and sum(on) == 1)
                if empty or not held:
                    on[unit] = False
                    timers.switched(unit, False, time)

    def _at_best(self, speeds: tuple[float, ...], slots: list[Slot], reserve: float) -> tuple[int, float, float]:
        """The best speed may not keep up, so the units run flat out once the level is well past every start level."""
        last = min((start for start, _, _ in slots if start > -inf), default=0.0)
        hurry_below = last * (1 - _HURRY_AT)
        relax_above = max(last, hurry_below + _LEAST_HURRY * self._capacity)
        self._hurried = reserve <= hurry_below or (self._hurried and reserve < relax_above)
        if self._hurried:
            pairs = zip(self._units, speeds, strict=True)
            flat_out = tuple(unit.max_speed if speed == BEST else speed for unit, speed in pairs)
            return self._floats.curves.setting(flat_out), -inf, relax_above
        setting, lower, higher = self._floats.best_setting(speeds, reserve)
        return setting, max(lower, hurry_below), higher


def _speed(unit: Unit, on: bool, slot: Slot) -> float:
    speed = slot[2]
    if not on:
        return 0.0
    if speed is None or not unit.on_drive:
        return unit.full_speed
    return BEST if speed == "best" else min(max(float(speed), unit.min_speed), unit.max_speed)


def _too_many_switchings() -> InputError:
    text = message(
        "At these levels the units would switch over {hourly} times an hour, or {count} times in all. "
        "Set the start and stop levels further apart, check the storage's size, or give a shorter period.",
        hourly=MAX_SWITCHINGS_PER_HOUR,
        count=MAX_SWITCHINGS,
    )
    return InputError("levels", text)


def plan(task: Task) -> Plan:
    """The period under the scenario's own levels."""
    return Plan(Floats(task).run(task.levels), task.levels)


LEVEL = StorageControl(
    "level",
    gettext_noop("Level control"),
    gettext_noop("Each unit starts and stops at its levels in the tank or the well, unthrottled."),
    plan,
)
