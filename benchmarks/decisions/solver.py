"""A plain scalar solver of units in parallel, one flow at a time."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from benchmarks.decisions.equipment import MAX_LOAD, MIN_SPEED, Unit

_SPLITS = 60


class UnworkableError(Exception):
    """Nobody would run a station so: it falls short, or a unit is overloaded, off its curve or dead-headed."""


@dataclass(frozen=True)
class System:
    static_head: float
    resistance: float

    def head(self, flow: float) -> float:
        return self.static_head + self.resistance * flow**2


@dataclass(frozen=True)
class Plant:
    """Units in staging order. The second starts above the first of `staging_flows`, and so on."""

    units: tuple[Unit, ...]
    system: System
    control: str
    staging_flows: tuple[float, ...] = ()


@dataclass(frozen=True)
class Duty:
    unit: Unit
    flow: float
    speed: float = 1.0

    @property
    def power(self) -> float:
        return self.unit.power(self.flow, self.speed)

    @property
    def load(self) -> float:
        return self.unit.pump.load(self.flow, self.speed)


@dataclass(frozen=True)
class State:
    """The running units, the head across them, and the share of the time for which that holds."""

    duties: tuple[Duty, ...]
    head: float
    share: float = 1.0

    @property
    def flow(self) -> float:
        return sum(duty.flow for duty in self.duties)

    @property
    def power(self) -> float:
        return sum(duty.power for duty in self.duties)


def at_head(units: Sequence[Unit], head: float, speed: float = 1.0) -> State:
    speeds = [speed if unit.on_drive else 1.0 for unit in units]
    return State(tuple(Duty(unit, unit.flow(head, x), x) for unit, x in zip(units, speeds, strict=True)), head)


def at_flow(units: Sequence[Unit], flow: float, speed: float = 1.0) -> State:
    if at_head(units, 0, speed).flow < flow:
        raise UnworkableError
    top = max(unit.head(0) for unit in units)
    return at_head(units, _root(lambda head: at_head(units, head, speed).flow - flow, 0, top), speed)


def on_system(units: Sequence[Unit], system: System) -> State:
    if not units:
        return State((), system.static_head)
    most = at_head(units, 0).flow
    return at_head(units, system.head(_root(lambda flow: at_head(units, system.head(flow)).flow - flow, 0, most)))


def capacity(units: Sequence[Unit], system: System) -> float:
    """The most that these units deliver with none past its most flow."""
    least_head = max(unit.head(MAX_LOAD * unit.pump.best_flow) for unit in units)
    return min(on_system(units, system).flow, at_head(units, least_head).flow)


def solve(plant: Plant, flow: float) -> tuple[State, ...]:
    """One state, or under `cycle` the two that share the time."""
    if flow == 0:
        return (State((), plant.system.static_head),)
    if plant.control == "cycle":
        return _cycled(plant, flow)
    head = plant.system.head(flow)
    if plant.control == "optimal":
        return (_cheapest(plant.units, flow, head),)
    running = plant.units[: 1 + sum(flow > start for start in plant.staging_flows)]
    if at_head(running, head).flow < flow:
        raise UnworkableError
    if plant.control == "bypass":
        return (at_head(running, head),)
    return (_slowed(running, flow, head) if plant.control == "speed" else at_flow(running, flow),)


def yearly_energy(plant: Plant, flows: Sequence[float]) -> float:
    """In kWh, where these hourly flows stand for the year."""
    total = starved = 0.0
    for flow, hours in Counter(flows).items():
        for state in solve(plant, flow):
            if not all(map(_within_limits, state.duties)):
                raise UnworkableError
            total += hours * state.share * state.power
            starved += hours * state.share * any(duty.load < 0.1 for duty in state.duties)
    if starved > 0.05 * len(flows):
        raise UnworkableError
    return total * 8760 / len(flows)


def _within_limits(duty: Duty) -> bool:
    torque = duty.unit.shaft_power(duty.flow, duty.speed) / duty.speed
    return duty.load <= MAX_LOAD and torque <= duty.unit.motor.rated_power


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return brentq(function, low, high, xtol=1e-9)


def _slowed(units: Sequence[Unit], flow: float, head: float) -> State:
    if at_head(units, head, MIN_SPEED).flow >= flow:
        return at_flow(units, flow, MIN_SPEED)
    return at_head(units, head, _root(lambda speed: at_head(units, head, speed).flow - flow, MIN_SPEED, 1))


def _cycled(plant: Plant, flow: float) -> tuple[State, ...]:
    stages = (on_system(plant.units[:count], plant.system) for count in range(len(plant.units) + 1))
    for below, above in itertools.pairwise(stages):
        if above.flow >= flow:
            share = (flow - below.flow) / (above.flow - below.flow)
            return State(below.duties, below.head, 1 - share), State(above.duties, above.head, share)
    raise UnworkableError


def _cheapest(units: Sequence[Unit], flow: float, head: float) -> State:
    """By brute force: every set of units, and every split of the flow between two that have drives."""
    sets = (each for size in range(len(units)) for each in itertools.combinations(units, size + 1))
    states = (state for each in sets if at_head(each, head).flow >= flow for state in _ways(each, flow, head))
    allowed = [state for state in states if all(duty.flow > 0 and _within_limits(duty) for duty in state.duties)]
    if not allowed:
        raise UnworkableError
    return min(allowed, key=lambda state: state.power)


def _ways(units: Sequence[Unit], flow: float, head: float) -> Iterator[State]:
    yield _slowed(units, flow, head)
    if len(units) == 2 and all(unit.on_drive for unit in units):
        for step in range(1, _SPLITS):
            parts = list(zip(units, (flow * step / _SPLITS, flow * (1 - step / _SPLITS)), strict=True))
            if all(unit.flow(head, MIN_SPEED) < part < unit.flow(head) for unit, part in parts):
                yield State(tuple(_slowed([unit], part, head).duties[0] for unit, part in parts), head)


def staging_flows(
    units: Sequence[Unit], system: System, share: float, at_most: Sequence[float] = ()
) -> tuple[float, ...]:
    """Each further unit starts at this share of what those before it can deliver, or earlier by `at_most`."""
    flows = [share * capacity(units[:count], system) for count in range(1, len(units))]
    return tuple(round(min(pair), 1) for pair in zip(flows, at_most or flows, strict=True))
