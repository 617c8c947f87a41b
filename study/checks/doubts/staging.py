"""When the next unit starts today. With nothing given, that is at the most flow of those that run."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from intake.document.scenarios import STAGED_CONTROLS, ScenarioSpec
from modeling.controls import CONTROLS
from modeling.messages import Message, Notice, message
from modeling.pumps.curve import FURTHEST_RUN
from modeling.pumps.pump import PREFERRED_REGION, Pump
from modeling.simulation.bands import sweep
from modeling.simulation.digest import Digest
from modeling.simulation.steady import simulate
from modeling.stations.station import Station
from study.checks.base import MUCH, Answer, Doubt, baseline_station, with_units
from study.study import Study

# Where a curve is cut short the guess rests on its extension, so a smaller effect on the saving is worth a warning.
_MUCH_IF_CUT_SHORT = 0.1
# Operators keep a reserve, and start the next unit at about this share of the flow at which they must.
_EARLY_SHARE = 0.75
_REGIMES = 48


def _is_guessed(study: Study, spec: ScenarioSpec) -> bool:
    """A scenario under the baseline's control keeps today's habit. Any other is set up as it was computed."""
    return spec.control == study.document.scenarios[0].control and spec.control in STAGED_CONTROLS


def _applies(study: Study) -> bool:
    station = baseline_station(study)
    unstaged = len(station.units) > len(station.staging_flows) + 1
    return _is_guessed(study, study.document.scenarios[0]) and unstaged and not station.in_series


def doubts(study: Study) -> Iterator[Doubt]:
    if not _applies(study):
        return
    station = baseline_station(study)
    lead, unit = station.units[0], station.units[len(station.staging_flows) + 1].name
    is_cut_short = lead.pump.curve.is_cut_short
    late = message("{unit} starts only when the demand cannot be met without it", unit=unit)
    early = message("{unit} starts early, to keep {lead} near its best flow", unit=unit, lead=lead.name)
    question = message(
        "Find out at what flow {unit} starts today, and enter it as a staging flow (staging_flows_m3h).", unit=unit
    )
    assumed = message("{unit} starts when {lead} reaches its most flow", unit=unit, lead=lead.name)
    yield Doubt(
        "staging",
        message("Today's staging"),
        question,
        assumed,
        [_answer(study, late, _late), _answer(study, early, _early)],
        much=_MUCH_IF_CUT_SHORT if is_cut_short else MUCH,
        either_way=is_cut_short,
    )
    if not station.staging_flows:
        yield Doubt("early_staging", message("Reserve in today's staging"), question, assumed, [_reserve(study)], False)


def _starting_flows(study: Study) -> list[float]:
    """The flows [m³/h] at which the baseline starts its second unit, its third, and so on."""
    control = CONTROLS[study.document.scenarios[0].control]
    swept = sweep(simulate(baseline_station(study), control, Digest(study.billing, _REGIMES).demand), control)
    if swept is None:
        return []
    counts = (swept.running_share > 0).sum(axis=0)
    return [float(swept.need.flow[counts > each][0]) for each in range(1, counts.max())]


def _reserve(study: Study) -> Answer:
    """Whatever limit starts the next unit in the audit, the controller may be set below it."""
    baseline = study.document.scenarios[0]

    # An audit with nothing to compare never asks, and so needs no sweep.
    @cache
    def flows() -> tuple[float, ...]:
        return tuple(_EARLY_SHARE * each for each in _starting_flows(study))

    def operated(staged: Station, spec: ScenarioSpec) -> Station:
        keeps_habit = _is_guessed(study, spec) and spec.order == baseline.order and not spec.staging_flows_m3h
        return replace(staged, staging_flows=flows()) if keeps_habit and flows() else staged

    text = message("Each further unit starts at {share_pct} of the flow at which it must", share_pct=100 * _EARLY_SHARE)
    return Answer(text, operated=operated)


def _late(pump: Pump) -> float:
    return max(FURTHEST_RUN * pump.curve.best_flow, pump.max_flow)


def _early(pump: Pump) -> float:
    """The end of the preferred region, or the last point, which may have been typed for a reason."""
    return min(PREFERRED_REGION[1] * pump.curve.best_flow, pump.curve.data_range[1])


def _answer(study: Study, text: Message, most_flow: Callable[[Pump], float]) -> Answer:
    def limited(pump: Pump) -> Pump:
        flow = most_flow(pump)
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
