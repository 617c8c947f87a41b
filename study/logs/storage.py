"""The station's storage as its log shows it, and what the reader has to know of that."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from intake.document import AuditDocument
from intake.document.storage_rules import level_key
from modeling.logs.records import StationLog
from modeling.logs.replay import Replay
from modeling.messages import InputError, Notice, join_path, message, within
from modeling.physics import Array
from modeling.storage.logged import LoggedStorage

_LONGEST_ROW_HOURS = 1.01
# A level counts as outside the storage once it is this share of the range beyond it.
_MARGIN = 0.02
_SOMETIMES, _MOSTLY = 0.01, 0.5
_MUCH_BACKFLOW = 0.05


def storage_levels(document: AuditDocument, log: StationLog) -> tuple[Array | None, StationLog]:
    """The storage's level in each row, and the log without that of a tank which leaves the head alone."""
    if (storage := document.station.storage) is None:
        return None, log
    levels = log.suction_level_m if storage.side == "suction" else log.discharge_level_m
    return levels, replace(log, discharge_level_m=None) if storage.over_the_top else log


def logged_storage(document: AuditDocument, replay: Replay, levels: Array | None) -> LoggedStorage | None:
    """None where the log lacks the level, or cannot give the demand and nothing asks for it."""
    if (storage := document.station.storage) is None or levels is None:
        return None
    pumped = replay.as_logged.demand
    try:
        with within("log"):
            found = LoggedStorage.of(storage.build(), pumped, levels[replay.told])
        _require_usable(found, join_path("log", level_key(storage)))
    except InputError:
        if "storage" in document.priced_measures or document.uses_storage:
            raise
        return None
    return found


def _require_usable(storage: LoggedStorage, field: str) -> None:
    tank, demand = storage.tank, storage.demand
    if np.median(demand.hours) > _LONGEST_ROW_HOURS:
        text = message("To tell the draw or the inflow from the level, the log needs a row at least every hour.")
        raise InputError(field, text)
    if storage.hours_outside(_MARGIN) > _MOSTLY * demand.total_hours:
        text = message(
            "The logged level runs from {lowest_m} to {highest_m}, mostly outside the storage's {low_m} to {high_m}. "
            "Give both from the same zero, and check the column's unit.",
            lowest_m=float(storage.levels.min()),
            highest_m=float(storage.levels.max()),
            low_m=tank.min_level,
            high_m=tank.max_level,
        )
        raise InputError(field, text)


def level_warnings(storage: LoggedStorage) -> Iterator[Notice]:
    demand = storage.demand
    if (hours := storage.hours_outside(_MARGIN)) > _SOMETIMES * demand.total_hours:
        text = message(
            "The logged level is outside the storage's lowest and highest level for {hours}. "
            "The other scenarios keep inside them, so check those two levels.",
            hours=hours,
        )
        yield Notice("level_outside_storage", text, decisive=True)
    if storage.backflow_m3 > _MUCH_BACKFLOW * demand.volume_m3:
        text = message(
            "The logged level moves more than the pumped flow can explain, by {volume_m3} in all. That was evened out. "
            "Check the storage's size, the flow meter and the level gauge.",
            volume_m3=storage.backflow_m3,
        )
        yield Notice("level_against_flow", text, decisive=True)


def derived_demand(storage: LoggedStorage) -> Notice:
    text = message(
        "The draw or the inflow, {volume_m3} in all, follows from the pumped flow and the level, which is taken as "
        "read at the start of each row. Storage starts at the log's first level, {level_m}.",
        volume_m3=storage.demand.volume_m3,
        level_m=storage.tank.start_level,
    )
    return Notice("demand_from_level", text)
