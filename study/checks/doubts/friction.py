"""A system that is given by its static head alone: a real set-point, or pipes whose friction was left out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Notice, message
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Need
from modeling.stations.station import Station
from modeling.storage.controls import STORAGE_CONTROLS
from study.checks.base import Answer, Doubt, baseline_station
from study.study import Study

# As shares of the head that the pumps were chosen for. Above the first there is no room for friction, and nobody
# chooses pumps like these for a set-point below the second.
_NO_ROOM, _LOWEST_SET_POINT = 0.95, 0.6
# The shares of the pumps' spare head that the pipes may take.
_SOME, _NEARLY_ALL = 0.5, 0.95


def _is_static_alone(study: Study) -> bool:
    """A log has its own readings of the friction."""
    system = study.document.station.system
    stands_alone = system is not None and not system.given("point", "points", "pipes")
    return stands_alone and study.log is None and study.demand.head_m is None


def doubts(study: Study) -> Iterator[Doubt]:
    baseline = study.document.scenarios[0]
    # Drives that regulate today hold a set-point.
    on_and_off = baseline.control in ("cycle", *STORAGE_CONTROLS)
    if not _is_static_alone(study) or baseline.system or (baseline.drives and not on_and_off):
        return
    station = baseline_station(study)
    flow, head = _design_duty(station, float(study.demand.flow_m3h.max()))
    static = station.system.static_head_m + station.system.shift_m
    if head <= 0 or static > _NO_ROOM * head:
        return
    # Units that start and stop against a tank hold no set-point.
    is_open = on_and_off or static < _LOWEST_SET_POINT * head
    yield Doubt(
        "friction",
        message("Pipe friction"),
        message(
            "Only a static head is given. Read the pressure beyond any valve at a high flow, and enter it as a point "
            "of the system curve; for a set-point, that is the same head."
        ),
        message("The system needs {head_m} at any flow", head_m=static),
        [_answer(flow, share * (head - static)) for share in ((_SOME, _NEARLY_ALL) if is_open else (_SOME,))],
        is_open,
    )


def _design_duty(station: Station, peak_flow: float) -> tuple[float, float]:
    """The flow and head of all units together at their best flow, or at the peak demand if that is higher."""
    best = [unit.pump.curve.best_flow for unit in station.units]
    flow, whole = max(peak_flow, min(best) if station.in_series else sum(best)), arrangement(station)
    need = Need(np.array([flow]), np.zeros(1))
    if not whole.reaches(whole.full_speeds, need).all():
        return flow, 0.0
    heads = whole.at_flow(whole.full_speeds, need).heads
    return flow, float(heads.sum() if station.in_series else heads.max())


def _answer(flow: float, loss: float) -> Answer:
    def operated(station: Station, spec: ScenarioSpec) -> Station:
        if spec.system and spec.system.given("point", "points", "pipes"):
            return station
        return replace(station, system=replace(station.system, resistance=loss / flow**2, exponent=2))

    return Answer(message("Friction takes {head_m} at {flow_m3h}", head_m=loss, flow_m3h=flow), operated=operated)


def assumptions(study: Study) -> Iterator[Notice]:
    if _is_static_alone(study):
        text = message("With no point of the system curve given, the static head is a set-point, with no friction.")
        yield Notice("friction", text)
