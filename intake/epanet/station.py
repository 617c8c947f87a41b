"""A network in which one station fills one tank, as a whole audit file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from intake.document import FORMAT, parse_document
from intake.document.base import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from intake.document.station import require_unit_count
from intake.document.storage import StorageSpec
from intake.epanet import EpanetImport, read_equipment
from intake.epanet.draw import demand_block, draw_by_step
from intake.epanet.hydraulics import unbalanced
from intake.epanet.layout import NOT_ONE_STATION, only_tank, served_nodes, storage_of, unsuited
from intake.epanet.network import NetworkReader
from intake.epanet.sections import InputFile, Line
from intake.epanet.speeds import running_speeds
from intake.epanet.switching import Switching, level_keys
from intake.epanet.system_curve import derive_system
from intake.file_kinds import refuse_other_kinds
from intake.storage_scenarios import without_equipment
from languages.locale import Locale
from modeling.messages import InputError, Message, message
from modeling.physics import Array
from modeling.storage.best_levels.search import MAX_UNITS as MAX_SEARCHED_UNITS

ANY_TARIFF = {"tariff": {"price_per_kwh": 1}}
"""Lets a document that has no tariff yet be checked."""
_LONGEST_ID = 40


@dataclass(frozen=True)
class EpanetStation:
    """`document` has no `tariff` where the file has no price. The `notes` are in its description too."""

    document: dict[str, Any]
    notes: list[Message]


def read_station(content: bytes, name: str, locale: Locale | None = None, currency: str = "") -> EpanetStation:
    """Raises `InputError` with the code `not_one_station` and the reason, for a network of another kind."""
    refuse_other_kinds(content, {"epanet"})
    source, locale = InputFile(content).with_network(), locale or Locale()
    tank, equipment = only_tank(source), read_equipment(source, locale)
    notes: list[Message] = []
    try:
        with np.errstate(all="raise", under="ignore"):
            station, demand, levels = _station(NetworkReader(source), tank, equipment, notes)
    except InputError:
        raise
    except (ArithmeticError, ValueError, RuntimeError):
        raise unbalanced() from None
    name = name.strip()[: MAX_NAME_LENGTH - _LONGEST_ID] or "EPANET"
    pumps, units = _pumps_and_units(equipment, name, list(levels))
    notes += [message("The motors are taken as free of loss, as EPANET takes them."), *equipment.notes]
    document = {
        "format": FORMAT,
        "name": name,
        "description": " ".join([locale.gettext("From an EPANET file."), *map(locale.render, notes)])[:MAX_TEXT_LENGTH],
        "fluid": equipment.fluid,
        "pumps": pumps,
        "station": station | {"units": units},
        "demand": demand,
        **_tariff(equipment, list(levels), currency),
        "scenarios": [
            {"name": locale.gettext("As in the EPANET file"), "control": "level", **level_keys(levels)},
            *(without_equipment(locale) if len(units) <= MAX_SEARCHED_UNITS else []),
        ],
    }
    parse_document(ANY_TARIFF | document)
    return EpanetStation(document, notes)


def why_not_whole(content: bytes) -> Message | None:
    """None for a network that `read_station` takes."""
    try:
        read_station(content, "")
    except InputError as error:
        return as_reason(error)
    return None


def as_reason(error: InputError) -> Message:
    """Any fault that `read_station` finds, for a user who may still take the pumps alone."""
    problem = error.problems[0]
    return problem.message if problem.code == NOT_ONE_STATION else unsuited(problem.message).problems[0].message


def _station(
    reader: NetworkReader, tank: Line, equipment: EpanetImport, notes: list[Message]
) -> tuple[dict[str, Any], dict[str, Any], dict[str, Array]]:
    """The `station` without its units, the `demand`, and the levels of the pumps that run, in their order."""
    source, network = reader.source, reader.read()
    lines = {line.tokens[0]: line for line in source.sections["PUMPS"]}
    served = served_nodes(network, lines, tank.tokens[0])
    require_unit_count("file", len(lines))
    speeds = running_speeds(source)
    for pump in lines:
        if pump not in equipment.pumps:
            raise unsuited(message("Pump “{name}” has no usable curve.", name=pump))
        if len(speeds[pump]) > 1:
            raise unsuited(message("Pump “{name}” runs at several speeds.", name=pump))
    storage = storage_of(reader, tank)
    try:
        StorageSpec.parse(storage)
    except InputError as error:
        raise tank.error(error.problems[0].message) from None
    levels = _running_levels(Switching(source, tank, reader.scales[1]), list(lines), storage, notes)
    draw, every = draw_by_step(reader, served), np.concatenate(list(levels.values()))
    links = {pump: reader.pump_at(lines[pump], max(speeds[pump])) for pump in levels}
    varying = [draw, *(np.array(factors) for _, factors in reader.head_terms.values() if len(factors) > 1)]
    extremes = sorted({int(find(each)) for each in varying for find in (np.argmin, np.argmax)})
    low, high = storage["min_level_m"], storage["max_level_m"]
    system = derive_system(reader, network, tank, links, [low, float(np.nanmean(every)), high], extremes)
    text = message(
        "The system curve was derived from the network at its mean demand. From the least demand to the most, it "
        "gives the head at the pumps within {miss_pct}.",
        miss_pct=max(np.ceil(1000 * system.miss) / 10, 0.1),
    )
    notes += [text, message("Pressures at the junctions are not checked: make sure that the lowest level keeps them.")]
    storage |= {"over_the_top": True} if system.over_the_top else {}
    return {"system": system.block, "storage": storage}, demand_block(draw, source.pattern_times, notes), levels


def _running_levels(
    switching: Switching, pumps: list[str], storage: Mapping[str, Any], notes: list[Message]
) -> dict[str, Array]:
    levels = {pump: switching.levels(pump, storage["min_level_m"], storage["max_level_m"], notes) for pump in pumps}
    running = [pump for pump in pumps if np.isfinite(levels[pump]).any()]
    if not running:
        raise unsuited(message("No control starts any of its pumps."))
    return {pump: levels[pump] for pump in sorted(running, key=lambda pump: -np.nanmean(levels[pump][:, 0]))}


def _pumps_and_units(
    equipment: EpanetImport, prefix: str, running: list[str]
) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Like units share one pump. One that never runs is on standby."""
    pumps: dict[str, Any] = {}
    units = []
    for unit in dict.fromkeys([*running, *equipment.pumps]):
        block = equipment.pumps[unit]
        pump = next((name for name, each in pumps.items() if each == block), f"{prefix} {unit}")
        pumps[pump] = block
        standby = {} if unit in running else {"standby": True}
        units.append({"name": unit, "pump": pump, "motor": {"efficiency_pct": 100}} | standby)
    return pumps, units


def _tariff(equipment: EpanetImport, running: list[str], currency: str) -> dict[str, Any]:
    paid = {pump: block for payers, block in equipment.tariffs.items() for pump in payers.split(", ")}
    blocks = [paid.get(pump) for pump in running]
    if any(each != blocks[0] for each in blocks):
        raise unsuited(message("Its pumps pay different prices."))
    return {"tariff": blocks[0] | ({"currency": currency} if currency else {})} if blocks[0] else {}
