import numpy as np

from modeling.controls.base import Control
from modeling.controls.staging import staged
from modeling.messages import gettext_noop
from modeling.physics import Array
from modeling.roots import balance
from modeling.stations.arrangements import Arrangement
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station


def at_common_speed(stage: Arrangement, need: Need) -> Phase:
    """Duty points with the VFD units at one common speed, and the others at full speed.

    Where the lowest speed still gives too much, the rest is throttled.
    """
    lowest, highest = stage.min_speeds, stage.max_speeds
    phase = Phase.idle(len(stage.units), len(need))
    too_much = stage.reaches(lowest, need) | (lowest == highest).all()
    if too_much.any():
        phase.put(np.flatnonzero(too_much), stage.at_flow(lowest, need[too_much]))
    if not too_much.all():
        regulated = need[~too_much]
        shared, total = stage.split(regulated.flow, regulated.head)
        driven = (lowest < highest).ravel()
        slowest, fastest = lowest[driven].min(), highest[driven].max()

        def parts(speed: Array) -> Array:
            return stage.parts(np.clip(speed, lowest, highest), shared)

        speed, added = balance(parts, slowest, fastest, total)
        flows, heads = np.broadcast_arrays(*stage.join(shared, added))
        phase.put(np.flatnonzero(~too_much), Phase.of(np.clip(speed, lowest, highest), flows, heads))
    _settle_on_curves(stage, phase)
    return phase


def _settle_on_curves(stage: Arrangement, phase: Phase) -> None:
    """Left of a hump a unit needs a little more speed than at the hump's top; without flow it gives its own head."""
    for unit, speeds, flows, heads in zip(stage.units, phase.speeds, phase.flows, phase.heads, strict=True):
        pump = unit.running_pump
        own = pump.head(flows, speeds)
        short = (flows > 0) & (own < heads * (1 - 1e-5))
        speeds[short] = np.clip(pump.speed(flows[short], heads[short]), unit.min_speed, unit.max_speed)
        heads[:] = np.where(flows > 0, np.maximum(own, heads), own)


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points under speed control: staged units with a VFD share the speed that just meets the demand."""
    return (staged(station, need, at_common_speed, varies_speed=True),)


SPEED = Control(
    "speed",
    gettext_noop("Speed control"),
    gettext_noop("Units with a drive share one speed, and the others run at full speed."),
    solve,
    varies_speed=True,
    needs_drive=True,
)
