"""A scenario's staging flows and running speed, held against its units."""

import math
from collections.abc import Mapping, Sequence
from itertools import takewhile

from intake.document import AuditDocument
from intake.document.scenarios import ScenarioSpec
from modeling.messages import InputError, message
from modeling.stations.station import Unit
from study.builders.pumps import BuiltPump

_SAME_SIZE = 0.1  # pumps whose best flows differ by less than this share are staged alike


def staging_flows(document: AuditDocument, scenario: ScenarioSpec, built: Mapping[str, BuiltPump]) -> tuple[float, ...]:
    """The scenario's own or, under the baseline's control, the baseline's.

    Work on a unit leaves the controller's settings alone, so a flow is kept while units of the same size run below it.
    """
    baseline, pumps = document.scenarios[0], _pumps_in_order(document, scenario)
    if len(scenario.staging_flows_m3h) >= len(pumps):
        text = message(
            "Give one flow for each unit after the first. Units that may run here: {count}.", count=len(pumps)
        )
        raise InputError("staging_flows_m3h", text)
    if scenario.staging_flows_m3h or not baseline.staging_flows_m3h or scenario.control != baseline.control:
        return tuple(scenario.staging_flows_m3h)
    pairs = zip(pumps[:-1], _pumps_in_order(document, baseline), baseline.staging_flows_m3h, strict=False)
    size = {name: each.pump.curve.best_flow for name, each in built.items()}
    kept = takewhile(lambda each: math.isclose(size[each[0]], size[each[1]], rel_tol=_SAME_SIZE), pairs)
    return tuple(flow for *_, flow in kept)


def _pumps_in_order(document: AuditDocument, scenario: ScenarioSpec) -> list[str]:
    units = {unit.name: unit for unit in (*document.station.units, *scenario.added_units)}
    return [units[name].pump for name in scenario.order or [name for name in units if not units[name].standby]]


def require_run_speed(scenario: ScenarioSpec, units: Sequence[Unit]) -> None:
    for unit in units if isinstance(scenario.run_speed, float | int) else ():
        if unit.on_drive and not unit.min_speed <= float(scenario.run_speed or 0) <= unit.max_speed:
            text = message(
                "{unit} runs only from {low_pct} to {high_pct} of rated speed. Change this, or the pump's limits.",
                unit=unit.name,
                low_pct=100 * unit.min_speed,
                high_pct=100 * unit.max_speed,
            )
            raise InputError("run_speed", text)
