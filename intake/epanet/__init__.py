"""Pumps and prices from an EPANET input file, read by EPANET's own rules."""

from dataclasses import dataclass, replace
from typing import Any

from intake.epanet.energy import read_energy, tariffs_of
from intake.epanet.pumps import read_pumps
from intake.epanet.sections import InputFile
from intake.file_kinds import refuse_other_kinds
from languages.locale import Locale
from modeling.messages import Message, message
from modeling.physics import GRAVITY

_WATER_WEIGHT_N_M3 = 9802.4


@dataclass(frozen=True)
class EpanetImport:
    """Blocks of an audit file. `tariffs` go by the ids of the pumps that pay them; `notes` say what was left out."""

    pumps: dict[str, dict[str, Any]]
    fluid: dict[str, Any]
    tariffs: dict[str, dict[str, Any]]
    notes: list[Message]


def read_equipment(source: InputFile, locale: Locale | None = None) -> EpanetImport:
    """What any network gives. `locale` is that of the pumps' descriptions."""
    notes: list[Message] = []
    energy = read_energy(source)
    pumps = read_pumps(source, energy, notes, locale)
    tariffs = tariffs_of(source, energy, list(pumps), notes)
    gravity = source.setting("OPTIONS", "SPEC", "")
    density = round(_WATER_WEIGHT_N_M3 / GRAVITY * (gravity.number(2) if gravity else 1.0), 2)
    return EpanetImport(pumps, {"density_kg_m3": density}, tariffs, notes)


def read_epanet(content: bytes, locale: Locale | None = None) -> EpanetImport:
    """The pumps and prices alone, for a user who describes the station."""
    refuse_other_kinds(content, {"epanet"})
    imported = read_equipment(InputFile(content), locale)
    notes = [
        *imported.notes,
        message(
            "EPANET applies no separate motor loss. To get its power, use a motor efficiency of 100 % and a density "
            "of {density_kg_m3}.",
            density_kg_m3=imported.fluid["density_kg_m3"],
        ),
        message("Pipes, tanks, demands, controls and rules were left out: describe the station and its demand here."),
    ]
    return replace(imported, notes=notes)
