"""Pumps from a table of their points: the curve at rated speed, and the points at other speeds as tests."""

from collections import defaultdict
from typing import Any

import numpy as np

from intake.document.curves import POWER_KEYS, own_flow_key
from intake.document.pumps import PumpSpec
from intake.file_kinds import misplaced, refuse_other_kinds
from intake.pump_tables.choice import candidates, unused_columns
from intake.pump_tables.layouts import Trace, layout_of, traces_of
from intake.pump_tables.options import PumpTableOptions
from intake.pump_tables.points import KEY_OF_ROLE, points_of
from intake.pump_tables.turning import upright
from intake.table_kinds import table_kind
from intake.tables.limits import check_pumps
from intake.tables.table import Table, open_tables
from modeling.messages import InputError, Message, message
from modeling.physics import WATER_DENSITY_KG_M3, Array

_SAME_SPEED = 0.02
_SAME_DENSITY = 0.0005
_SPEED_EXPONENTS = {"flow_m3h": 1, "head_m": 2, "npshr_m": 2, "shaft_power_kw": 3, "electrical_power_kw": 3}

Points = dict[str, Array]


def open_pump_tables(content: bytes, options: PumpTableOptions) -> list[Table]:
    """The sheets that hold points; all of them if none is recognised."""
    refuse_other_kinds(content, {"table"})
    tables = list(map(upright, open_tables(content, options).values()))
    return [table for table in tables if layout_of(table) != "wide" or "flow" in candidates(table)] or tables


def load_pump_file(
    options: PumpTableOptions, content: bytes, notes: list[Message] | None = None
) -> dict[str, dict[str, Any]]:
    """The `pumps` block, unchecked, so that one faulty pump does not hold up the rest. A lone pump may be named "".

    `notes` receives the names of the columns that were not used.
    """
    by_pump: dict[str, list[Points]] = defaultdict(list)
    tables = _read_tables(options, content)
    for trace in (trace for _, traces in tables for trace in traces):
        points = points_of(trace, options)
        if not np.isnan(points["flow_m3h"]).all():
            by_pump[_name(trace, points)].append(points)
    check_pumps(len(by_pump))
    if not by_pump:
        raise InputError("file", message("The file holds no points of a pump."))
    blocks = {name: _pump_block(traces, options.rated_speed_rpm) for name, traces in by_pump.items()}
    _note_unused(tables, [block.get(part, {}) for block in blocks.values() for part in ("curve", "tests")], notes)
    return blocks


def load_tests_file(
    options: PumpTableOptions, content: bytes, pump: PumpSpec | None = None, notes: list[Message] | None = None
) -> dict[str, Any]:
    """Every row as a point of the pump's `tests` block. Rows with no speed are at its rated speed."""
    if pump:
        rated = pump.model_dump(include={"rated_speed_rpm", "rated_frequency_hz"}, exclude_none=True)
        options = PumpTableOptions.parse(rated | options.as_data())
    tables = _read_tables(options, content)
    traces = [trace for _, traces in tables for trace in traces]
    if len(names := list(dict.fromkeys(trace.pump + trace.series for trace in traces))) > 1:
        text = message("The table holds several pumps or liquids: {names}. Import it as pumps.", names=names[:10])
        raise InputError("file", text)
    tests = _tests_block([points_of(trace, options) for trace in traces])
    if not tests:
        raise InputError("columns", message("Test points need a flow and a head."))
    _note_unused(tables, [tests], notes)
    return tests


def _read_tables(options: PumpTableOptions, content: bytes) -> list[tuple[Table, list[Trace]]]:
    tables = open_pump_tables(content, options)
    if options.columns is None and table_kind(tables) in {"demand", "log", "prices"}:
        raise misplaced("series")
    return [(table, traces_of(table, options)) for table in tables]


