"""What logged duties become when units regain head. The volume stays, and the station keeps its own control."""

from dataclasses import replace

import numpy as np

from modeling.physics import Array, Mask, ratio
from modeling.roots import balance
from modeling.stations.duty import Phase
from modeling.stations.station import Station

_STRETCHES = (0.2, 5.0)  # the bounds of a unit's new flow over its logged one


def with_other_heads(
    before: Station, after: Station, phase: Phase, shares: Array, slows: Mask, shortens: Mask
) -> tuple[Phase, Array]:
    """The duties and the running shares of the units of `after`, whose head factors differ from those `before`.

    A unit that `slows` gives the same flow and head at a lower speed. One that `shortens` moves up the system curve,
    and stops sooner. Elsewhere a valve takes the added head, and nothing is saved. The masks have a row for each unit
    and a column for each regime.
    """
    gains = np.array([[new.head_factor / old.head_factor] for old, new in zip(before.units, after.units, strict=True)])
    running = shares > 0
    changed, slows = running & (gains != 1), running & slows
    heads = np.where(slows, phase.heads, phase.heads * gains)
    if after.in_series:
        # Head that a unit at a fixed speed adds is taken off those that regulate.
        heads = heads - slows * ratio((heads - phase.heads).sum(axis=0), slows.sum(axis=0))
        changed = running & changed.any(axis=0)
        shortens = shortens & ~slows.any(axis=0)
    shortens = changed & shortens & ~slows
    stretch = np.ones(shares.shape)
    if (regimes := shortens.any(axis=0)).any():
        stretch[:, regimes] = _stretch(before, after, phase[regimes], shortens[:, regimes])
    flows, speeds = phase.flows * stretch, phase.speeds.copy()
    for row, (old, new) in enumerate(zip(before.units, after.units, strict=True)):
        on = changed[row] & slows[row]
        # Merged rows lie a little off the curve, so the speed changes by a ratio.
        slower = new.running_pump.speed(flows[row, on], heads[row, on])
        slower = slower / old.running_pump.speed(flows[row, on], phase.heads[row, on])
        speeds[row, on] = np.maximum(speeds[row, on] * slower, np.minimum(speeds[row, on], new.min_speed))
    moved = replace(phase, speeds=speeds, flows=flows)
    return replace(moved, heads=np.where(changed, _heads(after, flows, speeds), phase.heads)), shares / stretch


def _stretch(before: Station, after: Station, phase: Phase, moving: Mask) -> Array:
    """New flow over logged flow, where the head that each unit gains is used up by the added friction."""
    system, logged = before.system, _heads(before, phase.flows, phase.speeds)
    total = phase.flows.max(axis=0) if after.in_series else phase.flows.sum(axis=0)
    moved = total if after.in_series else (phase.flows * moving).sum(axis=0)

    def lacking(stretch: Array) -> Array:
        gained = _heads(after, phase.flows * stretch, phase.speeds) - logged
        friction = system.head(total + moved * (stretch - 1)) - system.head(total)
        return np.asarray(friction - (gained.sum(axis=0) if after.in_series else gained))[None]

    return np.where(moving, balance(lacking, *_STRETCHES, np.zeros(moving.shape))[0], 1.0)


def _heads(station: Station, flows: Array, speeds: Array) -> Array:
    duties = zip(station.units, flows, np.where(speeds > 0, speeds, 1.0), strict=True)
    return np.array([unit.running_pump.head(flow, speed) for unit, flow, speed in duties]) * (speeds > 0)
