"""Which units run over which range of flow."""

from dataclasses import dataclass

import numpy as np

from modeling.controls import Control
from modeling.physics import Array, Index, Mask, ratio
from modeling.simulation.limits import inside_limits
from modeling.simulation.operation import Operation, deliverable_flow, is_pumped, operate
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import need_of
from modeling.stations.duty import Need

_SWEEP_STEPS = 300
_REFINEMENT = 12


@dataclass(frozen=True, eq=False)
class Band:
    """A range of flow [m³/h] over which the same units run, all inside their limits or not."""

    from_flow: float
    to_flow: float
    running: Mask
    inside_limits: bool


def typical_need(outcome: Outcome, flows: Array) -> Need:
    """These flows, each at the mean head that the demand needs near it."""
    need = need_of(outcome.regimes.demand, outcome.operation.station.system)
    hours = outcome.hours * (need.flow > 0)
    group = (12 * ratio(need.flow, need.flow.max())).astype(np.intp)
    weights = np.bincount(group, hours)
    flow, head = (
        ratio(np.bincount(group, hours * each), weights)[weights > 0] for each in (need.flow, need.static_head)
    )
    return Need(flows, np.interp(flows, flow, head), need.resistance, need.exponent, need.bend)


def sweep(outcome: Outcome, control: Control) -> Operation | None:
    """The station at even steps of flow, to a little over the top demand or to its capacity; None with no flow."""
    if outcome.volume_m3 <= 0:
        return None
    station = outcome.operation.station
    top = 1.05 * outcome.operation.need.flow.max()
    need = typical_need(outcome, np.linspace(0, top, _SWEEP_STEPS + 1)[1:])
    need = need[(deliverable_flow(station, need, control.varies_speed) >= need.flow) & is_pumped(station, need)]
    return operate(station, control, need) if len(need) > 2 else None


def runs_of(labels: Array | Index) -> list[slice]:
    """The stretches over which `labels` stay the same."""
    edges = [0, *(np.flatnonzero(np.diff(labels)) + 1), len(labels)]
    return [slice(int(start), int(stop)) for start, stop in zip(edges, edges[1:], strict=False)]


def staging_bands(outcome: Outcome, control: Control, swept: Operation) -> list[Band]:
    """A new band begins where the running set changes, or where it enters or leaves its limits."""
    flows, inside, labels = swept.need.flow, inside_limits(swept), _labels(swept)
    runs = runs_of(labels)
    ends = np.array([run.stop - 1 for run in runs[:-1]], dtype=np.intp)
    edges = flows[ends]
    if len(ends):
        finer = np.linspace(flows[ends], flows[ends + 1], _REFINEMENT + 1, axis=1)
        again = _labels(operate(swept.station, control, typical_need(outcome, finer.ravel()))).reshape(finer.shape)
        edges = np.where(again == labels[ends, None], finer, edges[:, None]).max(axis=1)
    # The sweep begins one step above zero, or above what flows by gravity.
    by_gravity = swept.station.gravity_flow and typical_need(outcome, flows[:1] / 2).needs_no_head[0]
    bounds = [flows[0] if by_gravity else 0.0, *edges, flows[-1]]
    return [
        Band(float(low), float(high), swept.running_share[:, run.start] > 0, bool(inside[run.start]))
        for run, low, high in zip(runs, bounds, bounds[1:], strict=False)
    ]


def _labels(operation: Operation) -> Array:
    return np.asarray(operation.running_set * 2 + inside_limits(operation))
