"""What a user can say about a table of pump points, and the part that each column plays."""

from typing import Literal, Self

from pydantic import Field, model_validator

from intake.document.base import Density, Name, Rpm, require_known
from intake.document.files import Frequency, SheetOptions
from intake.pump_tables.headers import HEAD_WORDS, plain_header
from intake.tables.columns import (
    DENSITY,
    DISCHARGE_SIDE,
    EFFICIENCY,
    FLOW,
    HEAD,
    POWER,
    SPEED,
    SUCTION_SIDE,
    TORQUE,
    Quantity,
    has_word,
)
from intake.tables.units import unit_in

_RATE_OF_FLOW = Quantity(("flow", "mass_flow"), FLOW.pattern)
_RATE_OF_WORK = Quantity(("power",), POWER.pattern)
ROLES = {
    "flow": _RATE_OF_FLOW,
    "head": Quantity(HEAD.kinds, HEAD_WORDS),
    "efficiency": EFFICIENCY,
    "power": _RATE_OF_WORK,
    "shaft_power": _RATE_OF_WORK,
    "electrical_power": _RATE_OF_WORK,
    "npshr": HEAD,
    "speed": SPEED,
    "suction_pressure": HEAD,
    "discharge_pressure": HEAD,
    "torque": TORQUE,
    "density": DENSITY,
}
_SHAFT = r"shaft|p2|brake|bhp|mech\w*|wellen\w+|leistungsbedarf|вал\w*"
_ELECTRICAL = r"electr\w*|el|elec|p1|input|elektr\w+|электр\w*|сети"
_USEFUL = r"hydraulic|water|useful|whp|полезная|гидравлическая"
_OF_THE_WHOLE_UNIT = (
    r"overall|total\w?|global\w?|wire|motor\w*|moteur|groupe|grupp?o|gesamt\w*|całkowita|silnika|zespołu|"
    r"агрегата|общий|двигателя"
)


class PumpTableOptions(SheetOptions):
    columns: dict[str, Name] | None = Field(
        default=None, description="Each role's column; guessed from the headers if absent."
    )
    units: dict[str, Name] = Field(default={}, description="Each role's unit, where the header lacks it.")
    power_is: Literal["shaft", "electrical"] | None = None
    rated_speed_rpm: Rpm | None = None
    rated_frequency_hz: Frequency = 50.0
    density_kg_m3: Density | None = None

    @model_validator(mode="after")
    def _known_roles(self) -> Self:
        for key in ("columns", "units"):
            for role in getattr(self, key) or ():
                require_known(f"{key}.{role}", role, ROLES)
        return self


def role_of(header: str) -> str | None:
    """
    >>> [role_of(header) for header in ("P2_shaft_kW", "Inlet Pressure P1 (bar)", "Напор, м", "261_1_effxflow")]
    ['shaft_power', 'suction_pressure', 'head', 'efficiency']
    """
    header = plain_header(header).lower().replace("xflow", "")
    kind = unit.kind if (unit := unit_in(header)) else None
    if has_word(header, r"npsh\w*|кавитац\w+"):
        return "npshr"
    if kind == "pressure" or has_word(header, r"pressure|давлени\w+"):
        sides = {"suction_pressure": SUCTION_SIDE, "discharge_pressure": DISCHARGE_SIDE}
        return next((role for role, side in sides.items() if has_word(header, side)), "head")
    if kind == "power" or (kind is None and POWER.is_named_in(header)):
        if has_word(header, _USEFUL):
            return None
        marks = {"shaft_power": _SHAFT, "electrical_power": _ELECTRICAL}
        return next((role for role, mark in marks.items() if has_word(header, mark)), "power")
    if kind in {"length", "share"} or kind is None:
        fitting = (
            role for role in ("efficiency", "head", "flow", "speed", "torque") if ROLES[role].is_named_in(header)
        )
        role = next(fitting, None)
        return None if role == "efficiency" and has_word(header, _OF_THE_WHOLE_UNIT) else role
    return next((role for role in ("flow", "speed", "torque", "density") if kind in ROLES[role].kinds), None)
