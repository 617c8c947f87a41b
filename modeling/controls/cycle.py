from dataclasses import replace

import numpy as np

from modeling.controls.base import Control
from modeling.messages import gettext_noop
from modeling.physics import ratio
from modeling.stations.arrangements import arrangement, stages
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points under on/off control against a wet well or a tank, with no throttling.

    The stage below the demand and the stage above it share the time, so that the mean flow is the demand.
    """
    below, above = (Phase.idle(len(station.units), len(need)) for _ in range(2))
    regimes = np.arange(len(need))
    for stage in stages(station):
        if not len(regimes):
            break
        below.put(regimes, above[regimes])
        # A stage meets the same system curve at the same point, whatever the demand.
        _, first, same = np.unique(need.static_head[regimes], return_index=True, return_inverse=True)
        meeting = stage.on_system(stage.full_speeds, need[regimes[first]])[same]
        above.put(regimes, meeting)
        regimes = regimes[stage.delivered(meeting) < need.flow[regimes] * (1 - 1e-6)]
    least, most = (arrangement(station).delivered(phase) for phase in (below, above))
    share = np.clip(ratio(need.flow - least, most - least), 0, 1)
    return replace(below, share=1 - share), replace(above, share=share)


CYCLE = Control(
    "cycle",
    gettext_noop("On and off"),
    gettext_noop("The units start and stop against a wet well or a tank, unthrottled."),
    solve,
)
