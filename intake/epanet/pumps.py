"""The [PUMPS] section with its head and efficiency curves, as the `pumps` block of an audit file."""

from itertools import pairwise
from typing import Any

from intake.document.curves import CurveSpec
from intake.epanet.energy import Energy
from intake.epanet.sections import InputFile, Line
from intake.tables.limits import check_pumps
from intake.tables.units import UNIT_NAMED
from modeling.messages import InputError, Message, message

MAX_NETWORK_PUMPS = 1000
_FLOW_AND_HEAD_UNITS = {
    "CFS": ("cfs", "ft"),
    "GPM": ("gpm", "ft"),
    "MGD": ("MGD", "ft"),
    "IMGD": ("Imp MGD", "ft"),
    "AFD": ("acre-ft/day", "ft"),
    "LPS": ("l/s", "m"),
    "SI": ("l/s", "m"),
    "LPM": ("l/min", "m"),
    "MLD": ("Ml/day", "m"),
    "CMH": ("m3/h", "m"),
    "CMD": ("m3/day", "m"),
    "CMS": ("m3/s", "m"),
}
_DEFAULT_EFFICIENCY_PCT = 75.0
_TOP_EFFICIENCY_PCT = 99.9
_SHUT_OFF_HEAD_RATIO = 1.33334


def read_pumps(source: InputFile, energy: Energy, notes: list[Message]) -> dict[str, dict[str, Any]]:
    lines = source.sections["PUMPS"]
    if not lines:
        raise InputError("file", message("The file has no pumps. Is it an EPANET input file (.inp)?"))
    check_pumps(len(lines), MAX_NETWORK_PUMPS)
    scales = _unit_scales(source)
    pumps, left_out = {}, []
    for line in lines:
        name = line.tokens[0]
        values = {line.tokens[at][:4].upper(): at + 1 for at in range(3, len(line.tokens), 2)}
        if name in pumps:
            raise line.error(message("The name “{name}” is used twice.", name=name))
        if "HEAD" not in values:
            left_out.append(
                message("Pump “{name}” was left out: it has a constant power and no head curve.", name=name)
            )
            continue
        block = _head_block(source, line, values["HEAD"], scales)
        _add_efficiency(block, source, energy, name, scales[0])
        try:
            CurveSpec.parse(block["curve"]).build(block["fit"])
        except InputError as error:
            cause = error.problems[0].message
            left_out.append(message("Pump “{name}” was left out. {cause}", name=name, cause=cause))
            continue
        pumps[name] = block
        if "PATT" in values or ("SPEE" in values and line.number(values["SPEE"]) != 1):
            notes.append(message("Pump “{name}”: its speed setting or pattern was left out.", name=name))
    if not pumps:
        raise InputError("file", left_out[0])
    notes += left_out
    return pumps


def _unit_scales(source: InputFile) -> tuple[float, float]:
    line = source.setting("OPTIONS", "UNIT")
    units = _FLOW_AND_HEAD_UNITS["GPM"]
    if line:
        if line.token(1).upper() not in _FLOW_AND_HEAD_UNITS:
            raise line.error(message("“{text}” is not one of EPANET's flow units.", text=line.token(1)[:50]))
        units = _FLOW_AND_HEAD_UNITS[line.token(1).upper()]
    return UNIT_NAMED[units[0]].scale, UNIT_NAMED[units[1]].scale


def _points(lines: list[Line], x_scale: float, y_scale: float) -> tuple[list[float], list[float]]:
    for before, line in pairwise(lines):
        if line.number(1) <= before.number(1):
            raise line.error(message("The flows of a curve must increase."))
    return [_tidy(line.number(1) * x_scale) for line in lines], [_tidy(line.number(2) * y_scale) for line in lines]


def _tidy(value: float) -> float:
    return float(f"{value:.9g}")


def _head_block(source: InputFile, pump: Line, at: int, scales: tuple[float, float]) -> dict[str, Any]:
    """One point, or three that start at zero flow, stand for H = A − B·Q^C; any others are joined by lines."""
    flows, heads = _points(source.lines_named("CURVES", pump, at), *scales)
    if len(flows) == 1:
        flows, heads = [0.0, flows[0], _tidy(2 * flows[0])], [_tidy(_SHUT_OFF_HEAD_RATIO * heads[0]), heads[0], 0.0]
    fit = "power-law" if len(flows) == 3 and flows[0] == 0 else "piecewise-linear"
    return {"curve": {"flow_m3h": flows, "head_m": heads}, "fit": fit}


def _add_efficiency(block: dict[str, Any], source: InputFile, energy: Energy, pump: str, flow_scale: float) -> None:
    """EPANET corrects an efficiency curve for speed, and leaves the global efficiency as it is."""
    curve = block["curve"]
    flows, values = [0.0], [energy.number(None, "EFFI", _DEFAULT_EFFICIENCY_PCT)]
    if line := energy.own(pump, "EFFI"):
        flows, values = _points(source.lines_named("CURVES", line, len(line.tokens) - 1), flow_scale, 1.0)
    if len(values) == 1:
        flows, values = curve["flow_m3h"], values * len(curve["flow_m3h"])
    curve["efficiency_pct"] = [
        min(max(value, 1.0 if flow else 0.0), _TOP_EFFICIENCY_PCT) for flow, value in zip(flows, values, strict=True)
    ]
    if flows != curve["flow_m3h"]:
        curve["efficiency_flow_m3h"] = flows
    block["speed_model"] = {"name": "sarbu-borza" if line else "affinity"}
