"""When the next unit starts today. With nothing given, that is at the last typed point of the curve."""

from collections.abc import Iterator
from dataclasses import replace

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Message, Notice, message
from modeling.pumps.pump import PREFERRED_REGION, Pump
from modeling.stations.station import Station
from study.checks.base import MUCH, Answer, Doubt, baseline_station, with_units
from study.study import Study

_STAGED_CONTROLS = {"throttle", "bypass", "speed"}
# As shares of the best flow: the end of the preferred region, and as far out as a pump is left to run.
_EARLY, _LATE = PREFERRED_REGION[1], 1.5
# A maker's curve runs on beyond this share of the best flow. One that ends sooner was only typed that far, so the guess
# is likely wrong, and a smaller effect on the saving is worth a warning.
_CUT_SHORT, _MUCH_IF_CUT_SHORT = 1.3, 0.1


def _is_guessed(study: Study, spec: ScenarioSpec) -> bool:
    """A scenario under the baseline's control keeps today's habit. Any other is set up as it was computed."""
    same_control = spec.control == study.document.scenarios[0].control
    return same_control and spec.control in _STAGED_CONTROLS and not getattr(spec, "staging_flows_m3h", None)


def _applies(study: Study) -> bool:
    station = baseline_station(study)
    return _is_guessed(study, study.document.scenarios[0]) and len(station.units) > 1 and not station.in_series


def doubts(study: Study) -> Iterator[Doubt]:
    if not _applies(study):
        return
    lead, second, *_ = baseline_station(study).units
    end = message("{unit} starts at the end of the curve given for {lead}", unit=second.name, lead=lead.name)
    late = message("{unit} starts only when the demand cannot be met without it", unit=second.name)
    early = message("{unit} starts early, to keep {lead} near its best flow", unit=second.name, lead=lead.name)
    yield Doubt(
        "staging",
        message("Today's staging"),
        message("Find out at what flow the second pump, {unit}, starts today, and enter it.", unit=second.name),
        end,
        [_answer(study, late, _LATE), _answer(study, early, _EARLY)],
        much=_MUCH_IF_CUT_SHORT if lead.pump.max_flow < _CUT_SHORT * lead.pump.curve.best_flow else MUCH,
    )


def _answer(study: Study, text: Message, share: float) -> Answer:
    further = max if share == _LATE else min

    def limited(pump: Pump) -> Pump:
        flow = further(share * pump.curve.best_flow, pump.max_flow)
        if pump.limits.max_flow or flow == pump.max_flow or flow <= pump.min_flow:
            return pump
        return replace(pump, limits=replace(pump.limits, max_flow=flow))

    def operated(station: Station, spec: ScenarioSpec) -> Station:
        if not _is_guessed(study, spec):
            return station
        pumps = {unit.pump: limited(unit.pump) for unit in station.units}
        return with_units(
            station, lambda unit: unit if pumps[unit.pump] is unit.pump else replace(unit, pump=pumps[unit.pump])
        )

    return Answer(text, operated=operated)


def assumptions(study: Study) -> Iterator[Notice]:
    if _applies(study):
        text = message(
            "With no staging flows given, the units start in the order {units}: each when those that run reach their "
            "most flow, or cannot meet the demand.",
            units=[unit.name for unit in baseline_station(study).units],
        )
        yield Notice("staging", text)
