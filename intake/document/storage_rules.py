"""The rules that join a station's storage with its scenarios and its demand."""

from collections.abc import Iterator, Mapping, Sequence

from intake.document.base import require_known
from intake.document.files import LogSpec
from intake.document.levels import SwitchSpec
from intake.document.retrofit import RetrofitSpec
from intake.document.scenarios import ScenarioSpec
from intake.document.station import StationSpec
from intake.document.storage import StorageSpec
from modeling.messages import InputError, join_path, message, within
from modeling.retrofit.measures.storage import LargerStorage
from modeling.storage.controls import STORAGE_CONTROLS


def check_storage(
    station: StationSpec, scenarios: Sequence[ScenarioSpec], log: LogSpec | None, retrofit: RetrofitSpec | None
) -> None:
    storage, control = station.storage, STORAGE_CONTROLS.get(scenarios[0].control)
    if storage and station.system is None:
        raise InputError("station.system", message("With storage, give the system curve at level zero."))
    has_level = bool(storage and log and getattr(log, level_key(storage)))
    if storage and log and not has_level and any(each.control in STORAGE_CONTROLS for each in scenarios):
        text = message(
            "Name the log's column of the level. The draw or the inflow follows from it and the pumped flow."
        )
        raise InputError(join_path("log", level_key(storage)), text, "required")
    if retrofit and control and control.knows_future:
        text = message("The retrofit search cannot start from a schedule. Put today's running first.")
        raise InputError("retrofit", text)
    if retrofit and LargerStorage.name in retrofit.measures() and not (control or has_level):
        text = message("More storage needs a baseline that uses its storage: level control, or a log with the level.")
        raise InputError(join_path("retrofit", LargerStorage.name), text)


def level_key(storage: StorageSpec) -> str:
    """The key of the `log` block that names the column of this storage's level."""
    return f"{storage.side}_level"


def check_storage_scenario(station: StationSpec, scenario: ScenarioSpec) -> None:
    if scenario.control not in STORAGE_CONTROLS:
        return
    storage = station.storage
    if storage is None:
        raise InputError("control", message("This control needs a tank or a well. Give the station's storage."))
    if scenario.rules and scenario.rules.daily_level_m is not None:
        storage.require_inside("rules.daily_level_m", scenario.rules.daily_level_m)
    units = [*station.units, *scenario.added_units]
    running = scenario.order or [unit.name for unit in units if not unit.standby]
    for path, levels in level_tables(scenario):
        for name, switch in levels.items():
            with within(path, name):
                require_known("", name, [unit.name for unit in units])
                _check_unit(scenario, name, switch, running)
                _check_switch(storage, switch)


def level_tables(scenario: ScenarioSpec) -> Iterator[tuple[str, Mapping[str, SwitchSpec]]]:
    """Each set of levels, with its path in the scenario."""
    yield "levels", scenario.levels
    for position, period in enumerate(scenario.level_periods):
        yield join_path("level_periods", position, "levels"), period.levels


def _check_unit(scenario: ScenarioSpec, name: str, switch: SwitchSpec, running: Sequence[str]) -> None:
    if name not in running:
        raise InputError("", message("{unit} does not run in this scenario. Name it in the order.", unit=name))
    if switch.run_speed and not (name in scenario.drives or (scenario.alternate and scenario.drives)):
        raise InputError("run_speed", message("A running speed needs on/off control, and a unit on a drive."))


def _check_switch(storage: StorageSpec, switch: SwitchSpec) -> None:
    """A tank's stop level may lie above its top, as a float that is set wrongly does. It then overflows."""
    if storage.side == "discharge" and switch.stop_m <= switch.start_m:
        text = message("A unit that fills a tank stops above its start level, {level_m}.", level_m=switch.start_m)
        raise InputError("stop_m", text)
    if storage.side == "suction" and switch.stop_m >= switch.start_m:
        text = message("A unit that empties a well stops below its start level, {level_m}.", level_m=switch.start_m)
        raise InputError("stop_m", text)
    storage.require_inside("start_m", switch.start_m)
    if storage.side == "suction":
        storage.require_inside("stop_m", switch.stop_m)
