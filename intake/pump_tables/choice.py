"""Which columns of a table make up each pump. Where several could be meant, the user is asked."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from intake.pump_tables.headers import label_key, label_of, plain_header, size_in
from intake.pump_tables.options import role_of
from intake.tables.columns import numeric_columns
from intake.tables.numbers import is_number, parse_number
from intake.tables.table import Table
from intake.tables.units import unit_in
from modeling.messages import InputError, message

_LOADS = ("efficiency", "power", "shaft_power", "electrical_power")
_CURVES = ("head", *_LOADS, "npshr")


@dataclass(frozen=True)
class ColumnSet:
    """Columns by role that share one column of flows. `label` tells apart the pumps that stand side by side."""

    label: str
    columns: dict[str, int]


def candidates(table: Table) -> dict[str, list[int]]:
    """The columns that fit each role. One that only repeats an earlier one in another unit does not count."""
    found: dict[str, list[int]] = defaultdict(list)
    units = [unit_in(plain_header(name)) for name in table.names]
    for column in sorted(numeric_columns(table), key=lambda at: getattr(units[at], "kind", "") == "mass_flow"):
        role = role_of(table.names[column])
        if role is None or (found[role] and not table.sample_of(column)):
            continue
        found[role] = [each for each in found[role] if table.sample_of(each)]
        others = [each for each in found[role][:8] if units[each] != units[column]]
        if not any(_is_same_reading(table, each, column) for each in others):
            found[role].append(column)
    if "head" in found:
        found.pop("suction_pressure", None), found.pop("discharge_pressure", None)
    if found.keys() & {"power", "shaft_power"}:
        found.pop("torque", None)
    return dict(found)


def _is_same_reading(table: Table, first: int, second: int) -> bool:
    if label_key(table.names[first]) != label_key(table.names[second]) and size_in(table.names[second]):
        return False
    rows = [(row[first], row[second]) for row in table.sample[:30] if len(row) > max(first, second)]
    pairs = np.array([[parse_number(cell, "point") for cell in row] for row in rows if all(map(is_number, row))], float)
    if not len(pairs) or not (tops := np.abs(pairs).max(axis=0)).all():
        return False
    return bool(np.abs(np.diff(pairs / tops)).max() < 0.02)


def guess_columns(table: Table) -> dict[str, str]:
    """The roles that only one column fits. Of several flows, each with its own quantities, it is the head's."""
    found = candidates(table)
    guess = {role: columns[0] for role, columns in found.items() if len(columns) == 1}
    if "flow" in found and _each_flow_has_curves(found):
        guess["flow"] = _flow_of(found.get("head", [0])[0], found["flow"])
    return {role: table.names[column] for role, column in guess.items()}


def _flow_of(column: int, flows: list[int]) -> int:
    return max((flow for flow in flows if flow < column), default=min(flows))


def _each_flow_has_curves(found: Mapping[str, list[int]]) -> bool:
    """As in `Q, H, Q, efficiency`, and unlike two meters side by side."""
    curves = [column for role in _CURVES for column in found.get(role, ())]
    flows = found["flow"]
    return {_flow_of(column, flows) for column in curves} == set(flows) and min(flows) < min(curves)


def column_sets(table: Table, named: Mapping[str, str] | None = None) -> list[ColumnSet]:
    """`named` are the user's own choices, by role."""
    found = candidates(table)
    flows = found.get("flow", [])
    has_own_flows = len(flows) > 1 and _each_flow_has_curves(found)
    if named is not None:
        pumps = {"": {role: table.column(name, f"columns.{role}") for role, name in named.items()}}
    else:
        pumps = _pumps(table, found | ({"flow": flows[:1]} if has_own_flows else {}))
    sets = []
    for label, columns in pumps.items():
        if "flow" not in columns:
            raise InputError("columns.flow", message("Say which column holds the flow."), "ambiguous", table.names)
        require_one_size([table.names[columns[role]] for role in _CURVES if role in columns])
        if not has_own_flows or columns["flow"] not in flows:
            sets.append(ColumnSet(label, columns))
            continue
        shared = {role: column for role, column in columns.items() if role not in _CURVES}
        by_flow: dict[int, dict[str, int]] = defaultdict(dict)
        for role in filter(columns.__contains__, _CURVES):
            by_flow[_flow_of(columns[role], flows)][role] = columns[role]
        sets += [ColumnSet(label, shared | own | {"flow": flow}) for flow, own in by_flow.items()]
    return sets or [ColumnSet("", pumps[""])]


def _pumps(table: Table, found: Mapping[str, list[int]]) -> dict[str, dict[str, int]]:
    """Heads for several impellers are several pumps, if every efficiency and power says which it is for."""
    keys = {column: label_key(table.names[column]) for columns in found.values() for column in columns}
    heads = {keys[column]: column for column in found.get("head", ())}
    loads = [column for role in _LOADS for column in found.get(role, ())]
    are_sizes = all(size_in(table.names[column]) for column in heads.values())
    are_told_apart = len(heads) == len(found.get("head", ())) and "" not in heads and all(keys[each] for each in loads)
    has_own_loads = {keys[each] for each in loads} >= heads.keys()
    if not (heads and are_told_apart and (are_sizes or has_own_loads) and (len(heads) > 1 or has_own_loads)):
        return {"": _only_ones(table, found)}
    pumps = {}
    for key, head in heads.items():
        own = {role: [each for each in found[role] if keys[each] in {key, ""}] for role in found.keys() & set(_CURVES)}
        pumps[label_of(table.names[head])] = _only_ones(table, {**found, **own})
    return pumps


def _only_ones(table: Table, found: Mapping[str, list[int]]) -> dict[str, int]:
    for role, columns in found.items():
        if len(columns) > 1:
            names = [table.names[column] for column in columns]
            text = message("Several columns could be meant: {names}. Say which column to read.", names=names[:20])
            raise InputError(f"columns.{role}", text, "ambiguous", names)
    return {role: columns[0] for role, columns in found.items() if columns}


def require_one_size(headers: list[str]) -> None:
    sized = {label_key(header): header for header in headers if size_in(header)}
    if len(sized) > 1:
        text = message(
            "These columns are for different impellers or speeds, and do not make one pump: {names}.",
            names=list(sized.values()),
        )
        raise InputError("columns.head", text)


def unused_columns(table: Table, used: set[str]) -> list[str]:
    """Those that hold numbers."""
    return [
        name for at, name in enumerate(table.names) if name not in used and any(map(is_number, table.sample_of(at)))
    ]
