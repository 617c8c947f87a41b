"""What the reader has to know about the head that the system needs, by the log."""

from collections.abc import Iterator

import numpy as np

from intake.document import AuditDocument
from modeling.messages import Notice, message
from study.logs.log_study import LogStudy

_OTHER_SYSTEM = 0.1  # the log's system curve is another where it differs by this share of the head
_OTHER_STATIC_HEAD = 0.25  # a static head that differs by this share can change the decision


def head_warnings(log: LogStudy, document: AuditDocument) -> Iterator[Notice]:
    fit, given = log.calibration.heads, document.station.system
    flow = _top_flow(log)
    if given is not None:
        yield from _static_head_warning(log, given.build(document.fluid).static_head_m)
    if any(other.throttled or fit.throttled for other in fit.others):
        yield _valve_warning(log)
    elif fit.others:
        text = message(
            "The flow hardly varies, so the log cannot tell the static head from friction, and a drive's saving "
            "depends on that. Give the static head."
        )
        yield Notice("lift_unseen", text, decisive=True)
    elif given is None:
        if not np.isfinite(fit.regulating_speeds).any() and not fit.behind_valve:
            text = message(
                "With no system curve given, all the head at the pumps counts as needed. If a valve throttles them, "
                "give the system curve to see that loss."
            )
            yield Notice("valve_unseen", text)
    elif log.throttled and not fit.behind_valve:
        if not fit.system.resistance:
            text = message(
                "This log does not show the pipes' friction, so the system is taken to need only its static head. "
                "If there is friction, the savings are overstated: give a point of the system curve."
            )
            yield Notice("friction_unseen", text, decisive=True)
    elif (system := given.build(document.fluid)).resistance and abs(
        fit.system.head(flow) / system.head(flow) - 1
    ) > _OTHER_SYSTEM:
        text = message(
            "At {flow_m3h} the log shows a head of {logged_m}, and the given system curve {given_m}. The audit follows "
            "the log. If the lower head is enough, try it as a scenario's system curve.",
            flow_m3h=flow,
            logged_m=float(fit.system.head(flow)),
            given_m=float(system.head(flow)),
        )
        yield Notice("system_differs", text)


def _valve_warning(log: LogStudy) -> Notice:
    fit = log.calibration.heads
    if fit.behind_valve != fit.others[0].behind_valve:
        text = message(
            "The gauge shows much less head than the pumps' curves. A throttled valve ahead of the gauge and a worn "
            "pump look alike here. Check the valve, or read the pressure at the pump's flange."
        )
        return Notice("gauge_side", text, decisive=True)
    flow = _top_flow(log)
    if fit.throttled and all(each.throttled and each.system.head(flow) < fit.system.head(flow) for each in fit.others):
        text = message(
            "A valve throttles the pumps, but this log does not show how much. The system is taken to need {head_m} "
            "at {flow_m3h}, which is the most that it can. If it needs less, a drive or a trim saves more: read the "
            "pressure behind the valve, and give it as a point of the system curve.",
            head_m=float(fit.system.head(flow)),
            flow_m3h=flow,
        )
        return Notice("friction_unseen", text, decisive=True)
    if fit.throttled:
        text = message(
            "This log cannot tell a throttled valve from the pipes' friction. The system is taken to need {head_m} at "
            "{flow_m3h}, and a valve to take the rest. If it needs more, the savings are overstated: read the "
            "pressure behind the valve, and give it as a point of the system curve.",
            head_m=float(fit.system.head(flow)),
            flow_m3h=flow,
        )
        return Notice("friction_unseen", text, decisive=True)
    text = message(
        "This log cannot tell a throttled valve from the pipes' friction, so all the head at the pumps counts as "
        "needed. If a valve takes some, a drive or a trim saves more: read the pressure behind the valve, and give "
        "the static head and a point of the system curve."
    )
    return Notice("valve_unseen", text, decisive=True)


def _static_head_warning(log: LogStudy, given: float) -> Iterator[Notice]:
    system = log.calibration.heads.system
    share = abs(system.static_head_m - given) / max(float(system.head(_top_flow(log))), abs(given), 1e-9)
    if share > _OTHER_SYSTEM:
        text = message(
            "The given static head is {given_m}, but the log shows {logged_m} at no flow, and the audit follows the "
            "log. A valve, a pressure set-point or the gauge's height may explain that. If the given head is right, "
            "try it as a scenario's system curve.",
            given_m=given,
            logged_m=system.static_head_m,
        )
        yield Notice("static_head_differs", text, decisive=share > _OTHER_STATIC_HEAD)


def system_assumption(log: LogStudy, document: AuditDocument) -> Notice:
    given_friction = document.station.system and document.station.system.build(document.fluid).resistance
    system, flow = log.station.system, _top_flow(log)
    values = {"static_head_m": system.static_head_m, "head_m": float(system.head(flow)), "flow_m3h": flow}
    if log.throttled and system.resistance and not given_friction:
        text = message(
            "By the metered power, the system needs {static_head_m} at no flow and {head_m} at {flow_m3h}, before "
            "any suction level. Friction and wear are hard to tell apart this way: a logged pressure would settle it.",
            **values,
        )
    elif log.throttled or (log.calibration.heads.throttled and not log.calibration.heads.behind_valve):
        text = message(
            "The system needs {static_head_m} at no flow and {head_m} at {flow_m3h}, before any suction level. "
            "Any more head from the pumps counts as lost.",
            **values,
        )
    elif log.readings.head_m is not None:
        text = message(
            "By the logged head, the system needs {static_head_m} at no flow and {head_m} at {flow_m3h}, before any "
            "suction level. Each row keeps its own head.",
            **values,
        )
    else:
        text = message(
            "By the pumps' curves at the logged duties, the system needs {static_head_m} at no flow and {head_m} at "
            "{flow_m3h}, before any suction level. Each row keeps its own head.",
            **values,
        )
    return Notice("system_from_log", text)


def _top_flow(log: LogStudy) -> float:
    return float(log.as_logged.need.flow.max())
