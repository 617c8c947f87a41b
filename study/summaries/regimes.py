"""The regimes of a scenario: each one that was given, or a time series in bins."""

import numpy as np

from modeling.physics import Array, Index, ratio
from modeling.simulation.outcome import Outcome
from study.result.scenarios import RegimeResult, UnitDuty

_FLOW_BINS = 24
_MAX_BINS = 96


def summarise_regimes(outcome: Outcome, as_given: bool) -> list[RegimeResult]:
    operation = outcome.operation
    group = np.arange(len(outcome.hours)) if as_given else _bins(outcome)
    hours = np.bincount(group, outcome.hours)
    weights = np.ones(len(group)) if as_given else ratio(outcome.hours, hours[group])

    def mean(values: Array) -> Array:
        rows = [np.bincount(group, row * weights) for row in np.atleast_2d(values)]
        return np.array(rows if values.ndim > 1 else rows[0])

    share, hydraulic, shaft = map(
        mean, (operation.running_share, operation.unit_hydraulic_power, operation.unit_shaft_power)
    )
    columns = {
        "flow_m3h": mean(operation.mean([phase.flows for phase in operation.pump_phases])),
        "head_m": ratio(mean(operation.mean([phase.heads for phase in operation.pump_phases])), share),
        "speed": ratio(mean(operation.mean([phase.speeds for phase in operation.phases])), share),
        "efficiency_pct": 100 * ratio(hydraulic, shaft),
        "shaft_power_kw": shaft,
        "power_kw": mean(operation.unit_power),
        "running_pct": 100 * np.minimum(share.round(9), 1),
    }
    flow, delivered, head, power = map(
        mean, (outcome.regimes.demand.flow_m3h, operation.need.flow, operation.need.head, operation.power)
    )
    return [
        RegimeResult(
            flow_m3h=flow[regime],
            delivered_m3h=delivered[regime],
            hours=hours[regime],
            head_m=head[regime],
            power_kw=power[regime],
            units=[
                UnitDuty(name=unit.name, **{key: values[row, regime] for key, values in columns.items()})
                for row, unit in enumerate(operation.station.units)
                if share[row, regime] > 1e-9
            ],
        )
        for regime in (range(len(hours)) if as_given else np.argsort(flow, kind="stable"))
        if as_given or hours[regime] > 0
    ]


def _bins(outcome: Outcome) -> Index:
    """Bins of flow, split so that the same units run throughout each, unless that would make too many."""
    flow = outcome.regimes.demand.flow_m3h
    flowing = flow[flow > 0] if flow.any() else flow
    position = np.where(flow > 0, ratio(flow - flowing.min(), np.ptp(flowing) * (1 + 1e-9)), -1)
    for count in (_FLOW_BINS, _FLOW_BINS // 2):
        labels = np.floor(position * count) * 2**17 + outcome.operation.running_set
        distinct, group = np.unique(labels, return_inverse=True)
        if len(distinct) <= _MAX_BINS:
            return group
    return np.unique(np.floor(position * _MAX_BINS), return_inverse=True)[1]
