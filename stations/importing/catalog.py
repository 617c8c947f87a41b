"""Imported pumps and prices into a workspace."""

from collections.abc import Mapping
from typing import Any

from accounts.models import Workspace
from intake.document.curves import POWER_KEYS
from intake.epanet import EpanetImport
from modeling.messages import Message, message, within
from pumps.models import Pump
from stations.models import Tariff

_LONGEST_NAME = 190


def pump_name(prefix: str, own_name: str) -> str:
    """A pump whose name in the file is a mere number, or nothing, takes the prefix."""
    is_telling = len(own_name) > 1 and own_name[0].isalpha() and not own_name.islower()
    return (own_name if is_telling else f"{prefix} {own_name}").strip()[:_LONGEST_NAME]


def with_power(blocks: Mapping[str, Any], notes: list[Message]) -> Mapping[str, Any]:
    """A catalog often gives the efficiency for one impeller only. The others must not hold that one up."""
    whole = {name: block for name, block in blocks.items() if block["curve"].keys() & set(POWER_KEYS)}
    cause = message("Give the efficiency or the power at these flows.")
    notes += [
        message("Pump “{name}” was left out. {cause}", name=name, cause=cause) for name in blocks if name not in whole
    ]
    return whole or blocks


def store_pumps(workspace: Workspace, blocks: Mapping[str, Any], prefix: str) -> list[Pump]:
    pumps = []
    for name, block in blocks.items():
        with within("pumps", name):
            pumps.append(Pump.create_from_block(workspace, pump_name(prefix, name), block))
    return pumps


def store_epanet(
    workspace: Workspace, imported: EpanetImport, prefix: str, currency: str = ""
) -> tuple[list[Pump], list[Tariff]]:
    tariffs = [
        Tariff.create_from(workspace, f"{prefix} ({payers})", block | {"currency": currency})
        for payers, block in imported.tariffs.items()
    ]
    return store_pumps(workspace, imported.pumps, prefix), tariffs
