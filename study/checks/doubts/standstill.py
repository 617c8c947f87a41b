"""Low readings of a flow meter: those that were taken for a station at rest, and those that may be one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from modeling.messages import Message, Notice, message
from modeling.physics import Mask
from modeling.simulation.demand import Demand
from modeling.simulation.standstill import SURELY_NOISE, WORST_OFFSET, at_rest_below, noise_floor
from study.builders.standstill import is_typed, least_best_flow
from study.checks.base import Answer, Doubt
from study.study import Study

_WORTH_A_WORD = 0.05  # of the period


def _at_rest(study: Study, as_read: Demand) -> Mask:
    return as_read.flow_m3h != (study.given_demand or study.demand).flow_m3h


def _is_open(study: Study) -> bool:
    return study.as_read is not None and study.document.station.stopped_below_m3h is None and not study.station.storage


def _kept(study: Study) -> Mask:
    """Low flows with a gap above them that count as pumped: typed ones, or those too high for a usual offset."""
    demand, most = study.demand, SURELY_NOISE if is_typed(study.document) else WORST_OFFSET
    floor = noise_floor(demand, least_best_flow(study.station), most) if _is_open(study) else 0.0
    kept = (demand.flow_m3h > 0) & (demand.flow_m3h <= floor)
    return np.asarray(kept & (demand.hours @ kept > _WORTH_A_WORD * demand.total_hours))


def doubts(study: Study) -> Iterator[Doubt]:
    if study.as_read is None or not _is_open(study):
        return
    stand, runs = message("The pumps stand, and the meter has an offset"), message("A pump runs at those low flows")
    if (at_rest := _at_rest(study, study.as_read)).any():
        flow = float(np.median(study.as_read.flow_m3h[at_rest]))
        if flow > SURELY_NOISE * least_best_flow(study.station):
            yield _doubt(flow, stand, Answer(runs, _with_demand(study, study.as_read)))
    elif is_typed(study.document) and (kept := _kept(study)).any():
        flow = float(study.demand.flow_m3h[kept].max())
        yield _doubt(flow, runs, Answer(stand, _with_demand(study, at_rest_below(study.demand, flow))))


def _with_demand(study: Study, demand: Demand) -> Study:
    return replace(study, billing=replace(study.billing, demand=demand))


def _doubt(flow: float, assumed: Message, other: Answer) -> Doubt:
    question = message(
        "Find out whether a pump runs while the meter reads about {flow_m3h}, and enter the flow up to which "
        "all are stopped (stopped_below_m3h).",
        flow_m3h=flow,
    )
    return Doubt("standstill", message("Low flow readings"), question, assumed, [other])


def warnings(study: Study) -> Iterator[Notice]:
    if study.as_read is not None and (at_rest := _at_rest(study, study.as_read)).any():
        text = message(
            "Flows of up to {flow_m3h}, for {hours} in all, are taken as what the meter reads while the pumps stand. "
            "If a pump runs then, set the flow up to which all are stopped (stopped_below_m3h) to 0.",
            flow_m3h=float(study.as_read.flow_m3h[at_rest].max()),
            hours=float(study.as_read.hours[at_rest].sum()),
        )
        yield Notice("standstill", text)
    if (kept := _kept(study)).any():
        text = message(
            "Flows of up to {flow_m3h}, for {hours} in all, lie far below all others and are taken as pumped. If the "
            "meter reads that while the pumps stand, enter the flow up to which all are stopped (stopped_below_m3h).",
            flow_m3h=float(study.demand.flow_m3h[kept].max()),
            hours=float(study.demand.hours[kept].sum()),
        )
        # No pump is run for long at a hundredth of its best flow.
        yield Notice("low_flows_pumped", text, decisive=is_typed(study.document))
