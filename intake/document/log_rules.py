"""The rules that join the `log` block to the station and the scenarios."""

from collections.abc import Sequence

from intake.document.base import require_known
from intake.document.files import LogSpec
from intake.document.scenarios import AS_LOGGED, ScenarioSpec
from intake.document.station import StationSpec
from intake.document.trains import MOVING_KEYS
from modeling.messages import InputError, join_path, message


def check_log(log: LogSpec, station: StationSpec, scenarios: Sequence[ScenarioSpec]) -> None:
    for name in log.units:
        require_known(join_path("log.units", name), name, [unit.name for unit in station.units])
    for position, scenario in enumerate(scenarios):
        if scenario.control == AS_LOGGED and (field := _hydraulic_change(scenario)):
            text = message("“as-logged” repeats the logged flows and speeds. Choose another control for this change.")
            raise InputError(join_path("scenarios", position, field), text)


def _hydraulic_change(scenario: ScenarioSpec) -> str | None:
    fields = [key for key in ("added_units", "system", "head_reduction_m", "main") if getattr(scenario, key)]
    for name, change in scenario.changes.items():
        fields += [
            join_path("changes", name, key)
            for key in change.given("pump", "head_factor", "impeller_diameter_pct", *MOVING_KEYS)
        ]
    return next(iter(fields), None)
