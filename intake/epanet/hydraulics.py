"""Steady flows in a network by Newton's method, with EPANET's loss formulas. Feet and cubic feet a second."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from modeling.messages import InputError, message

Loss = Callable[[float], float]
_MAX_STEPS = 120
_CLOSED_RESISTANCE = 1e8
_LEAST_SLOPE = 1e-6
_HEAD_MARGIN = 5e-4
_WATER_VISCOSITY_FT2_S = 1.1e-5


@dataclass(frozen=True)
class Link:
    """`loss` is the head lost at a flow. A valve `holds` at `setting` its `flow`, or its `start` or `end` head."""

    start: str
    end: str
    loss: Loss
    one_way: bool = False
    closed: bool = False
    constant_power: bool = False
    holds: str = ""
    setting: float = 0.0


@dataclass(frozen=True)
class Network:
    demands: dict[str, float]
    fixed_heads: dict[str, float]
    links: dict[str, Link]


def quadratic_loss(coefficient: float, diameter: float) -> Loss:
    resistance = 0.02517 * coefficient / diameter**4
    return lambda flow: resistance * flow * abs(flow)


def pipe_loss(formula: str, length: float, diameter: float, roughness: float, minor: float, viscosity: float) -> Loss:
    fittings, area = quadratic_loss(minor, diameter), math.pi * diameter**2 / 4
    if formula == "D-W":
        viscous = diameter / area / (viscosity * _WATER_VISCOSITY_FT2_S)

        def loss(flow: float) -> float:
            reynolds = max(abs(flow) * viscous, 1e-9)
            turbulent = 0.25 / math.log10(roughness / diameter / 3.7 + 5.74 / max(reynolds, 4000) ** 0.9) ** 2
            share = min(max(reynolds / 2000 - 1, 0), 1)
            friction = share * turbulent + (1 - share) * 64 / min(reynolds, 2000)
            return friction * length / diameter * flow * abs(flow) / (64.4 * area**2) + fittings(flow)

        return loss
    if formula == "C-M":
        resistance, power = (roughness / (1.49 * area)) ** 2 * math.pow(diameter / 4, -1.333) * length, 2.0
    else:
        resistance, power = 4.727 * length / math.pow(roughness, 1.852) / math.pow(diameter, 4.871), 1.852
    return lambda flow: resistance * math.copysign(abs(flow) ** power, flow) + fittings(flow)


def steady_flows(network: Network, spend: Callable[[int], None]) -> dict[str, float]:
    """Each link's flow. `spend` is told the work of each step."""
    return steady_state(network, spend)[0]


def steady_state(network: Network, spend: Callable[[int], None]) -> tuple[dict[str, float], dict[str, float]]:
    """Each link's flow, and each node's head. The unknowns are in that order."""
    links = list(network.links.values())
    count = len(links)
    place = {name: count + at for at, name in enumerate(network.demands | network.fixed_heads)}
    balances = [(place[name], place[name], 1.0) for name in network.fixed_heads]
    for at, link in enumerate(links):
        ends = ((link.start, -1.0), (link.end, 1.0))
        balances += [(place[node], at, sign) for node, sign in ends if node not in network.fixed_heads]
    given = list((network.demands | network.fixed_heads).values())
    flows, states = np.ones(count), ["closed" if link.closed else "open" for link in links]
    powered = np.array([link.constant_power and not link.closed for link in links])
    for _ in range(_MAX_STEPS):
        spend(count + 200)
        entries, sides = list(balances), []
        for at, (link, flow) in enumerate(zip(links, flows.tolist(), strict=True)):
            on_start, on_end, on_flow, side = _equation(link, states[at], flow)
            entries += [(at, place[link.start], on_start), (at, place[link.end], on_end), (at, at, on_flow)]
            sides.append(side)
        rows, columns, values = zip(*entries, strict=True)
        solved = splu(csc_array((values, (rows, columns)), shape=(count + len(place),) * 2)).solve(np.r_[sides, given])
        before, flows = flows, np.where(powered, np.maximum(solved[:count], flows / 4), solved[:count])
        if np.abs(flows - before).sum() > 1e-6 * np.abs(flows).sum():
            continue
        found = [
            _state(link, state, flow, solved[place[link.start]], solved[place[link.end]])
            for link, state, flow in zip(links, states, flows, strict=True)
        ]
        if found == states:
            heads = dict(zip(place, solved[count:].tolist(), strict=True))
            return dict(zip(network.links, flows.tolist(), strict=True)), heads
        states = found
    raise unbalanced()


def unbalanced() -> InputError:
    return InputError("file", message("The network's flows could not be balanced."))


def _equation(link: Link, state: str, flow: float) -> tuple[float, float, float, float]:
    """The factors of the two heads and of the flow, and what they sum to."""
    if state == "closed" or (state == "active" and link.holds == "flow"):
        return 1 / _CLOSED_RESISTANCE, -1 / _CLOSED_RESISTANCE, -1.0, -link.setting * (state == "active")
    if state == "active":
        return float(link.holds == "start"), float(link.holds == "end"), 0.0, link.setting
    loss, step = link.loss(flow), 1e-6 * abs(flow) + 1e-12
    slope = max((link.loss(flow + step) - loss) / step, _LEAST_SLOPE)
    return 1.0, -1.0, -slope, loss - slope * flow


def _state(link: Link, state: str, flow: float, start: float, end: float) -> str:
    if link.closed or (link.one_way and state != "closed" and flow < -1e-4):
        return "closed"
    excess = {"": -1.0, "flow": flow - link.setting, "end": end - link.setting, "start": link.setting - start}[
        link.holds
    ]
    if state == "closed":
        return "open" if start - end > link.loss(0.0) + _HEAD_MARGIN and excess < 0 else state
    if state == "active":
        return "open" if start - end < link.loss(flow) - _HEAD_MARGIN else state
    return "active" if excess > _HEAD_MARGIN else state