def _note_unused(
    tables: list[tuple[Table, list[Trace]]], blocks: list[dict[str, Any]], notes: list[Message] | None
) -> None:
    """A column can also be read and then give way, as electrical power does to shaft power."""
    kept = {key for block in blocks for key in block}
    idle = {role for role, key in KEY_OF_ROLE.items() if key not in kept}
    names = []
    for table, traces in tables:
        unkept = {trace.columns[role].header for trace in traces for role in idle & trace.columns.keys()}
        names += unused_columns(table, {name for trace in traces for name in trace.sources} - unkept)
    if names and notes is not None:
        notes.append(message("These columns were not used: {names}.", names=list(dict.fromkeys(names))[:50]))


def _name(trace: Trace, points: Points) -> str:
    if not trace.series:
        return trace.pump
    speed = f"{np.nanmedian(points['speed_rpm']):.0f} rpm" if "speed_rpm" in points else ""
    return ", ".join(filter(None, (trace.pump, speed, trace.series)))


def _listed(values: Array) -> list[float | None]:
    return [None if np.isnan(value) else float(f"{value:.7g}") for value in values]


def _pump_block(traces: list[Points], rated_rpm: float | None) -> dict[str, Any]:
    speeds = np.concatenate([points.get("speed_rpm", np.zeros(0)) for points in traces])
    if not (speeds := speeds[speeds > 0]).size:
        return {"curve": _curve_block(traces)} | ({"rated_speed_rpm": rated_rpm} if rated_rpm else {})
    rated = rated_rpm or float(np.median(speeds[speeds >= speeds.max() * (1 - 2 * _SAME_SPEED)]))
    at_rated, elsewhere = [], []
    for points in traces:
        relative = points.get("speed_rpm", np.full(len(points["flow_m3h"]), rated)) / rated
        near = np.abs(relative - 1) <= _SAME_SPEED
        # A motor's slip moves the speed a little from point to point; the similarity laws take that out.
        at_rated.append(
            {key: each[near] / relative[near] ** _SPEED_EXPONENTS.get(key, 0) for key, each in points.items()}
        )
        if not near.all():
            elsewhere.append({key: each[~near & (relative > 0)] for key, each in points.items()})
    block = {"rated_speed_rpm": rated, "curve": _curve_block(at_rated)}
    if tests := _tests_block(elsewhere):
        block |= {"tests": tests, "speed_model": {"name": "auto"}}
    return block


def _pairs(traces: list[Points], key: str) -> Array:
    """Flows and values in the order of flow, without blanks and repeated rows."""
    pairs = np.vstack(
        [np.zeros((0, 2)), *(np.column_stack([each["flow_m3h"], each[key]]) for each in traces if key in each)]
    )
    return np.unique(pairs[~np.isnan(pairs).any(axis=1)], axis=0).T


def _curve_block(traces: list[Points]) -> dict[str, Any]:
    flows, heads = _pairs(traces, "head_m")
    if not len(flows):
        raise InputError("columns.head", message("No heads or pressures were found at the rated speed."))
    curve: dict[str, Any] = {"flow_m3h": _listed(flows), "head_m": _listed(heads)}
    for key in (*POWER_KEYS, "npshr_m"):
        own_flows, values = _pairs(traces, key)
        if len(values) and not (key == "electrical_power_kw" and "shaft_power_kw" in curve):
            curve[key] = _listed(values)
            if not np.array_equal(own_flows, flows):
                curve[own_flow_key(key)] = _listed(own_flows)
    density = float(np.median(_pairs(traces, "density_kg_m3")[1]))
    if abs(density / WATER_DENSITY_KG_M3 - 1) > _SAME_DENSITY:
        curve["density_kg_m3"] = round(density, 1)
    return curve


def _tests_block(traces: list[Points]) -> dict[str, list[float | None]]:
    traces = [points for points in traces if "head_m" in points]
    if not traces:
        return {}
    keys = [key for key in ("speed_rpm", "flow_m3h", "head_m") if all(key in points for points in traces)]
    needed = len(keys)
    keys += [key for key in (*POWER_KEYS[1:], POWER_KEYS[0]) if all(key in points for points in traces)][:1]
    rows = np.vstack([np.column_stack([points[key] for key in keys]) for points in traces])
    rows = rows[~np.isnan(rows[:, :needed]).any(axis=1)]
    return {key: _listed(values) for key, values in zip(keys, rows.T, strict=True)} if len(rows) else {}
