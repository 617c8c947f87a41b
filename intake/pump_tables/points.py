"""A trace's columns in the units and under the keys of the audit file."""

import numpy as np

from intake.pump_tables.headers import plain_header
from intake.pump_tables.layouts import Column, Trace
from intake.pump_tables.options import ROLES, PumpTableOptions
from intake.tables.columns import pick_unit
from intake.tables.units import UNIT_NAMED, Unit
from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3, Array

KEY_OF_ROLE = {
    "flow": "flow_m3h",
    "head": "head_m",
    "efficiency": "efficiency_pct",
    "shaft_power": "shaft_power_kw",
    "electrical_power": "electrical_power_kw",
    "npshr": "npshr_m",
}
_KW_PER_NM_RPM = 2 * np.pi / 60_000


def points_of(trace: Trace, options: PumpTableOptions) -> dict[str, Array]:
    """Lists by key, with NaN for a blank."""
    density: Array | float = options.density_kg_m3 or WATER_DENSITY_KG_M3
    if "density" in trace.columns:
        density = np.where(trace.columns["density"].values > 0, trace.columns["density"].values, density)
    units = {role: _unit(role, column, options) for role, column in trace.columns.items()}
    values = {role: column.values * units[role].factor(density) for role, column in trace.columns.items()}
    if "power" in values:
        if options.power_is is None:
            text = message("Say whether “{name}” is shaft or electrical power.", name=trace.columns["power"].header)
            raise InputError("power_is", text, "ambiguous", ["shaft", "electrical"])
        values.setdefault(f"{options.power_is}_power", values["power"])
    if "head" not in values and "discharge_pressure" in values:
        values["head"] = values["discharge_pressure"] - values.get("suction_pressure", 0.0)
    points = {key: values[role] for role, key in KEY_OF_ROLE.items() if role in values}
    points["density_kg_m3"] = np.broadcast_to(density, values["flow"].shape)
    if "speed" in values:
        points["speed_rpm"] = _rpm(values["speed"], units["speed"], options)
    if "torque" in values and "shaft_power_kw" not in points:
        rpm = points["speed_rpm"] if "speed" in values else _rated_speed(options)
        points["shaft_power_kw"] = values["torque"] * rpm * _KW_PER_NM_RPM
    # A rig's booster can push a pump past run-out, where it is no longer pumping.
    pumping = ~(points.get("head_m", points["flow_m3h"]) < 0)
    return {key: each[pumping] for key, each in points.items()}


def _unit(role: str, column: Column, options: PumpTableOptions) -> Unit:
    given = options.units.get(role)
    if role == "efficiency" and given is None and (column.values > 0).any():
        # No pump is under 1 % efficient at its best, so the values tell percent from fraction.
        return UNIT_NAMED["%" if np.nanmax(column.values) > 1 else "fraction"]
    return pick_unit(plain_header(column.header), given, f"units.{role}", ROLES[role])


def _rated_speed(options: PumpTableOptions) -> float:
    if options.rated_speed_rpm is None:
        raise InputError("rated_speed_rpm", message("These readings need the pump's rated speed."), "required")
    return options.rated_speed_rpm


def _rpm(speeds: Array, unit: Unit, options: PumpTableOptions) -> Array:
    if unit.kind == "speed":
        return speeds
    return speeds / (options.rated_frequency_hz if unit.kind == "frequency" else 100) * _rated_speed(options)
