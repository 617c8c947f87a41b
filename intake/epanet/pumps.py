"""The [PUMPS] section with its head and efficiency curves, as the `pumps` block of an audit file."""

from typing import Any

from intake.document.curves import CurveSpec
from intake.epanet.curves import curve_points, fitted, head_points, unit_scales
from intake.epanet.duty_points import DutyPoints
from intake.epanet.energy import Energy
from intake.epanet.sections import InputFile, Line
from intake.epanet.speeds import keyword_values, running_speeds
from intake.tables.limits import check_pumps
from languages.locale import Locale
from modeling.messages import InputError, Message, message

MAX_NETWORK_PUMPS = 1000
_DEFAULT_EFFICIENCY_PCT = 75.0
_TOP_EFFICIENCY_PCT = 99.9


def read_pumps(
    source: InputFile, energy: Energy, notes: list[Message], locale: Locale | None = None
) -> dict[str, dict[str, Any]]:
    """A pump that the file runs at one speed gets its curve at that speed. Its description says what was done."""
    lines = source.sections["PUMPS"]
    if not lines:
        raise InputError("file", message("The file has no pumps. Is it an EPANET input file (.inp)?"))
    check_pumps(len(lines), MAX_NETWORK_PUMPS)
    scales, speeds, duties = unit_scales(source), running_speeds(source), DutyPoints(source)
    pumps, left_out = {}, []
    for line in lines:
        name = line.tokens[0]
        if name in pumps:
            raise line.error(message("The name “{name}” is used twice.", name=name))
        speed = max(speeds[name]) if len(speeds[name]) == 1 else 1.0
        remarks = _speed_remarks(name, speeds[name])
        if "POWE" in keyword_values(line):
            try:
                flows, heads, fit = _estimated_curve(duties, line, speed, remarks)
            except InputError as error:
                left_out.append(_no_duty_point(name, error))
                continue
        else:
            flows, heads, fit = head_points(source, line, scales)
            flows, heads = [flow * speed for flow in flows], [head * speed**2 for head in heads]
        block: dict[str, Any] = {"curve": {"flow_m3h": _tidy(flows), "head_m": _tidy(heads)}, "fit": fit}
        _add_efficiency(block, source, energy, name, scales[0], speed)
        try:
            CurveSpec.parse(block["curve"]).build(fit)
        except InputError as error:
            cause = error.problems[0].message
            left_out.append(message("Pump “{name}” was left out. {cause}", name=name, cause=cause))
            continue
        pumps[name] = block | ({"description": " ".join(map((locale or Locale()).render, remarks))} if remarks else {})
        notes += remarks
    if not pumps:
        raise InputError("file", left_out[0])
    notes += left_out
    return pumps


def _speed_remarks(name: str, speeds: set[float]) -> list[Message]:
    if len(speeds) > 1:
        text = message(
            "Pump “{name}” runs at speeds from {low} to {high} in the file. Its curve is that of speed 1, so a "
            "scenario without a drive will not give EPANET's power.",
            name=name,
            low=min(speeds),
            high=max(speeds),
        )
    else:
        text = message(
            "Pump “{name}” runs at speed {speed} in the file. Its curve was moved to that speed, which is its full "
            "speed here.",
            name=name,
            speed=max(speeds),
        )
    return [] if speeds == {1.0} else [text]


def _estimated_curve(
    duties: DutyPoints, pump: Line, speed: float, remarks: list[Message]
) -> tuple[list[float], list[float], str]:
    flow, head = duties.of(pump, speed)
    remarks.append(
        message(
            "Pump “{name}” has a constant power and no curve in the file. Its curve is estimated through its duty "
            "point at the start of the run, {flow_m3h} at {head_m}. Replace it with the maker's curve.",
            name=pump.tokens[0],
            flow_m3h=flow,
            head_m=head,
        )
    )
    return fitted([flow], [head])


def _no_duty_point(name: str, error: InputError) -> Message:
    return message(
        "Pump “{name}” was left out: it has a constant power, and its duty point was not found. {cause} Enter the "
        "flow and head that EPANET shows as a pump's nameplate.",
        name=name,
        cause=error.problems[0].message,
    )


def _tidy(values: list[float]) -> list[float]:
    return [float(f"{value:.9g}") for value in values]


def _add_efficiency(
    block: dict[str, Any], source: InputFile, energy: Energy, pump: str, flow_scale: float, speed: float
) -> None:
    """EPANET corrects an efficiency curve for speed, and leaves the global efficiency as it is."""
    curve = block["curve"]
    flows, values = [0.0], [energy.number(None, "EFFI", _DEFAULT_EFFICIENCY_PCT)]
    if line := energy.own(pump, "EFFI"):
        flows, values = curve_points(source.lines_named("CURVES", line, len(line.tokens) - 1), flow_scale * speed, 1.0)
        flows, values = _tidy(flows), _tidy([100 - (100 - value) * speed**-0.1 for value in values])
    if len(set(values)) == 1:
        flows, values = curve["flow_m3h"], values[:1] * len(curve["flow_m3h"])
    curve["efficiency_pct"] = [
        min(max(value, 1.0 if flow else 0.0), _TOP_EFFICIENCY_PCT) for flow, value in zip(flows, values, strict=True)
    ]
    if flows != curve["flow_m3h"]:
        curve["efficiency_flow_m3h"] = flows
    block["speed_model"] = {"name": "sarbu-borza" if line else "affinity"}
