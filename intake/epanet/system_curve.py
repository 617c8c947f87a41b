"""One system curve for a station, from its network balanced with each number of pumps and at several levels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from intake.document.station import SystemSpec
from intake.epanet.hydraulics import Link, Network, steady_state
from intake.epanet.layout import unsuited
from intake.epanet.network import CFS_M3H, NetworkReader
from intake.epanet.sections import Line
from languages.locale import FOOT_M
from modeling.messages import message

MOST_MISS = 0.1
_SAME_FLOW = 1e-3
_LEAST_FLOW_CFS = 1e-4

Pick = Callable[[Sequence[float]], float]


@dataclass(frozen=True)
class _Duty:
    """The station's flow [m³/h] at a level [m], with the head [m] across each running pump and their mean by flow."""

    flow: float
    level: float
    heads: list[float]
    head: float


@dataclass(frozen=True)
class DerivedSystem:
    """`miss` is the largest share by which the curve misses the head across a pump, in any state that was tried."""

    block: dict[str, Any]
    over_the_top: bool
    miss: float


def derive_system(
    reader: NetworkReader,
    network: Network,
    tank: Line,
    pumps: Mapping[str, Link],
    levels: Sequence[float],
    extreme_steps: Sequence[int],
) -> DerivedSystem:
    """Fitted at the mean demand, and tried at the patterns' `extreme_steps` too.

    `pumps` are those that run, in the order in which they start. `levels` [m] are the lowest, the middle and the
    highest at which they do.
    """

    def duties(pick: Pick, at_levels: Sequence[float]) -> list[_Duty]:
        loaded = Network(
            *reader.loads(pick), network.links | {name: replace(pumps[name], closed=True) for name in pumps}
        )
        running = (dict(list(pumps.items())[:count]) for count in range(1, len(pumps) + 1))
        found = (_duty(reader, loaded, tank, each, level) for each in running for level in at_levels)
        return list(filter(None, found))

    means: dict[int, float] = {}

    def mean(factors: Sequence[float]) -> float:
        """Thousands of junctions may share one long pattern."""
        if id(factors) not in means:
            means[id(factors)] = float(np.mean(factors))
        return means[id(factors)]

    usual = duties(mean, levels)
    if not usual:
        raise unsuited(message("Its pumps cannot lift water to the tank."))
    picks = (partial(_factor_at, step) for step in extreme_steps)
    tried = usual + [each for pick in picks for each in duties(pick, levels[1:2])]
    best = min((_fitted(usual, tried, over_the_top) for over_the_top in (False, True)), key=lambda each: each.miss)
    if best.miss > MOST_MISS:
        reason = message(
            "The head at its pumps depends on more than their flow and the level: one system curve would miss it by "
            "up to {miss_pct}.",
            miss_pct=100 * best.miss,
        )
        raise unsuited(reason)
    return best


def _factor_at(step: int, factors: Sequence[float]) -> float:
    return factors[step % len(factors)]


def _duty(reader: NetworkReader, network: Network, tank: Line, running: dict[str, Link], level: float) -> _Duty | None:
    tank_head = {tank.tokens[0]: tank.number(1) * reader.length + level / FOOT_M}
    state = Network(network.demands, network.fixed_heads | tank_head, network.links | running)
    flows, heads = steady_state(state, reader.source.spend)
    delivering = {name: link for name, link in running.items() if flows[name] > _LEAST_FLOW_CFS}
    if not delivering:
        return None
    own = [flows[name] * CFS_M3H for name in delivering]
    lifts = [(heads[link.end] - heads[link.start]) * FOOT_M for link in delivering.values()]
    return _Duty(sum(own), level, lifts, float(np.average(lifts, weights=own)))


def _fitted(usual: Sequence[_Duty], tried: Sequence[_Duty], over_the_top: bool) -> DerivedSystem:
    """The least-squares parabola. A valve that holds the pressure acts as an inlet over the tank's top does."""
    rise, flow = float(not over_the_top), max(each.flow for each in usual)
    terms, heads = np.array([((each.flow / flow) ** 2, each.head - rise * each.level) for each in usual]).T
    friction = max(np.polyfit(terms, heads, 1)[0], 0.0) if np.ptp(terms) > _SAME_FLOW else 0.0
    static = float(heads.mean() - friction * terms.mean())
    point = {"flow_m3h": round(flow, 3), "head_m": round(float(static + friction), 3)}
    block = {"static_head_m": round(static, 3), "point": point}
    system = SystemSpec.parse(block).build()
    misses = (
        abs(float(system.head(np.array(each.flow))) + rise * each.level - head) / max(abs(head), 1e-3)
        for each in tried
        for head in each.heads
    )
    return DerivedSystem(block, over_the_top, max(misses))
