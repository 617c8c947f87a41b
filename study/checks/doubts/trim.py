"""A trimmed impeller, whose curve is known only by a rule of thumb."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Message, message
from modeling.pumps.pump import TRIM_EFFICIENCY_LOSS, Pump
from modeling.stations.station import Station, Unit
from study.checks.base import Answer, Doubt, with_units
from study.study import Study

# Rules of thumb have the flow go as anything from the diameter to its square.
_FLOW_EXPONENT = 1.5


def doubts(study: Study) -> Iterator[Doubt]:
    yield Doubt(
        "trim",
        message("Curve after the trim"),
        message("Ask the pump's maker for the curve at the trimmed diameter, and enter it as a pump of its own."),
        message("Flow falls with the diameter, and head with its square"),
        [
            _answer(message("Flow falls faster than the diameter"), _giving_less),
            _answer(message("The trim costs no efficiency"), _losing(0)),
            _answer(message("The trim costs twice as much efficiency"), _losing(2 * TRIM_EFFICIENCY_LOSS)),
        ],
        is_open=False,
    )


def _giving_less(pump: Pump, size: float) -> Pump:
    return pump.scaled(flow=size ** (_FLOW_EXPONENT - 1))


def _losing(loss: float) -> Callable[[Pump, float], Pump]:
    return lambda pump, size: pump.scaled(efficiency=(1 - loss * (1 - size)) / (1 - TRIM_EFFICIENCY_LOSS * (1 - size)))


def _answer(text: Message, otherwise: Callable[[Pump, float], Pump]) -> Answer:
    # Like units must keep one pump between them.
    shared = cache(otherwise)

    def operated(station: Station, spec: ScenarioSpec) -> Station:
        def changed(unit: Unit) -> Unit:
            diameter = spec.changes[unit.name].impeller_diameter_pct if unit.name in spec.changes else None
            return replace(unit, pump=shared(unit.pump, diameter / 100)) if diameter and diameter < 100 else unit

        return with_units(station, changed)

    return Answer(text, operated=operated)
