"""What the reader has to be told about the station as a whole."""

from collections.abc import Iterator

import numpy as np

from intake.document.scenarios import ScenarioSpec
from intake.document.station import SystemSpec
from modeling.messages import Message, Notice, gettext_noop, message
from modeling.retrofit.offer import motor_size
from modeling.simulation.limits import unchecked_limits
from modeling.simulation.regimes import need_of
from modeling.stations.station import Station
from modeling.stations.system import miss_shares
from study.study import Study

UNCHECKED_TEXTS = {
    "overloaded": gettext_noop("Motor overload is not checked for {units}: no rated power is given."),
    "low_npsh": gettext_noop(
        "Cavitation is not checked for {units}: that takes both the NPSH available and the pump's NPSH required."
    ),
}
_MISS, _DECISIVE_MISS = 0.05, 0.1  # shares of a point's head
_SCATTER_FROM = 10  # with this many points, single ones stray, and the RMS miss is what counts
_OTHER_MOTOR = 0.05  # a motor further than this from the data sheet's is another one


def station_warnings(study: Study) -> Iterator[Notice]:
    for system in _systems_of_points(study):
        yield from _missed_points(system)
    yield from _gravity(study)
    yield from _other_motors(study)
    station = study.station
    if station.npsh_available is not None:
        yield from (each for each in _unchecked(station) if each.code == "low_npsh_unchecked")


def station_assumptions(study: Study) -> Iterator[Notice]:
    if any(system.build().bend for system in _systems_of_points(study)):
        text = message("The system's points lie on no parabola, so the needed head follows the points themselves.")
        yield Notice("system_followed", text)
    if _gravity_hours(study):
        text = message("Where no head is needed, the liquid flows by itself and passes the stopped pumps at no loss.")
        yield Notice("gravity_flow", text)
    yield from _unchecked(study.station)


def _systems_of_points(study: Study) -> list[SystemSpec]:
    systems = [study.document.station.system, *(each.system for each in study.document.scenarios)]
    return [each for each in systems if each and each.points and study.demand.head_m is None]


def _missed_points(spec: SystemSpec) -> Iterator[Notice]:
    assert spec.points
    system, flows, heads = spec.build(), np.array(spec.points.flow_m3h), np.array(spec.points.head_m)
    misses = miss_shares(system.head(flows), np.maximum(heads, 0))
    worst = misses.argmax()
    miss = misses[worst] if len(misses) < _SCATTER_FROM else np.sqrt(np.mean(misses**2))
    if miss > _MISS:
        text = message(
            "The system's points rise and fall, and the curve fitted to them misses: at {flow_m3h} it needs "
            "{fitted_m}, against {given_m} given. Check the points, or give a head for each step of the demand.",
            flow_m3h=float(flows[worst]),
            fitted_m=float(system.head(flows[worst])),
            given_m=float(heads[worst]),
        )
        yield Notice("system_missed", text, bool(miss > _DECISIVE_MISS))


def _gravity_hours(study: Study) -> float:
    """The most hours in which any scenario counts on flow with no pump."""

    def hours(scenario: ScenarioSpec) -> float:
        need = need_of(study.demand, study.builder.scenario_station(study.station, scenario).system)
        by_gravity = need.needs_no_head | ((need.static_head < 0) & (scenario.control == "cycle"))
        return float(study.demand.hours @ (by_gravity & (need.flow > 0)))

    return max(map(hours, study.document.scenarios)) if study.station.gravity_flow else 0.0


def _gravity(study: Study) -> Iterator[Notice]:
    if hours := _gravity_hours(study):
        text = message(
            "For {hours} the liquid is assumed to flow by itself, past the stopped pumps. If it cannot, state that "
            "there is no flow by gravity (gravity_flow: false).",
            hours=hours,
        )
        # A head of exactly zero beside a flow may as well be a gauge that failed.
        demand = study.demand
        unread = 0.0 if demand.head_m is None else demand.hours @ ((demand.head_m == 0) & (demand.flow_m3h > 0))
        yield Notice("gravity_flow", text, bool(unread > 0.05 * demand.total_hours))


def _other_motors(study: Study) -> Iterator[Notice]:
    for spec, unit in zip(study.document.station.units, study.station.units, strict=True):
        stated = study.builder.pumps[spec.pump].motor_efficiency
        if stated and spec.motor:
            size = motor_size(unit.pump, unit.motor, study.station.density)
            if abs((given := size / float(unit.motor.input_power(size))) - stated) > _OTHER_MOTOR:
                text = message(
                    "The motor of {unit} is given as {given_pct} efficient, while the lists of “{pump}” imply "
                    "{implied_pct}. The figures rest on the given motor: check that it is the one installed.",
                    unit=unit.name,
                    given_pct=100 * given,
                    pump=spec.pump,
                    implied_pct=100 * stated,
                )
                yield Notice("other_motor", text, decisive=True)


def _unchecked(station: Station) -> Iterator[Notice]:
    for limit, template in UNCHECKED_TEXTS.items():
        if names := [unit.name for unit in station.units if limit in unchecked_limits(station, unit)]:
            yield Notice(f"{limit}_unchecked", Message(template, {"units": names}))
