"""A file's units, and the points of its curves in m³/h and metres."""

from itertools import pairwise

from intake.epanet.sections import InputFile, Line
from intake.epanet.speeds import keyword_values
from intake.tables.units import UNIT_NAMED
from modeling.messages import message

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
_SHUT_OFF_HEAD_RATIO = 1.33334

HeadPoints = tuple[list[float], list[float], str]


def unit_scales(source: InputFile) -> tuple[float, float]:
    line = source.setting("OPTIONS", "UNIT") or Line(0, ["UNITS", "GPM"])
    for keyword, (flow, head) in _FLOW_AND_HEAD_UNITS.items():
        if line.is_keyword(1, keyword):
            return UNIT_NAMED[flow].scale, UNIT_NAMED[head].scale
    raise line.error(message("“{text}” is not one of EPANET's flow units.", text=line.token(1)[:50]))


def curve_points(lines: list[Line], flow_scale: float, scale: float) -> tuple[list[float], list[float]]:
    for before, line in pairwise(lines):
        if line.number(1) <= before.number(1):
            raise line.error(message("The flows of a curve must increase."))
    return [line.number(1) * flow_scale for line in lines], [line.number(2) * scale for line in lines]


def head_points(source: InputFile, pump: Line, scales: tuple[float, float]) -> HeadPoints:
    """Flows, heads and their fit. The format of EPANET 1 has h₁ q₁, or h₀ h₁ q₁ h₂ q₂, on the pump's own line."""
    if at := keyword_values(pump).get("HEAD"):
        return fitted(*curve_points(source.lines_named("CURVES", pump, at), *scales))
    if not pump.is_number(3):
        raise pump.error(message("The pump has neither a head curve nor a power."))
    if len(pump.tokens) == 5:
        pairs = [(pump.token(4), pump.token(3))]
    else:
        pairs = [("0", pump.token(3)), (pump.token(5), pump.token(4)), (pump.token(7), pump.token(6))]
    return fitted(*curve_points([Line(pump.position, ["", *pair]) for pair in pairs], *scales))


def fitted(flows: list[float], heads: list[float]) -> HeadPoints:
    """One point, or three that start at zero flow, stand for H = A − B·Q^C; any others are joined by lines."""
    if len(flows) == 1:
        flows, heads = [0.0, flows[0], 2 * flows[0]], [_SHUT_OFF_HEAD_RATIO * heads[0], heads[0], 0.0]
    return flows, heads, "power-law" if len(flows) == 3 and flows[0] == 0 else "piecewise-linear"
