"""Low readings of a flow meter, which were taken for a station at rest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from modeling.messages import Notice, message
from modeling.physics import Mask
from modeling.simulation.standstill import SURELY_NOISE
from study.builders.standstill import least_best_flow
from study.checks.base import Answer, Doubt
from study.study import Study


def _at_rest(study: Study) -> Mask:
    return (study.as_read or study.demand).flow_m3h != study.demand.flow_m3h


def doubts(study: Study) -> Iterator[Doubt]:
    if study.as_read is None or study.document.station.stopped_below_m3h is not None or not _at_rest(study).any():
        return
    flow = float(np.median(study.as_read.flow_m3h[_at_rest(study)]))
    if flow > SURELY_NOISE * least_best_flow(study.station):
        as_read = replace(study, billing=replace(study.billing, demand=study.as_read))
        yield Doubt(
            "standstill",
            message("Low flow readings"),
            message(
                "Find out whether a pump runs while the meter reads about {flow_m3h}, and enter the flow up to which "
                "all are stopped (stopped_below_m3h).",
                flow_m3h=flow,
            ),
            message("The pumps stand, and the meter has an offset"),
            [Answer(message("A pump runs at those low flows"), as_read)],
        )


def warnings(study: Study) -> Iterator[Notice]:
    if study.as_read is not None and (at_rest := _at_rest(study)).any():
        text = message(
            "Flows of up to {flow_m3h}, for {hours} in all, are taken as what the meter reads while the pumps stand. "
            "If a pump runs then, set the flow up to which all are stopped (stopped_below_m3h) to 0.",
            flow_m3h=float(study.as_read.flow_m3h[at_rest].max()),
            hours=float(study.demand.hours[at_rest].sum()),
        )
        yield Notice("standstill", text)
