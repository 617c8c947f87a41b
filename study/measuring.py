"""What to measure next, of what can be measured at this station."""

from languages.phrases import sentences
from modeling.calibration.next_test import NextTest, Reach
from modeling.messages import Message, gettext_noop, message
from modeling.simulation.outcome import Outcome
from modeling.simulation.reach import reach_in
from modeling.stations.station import Unit
from study.study import Study

_ADVICE = {
    "head": gettext_noop(
        "The head curve matters most. Read the pressure on both sides of each pump at full speed, at today's flow and "
        "with its valve partly shut, and enter the readings as tests. For a new pump, ask for a test certificate."
    ),
    "efficiency": gettext_noop(
        "Efficiency matters most. Measure each unit's power together with its flow and head, and ask for a test "
        "certificate for any new pump."
    ),
    "shape": gettext_noop(
        "The shape of the curves matters most. Read each pump's head and power at its lowest and highest flow, and the "
        "pressure that the system needs at both."
    ),
    "static_head": gettext_noop(
        "The static head matters most. Survey the levels on both sides, or read the pressures with the pumps stopped."
    ),
    "flow": gettext_noop("The demand matters most. Check the flow meter against a second one, or a tank's filling."),
    "calibration": gettext_noop(
        "The model's agreement with the meter matters most. Log a longer period, with the pressures on both sides."
    ),
}


def advice(name: str, study: Study, today: Outcome, pump: str) -> Message:
    """For the input of this name. `pump` is the key of the one that the scenario works hardest."""
    built, unit = study.builder.pumps[pump], _installed(study, today, pump)
    may_shut = unit is not None and _may_run_shut(unit)
    if name == "head" and may_shut:
        shut_off = message("A shut-off test needs no flow meter: shut the valve for a few seconds and read the head.")
        return sentences(Message(_ADVICE[name]), shut_off)
    if name != "speed_model":
        return Message(_ADVICE[name])
    if unit is None:
        return message(
            "The behaviour at reduced speed matters most. “{pump}” does not run at the station today, so ask its "
            "maker for curves measured at lower speeds, and enter them as tests.",
            pump=pump,
        )
    test = built.calibration.next_test(built.data_sheet, reach_of(study, today, pump))
    words = sentences(message("The behaviour at reduced speed matters most."), _speed_test(pump, unit, test, may_shut))
    if not study.builder.surveys:
        return words
    return sentences(words, message("They go into the pump's tests: a unit's survey shows only that unit's wear."))


def reach_of(study: Study, today: Outcome, pump: str) -> Reach | None:
    """What can be tested of the pump with this key; None if no unit has it."""
    if (unit := _installed(study, today, pump)) is None:
        return None
    built = study.builder.pumps[pump]
    tested = built.calibration.applied_to(built.data_sheet).on_liquid(unit.pump.viscous)
    # The unit may have been trimmed, or have lost head, or have been fitted to a log.
    flow = 0.7 * tested.curve.best_flow
    return reach_in(today, unit, float(unit.bare_pump.curve.head(flow) / tested.curve.head(flow)))


def _installed(study: Study, today: Outcome, pump: str) -> Unit | None:
    """A unit that has the pump today, and one on a drive if there is any."""
    baseline = study.document.scenarios[0]
    keys = {unit.name: unit.pump for unit in (*study.document.station.units, *baseline.added_units)}
    keys |= {name: change.pump for name, change in baseline.changes.items() if change.pump}
    running = today.operation.station.units
    idle = [unit for unit in study.station.units if all(unit.name != each.name for each in running)]
    units = [unit for unit in (*running, *idle) if keys[unit.name] == pump]
    return max(units, key=lambda unit: unit.on_drive, default=None)


def _may_run_shut(unit: Unit) -> bool:
    """Not where the power rises towards shut-off, as that of an axial pump does, nor past a recirculation valve."""
    shut, best = (unit.pump.shaft_power(flow, 1.0, 1000.0) for flow in (0.0, unit.pump.curve.best_flow))
    return bool(shut < best) and not unit.recirculation


def _speed_test(pump: str, unit: Unit, test: NextTest, may_shut: bool) -> Message:
    speed_pct = round(100 * test.speed)
    if not test.flow:
        words = message(
            "Against this system “{pump}” has no duty that would show it. Ask its maker for curves measured at lower "
            "speeds, and enter them as tests.",
            pump=pump,
        )
        if not may_shut or (test.speed < unit.full_speed and not unit.on_drive):
            return words
        shut_off = message(
            "A shut-off test of a few seconds at {speed_pct} of rated speed is possible. It shows the head, but not "
            "the efficiency.",
            speed_pct=speed_pct,
        )
        return sentences(words, shut_off)
    words = message(
        "Test “{pump}” at {speed_pct} of rated speed and about {flow_m3h}, where it gives {head_m} and the system "
        "needs no more. Set the flow with its valve, read its head and power, and enter them as a test.",
        pump=pump,
        speed_pct=speed_pct,
        flow_m3h=test.flow,
        head_m=test.head,
    )
    if unit.on_drive or test.speed == unit.full_speed:
        return words
    no_drive = message(
        "No unit with this pump has a drive today. Ask its maker for curves measured at lower speeds, or hire a drive "
        "for a day."
    )
    return sentences(no_drive, words)
