"""Readings that cannot be true, and the slip that most likely made them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from modeling.messages import Message, Notice, gettext_noop, message
from modeling.physics import KW_PER_HP
from modeling.pumps.curve import LEAST_HEAD, LEAST_POWER
from modeling.pumps.readings import TESTABLE_SPEEDS
from modeling.survey.amps import MOST_LOAD
from modeling.survey.reading import Bench, Point, Reading, work_out

# How far a reading may lie from the data sheet and still be put down to wear, as shares of the data sheet's value.
_HEAD_MISSES, _POWER_MISSES, _BOTH_LOW = (-0.4, 0.3), (-0.45, 0.8), -0.2
_SHUT_OFF_MISS = -0.15
_VOLTAGES = (0.8, 1.2)  # shares of the rated voltage
_MOST_EFFICIENCY = 0.95
_ABOVE_BEST = 4  # this many tolerances of the curve above its best efficiency is too much
_PAST_THE_END = 1.3
# A slip is named if undoing it brings the reading this near to the curve, and a second one if it does nearly as well.
_FITS, _NEARLY_AS_WELL = 0.3, 0.05
_OTHER_MOTOR = 0.1  # share of the power by which a real motor may further differ from the typical one
_HEAVY_MISS = 0.25  # from here on, a slip is as likely as wear
_PSI_PER_BAR, _GPM_PER_M3H, _FEET_PER_M = 14.5038, 4.40287, 3.28084


@dataclass(frozen=True)
class _Slip:
    key: str
    fields: tuple[str, ...]
    too_high_by: float
    text: str


_PRESSURES = ("inlet_kpa", "outlet_kpa", "valve_drop_kpa")
_SLIPS = (
    _Slip("outlet_pressure_kpa", _PRESSURES, _PSI_PER_BAR, gettext_noop("psi were entered as bar")),
    _Slip("outlet_pressure_kpa", _PRESSURES, 1 / _PSI_PER_BAR, gettext_noop("bar were entered as psi")),
    _Slip("outlet_pressure_kpa", _PRESSURES, _PSI_PER_BAR / 100, gettext_noop("psi were entered as kPa")),
    _Slip("outlet_pressure_kpa", _PRESSURES, 100 / _PSI_PER_BAR, gettext_noop("kPa were entered as psi")),
    _Slip("outlet_pressure_kpa", _PRESSURES, 0.01, gettext_noop("bar or kgf/cm² were entered as kPa")),
    _Slip("outlet_pressure_kpa", _PRESSURES, 100, gettext_noop("kPa were entered as bar")),
    _Slip("outlet_pressure_kpa", _PRESSURES, 0.001, gettext_noop("MPa were entered as kPa")),
    _Slip("outlet_pressure_kpa", ("outlet_kpa",), _PSI_PER_BAR, gettext_noop("psi were entered as bar")),
    _Slip("inlet_pressure_kpa", ("inlet_kpa",), _PSI_PER_BAR, gettext_noop("psi were entered as bar")),
    _Slip("outlet_pressure_kpa", ("inlet_kpa", "outlet_kpa"), -1, gettext_noop("the two gauges were swapped")),
    _Slip("head_m", ("head",), _FEET_PER_M, gettext_noop("feet were entered as metres")),
    _Slip("head_m", ("head",), 1 / _FEET_PER_M, gettext_noop("metres were entered as feet")),
    _Slip("head_m", ("head",), 0.098, gettext_noop("a pressure in bar was entered as the head")),
    _Slip("head_m", ("head",), _PSI_PER_BAR, gettext_noop("psi were entered as bar")),
    _Slip("head_m", ("head",), 1.42, gettext_noop("a pressure in psi was entered as the head")),
    _Slip("head_m", ("head",), 1.42 / _FEET_PER_M, gettext_noop("a pressure in psi was entered as the head")),
    _Slip("flow_m3h", ("flow",), _GPM_PER_M3H, gettext_noop("gpm were entered as m³/h")),
    _Slip("flow_m3h", ("flow",), 1 / _GPM_PER_M3H, gettext_noop("m³/h were entered as gpm")),
    _Slip("flow_m3h", ("flow",), 1 / 3.6, gettext_noop("l/s were entered as m³/h")),
    _Slip("flow_m3h", ("flow",), 2, gettext_noop("the meter showed the flow of two units")),
    _Slip("electrical_power_kw", ("electrical",), 1 / 3, gettext_noop("the power of one phase was read")),
    _Slip("electrical_power_kw", ("electrical",), 1 / sqrt(3), gettext_noop("the meter was set to one phase")),
    _Slip("electrical_power_kw", ("electrical", "shaft"), 1000, gettext_noop("watts were entered as kW")),
    _Slip("electrical_power_kw", ("electrical", "shaft"), 1 / KW_PER_HP, gettext_noop("hp were entered as kW")),
    _Slip("current_a", ("current",), 3, gettext_noop("the three phases' currents were added up")),
    _Slip("current_a", ("current",), 1 / 3, gettext_noop("the current of one phase was divided by three")),
    _Slip("current_a", ("current",), 1 / sqrt(3), gettext_noop("the clamp was on one phase inside the delta")),
    _Slip("voltage_v", ("voltage",), 1 / sqrt(3), gettext_noop("the voltage of one phase to neutral was read")),
    _Slip("voltage_v", ("voltage",), 0.001, gettext_noop("kV were entered as volts")),
    _Slip("efficiency_pct", ("efficiency",), 0.01, gettext_noop("a fraction was entered as a percentage")),
)
_DRIVE_VOLTS = 0.12  # a drive's voltage follows its frequency, to within this share of the rated one
_SLOWED_HANDICAP = 0.04  # any head fits some speed, so that explanation has to fit better than the others


def impossibility(reading: Reading, point: Point, bench: Bench) -> Notice | None:
    """Why the reading cannot be true of this unit; None if it can. The notice's code is the key to look at."""
    found = next(_faults(reading, point, bench), None)
    return Notice(*found, decisive=True) if found else None


def with_likely_slip(fault: Notice, reading: Reading, point: Point, bench: Bench) -> Notice:
    """The fault, with the slips that would explain it. Each is undone in turn, and the reading judged again."""
    fitting: dict[str, tuple[float, str, Message]] = {}
    for key, text, undone, handicap in _undone(reading, point, bench):
        mended = work_out(undone, bench)
        if not impossibility(undone, mended, bench):
            distance = float(np.hypot(*misses(undone, mended, bench))) + handicap
            if distance < min(_FITS, fitting.get(text.template, (np.inf,))[0]):
                fitting[text.template] = distance, key, text
    if not (ranked := sorted(fitting.values(), key=lambda each: each[0])):
        return fault
    (least, key, slip), *others = ranked
    if others and others[0][0] < least + _NEARLY_AS_WELL:
        slip = message("{first}, or {second}", first=slip, second=others[0][2])
    return Notice(key, message("{fault} Most likely {slip}.", fault=fault.message, slip=slip), decisive=True)


def possible_slip(reading: Reading, point: Point, bench: Bench) -> Notice | None:
    """For a reading that can be true, but contradicts itself, or fits only a badly worn pump and a slip as well."""
    if contradiction := _amps_against_power(reading, point, bench):
        return contradiction
    if not point.flow_is_measured or np.hypot(*misses(reading, point, bench)) < _HEAVY_MISS:
        return None
    for key, text, undone, handicap in _undone(reading, point, bench):
        if handicap:
            continue
        mended = work_out(undone, bench)
        near = np.hypot(bench.head_tolerance, np.hypot(bench.power_tolerance, mended.power.tolerance))
        if np.hypot(*misses(undone, mended, bench)) < near and not impossibility(undone, mended, bench):
            text = message("It is far from the curve, and would lie on it if {slip}. Check that first.", slip=text)
            return Notice(key, text, decisive=True)
    return None


def _amps_against_power(reading: Reading, point: Point, bench: Bench) -> Notice | None:
    """The amps and the motor's nameplate give a second power, beside a meter's or that by the power factor."""
    if point.power.source not in {"meter", "power-factor"} or not point.power.electrical:
        return None
    by_amps = work_out(replace(reading, electrical=None, power_factor=None), bench).power
    if (
        not by_amps.electrical
        or abs(point.power.electrical / by_amps.electrical - 1) < by_amps.tolerance + _OTHER_MOTOR
    ):
        return None
    text = message(
        "Its power is {power_kw}, but this motor takes about {amps_kw} at these amps. Check the kW or the power "
        "factor, and that no capacitor lies between the clamp and the motor.",
        power_kw=point.power.electrical,
        amps_kw=by_amps.electrical,
    )
    return Notice("electrical_power_kw" if point.power.source == "meter" else "power_factor", text, decisive=True)


def misses(reading: Reading, point: Point, bench: Bench) -> tuple[float, float]:
    """How far head and shaft power lie from the data sheet's [shares], and zero for one that was not read.

    With no measured flow they are taken where the two fit best. Near run-out the head's miss is a share of the BEP
    head, since the curve's own is next to nothing.
    """
    unit, speed = bench.as_new, point.speed
    pump = unit.running_pump
    flows = np.array([point.flow]) if point.flow_is_measured else bench.flows(speed)
    if not point.flow_is_measured:
        flows = flows[pump.rated_flow(flows, speed) <= max(pump.max_flow, pump.curve.data_range[1])]
    heads, expected = reading.head_at(flows, bench.density), pump.head(flows, speed)
    scale = np.maximum(expected, pump.moved(pump.reference.best_flow, speed)[1])
    by_head = 0 * flows if heads is None else (heads - expected) / scale
    shaft = point.power.shaft
    by_power = 0 * flows if shaft is None else shaft / unit.shaft_power(flows, speed, bench.density) - 1
    best = int(np.hypot(by_head, by_power).argmin())
    return float(by_head[best]), float(by_power[best])


def _faults(reading: Reading, point: Point, bench: Bench) -> Iterator[tuple[str, Message]]:
    if not TESTABLE_SPEEDS[0] <= point.speed <= TESTABLE_SPEEDS[1]:
        yield "speed_rpm", message("Its speed is {speed_pct} of the rated one.", speed_pct=100 * point.speed)
    yield from _electrical_faults(reading, point, bench)
    head_key = "outlet_pressure_kpa" if reading.head is None else "head_m"
    power_key = "current_a" if point.power.source in {"amps", "power-factor"} else "electrical_power_kw"
    if point.head is not None and point.head < LEAST_HEAD:
        yield head_key, message("It shows no head.")
    if point.power.shaft is not None and point.power.shaft < LEAST_POWER:
        yield power_key, message("It shows no power.")
    pump = bench.as_new.running_pump
    if point.flow and pump.rated_flow(point.flow, point.speed) > _PAST_THE_END * pump.reference.end_flow:
        yield "flow_m3h", message("Its flow, {flow_m3h}, is far past the curve.", flow_m3h=point.flow)
    head, power = misses(reading, point, bench)
    if head > _HEAD_MISSES[1]:
        yield head_key, message("Its head, {head_m}, is far above the curve.", head_m=point.head)
    if head < _HEAD_MISSES[0]:
        yield head_key, message("Its head, {head_m}, is far below the curve.", head_m=point.head)
    tolerance = np.hypot(bench.power_tolerance, point.power.tolerance)
    most = min(_MOST_EFFICIENCY, pump.curve.best_efficiency * (1 + _ABOVE_BEST * tolerance))
    if point.flow_is_measured and point.efficiency and point.efficiency > max(most, pump.curve.best_efficiency):
        yield power_key, message("It implies an efficiency of {efficiency_pct}.", efficiency_pct=100 * point.efficiency)
    power_kw = point.power.electrical or point.power.shaft
    if power > _POWER_MISSES[1]:
        yield power_key, message("Its power, {power_kw}, is far above the curve.", power_kw=power_kw)
    if power < _POWER_MISSES[0]:
        yield power_key, message("Its power, {power_kw}, is far below the curve.", power_kw=power_kw)
    if point.flow == 0 and head < _SHUT_OFF_MISS and power > -_SHUT_OFF_MISS:
        yield "flow_m3h", message("It shows no flow, but the head and the power of a pump that delivers.")
    if max(head, power) < _BOTH_LOW:
        yield head_key, message("Head and power are both far below the curve, which wear does not do.")
    if point.valve_head is not None and point.valve_head < -0.03 * (point.head or 0):
        yield "valve_pressure_kpa", message("The pressure behind the valve is higher than ahead of it.")
    if point.valve_head is not None and point.head is not None and point.valve_head > 1.5 * point.head:
        yield "valve_pressure_kpa", message("The valve takes far more head than the pump gives.")


def _electrical_faults(reading: Reading, point: Point, bench: Bench) -> Iterator[tuple[str, Message]]:
    plate, current = bench.plate, reading.current
    if not plate or current is None or bench.unit.on_converter or point.power.source in {"meter", "shaft"}:
        return
    voltage = reading.voltage or plate.voltage
    if not _VOLTAGES[0] <= voltage / plate.voltage <= _VOLTAGES[1]:
        text = message(
            "Its voltage, {voltage_v}, is far from the motor's {rated_voltage_v}.",
            voltage_v=voltage,
            rated_voltage_v=plate.voltage,
        )
        yield "voltage_v", text
    if current > plate.current_at(MOST_LOAD, round(voltage)):
        text = message(
            "Its current, {current_a}, is far above the motor's {rated_current_a}.",
            current_a=current,
            rated_current_a=plate.current,
        )
        yield "current_a", text
    if not reading.power_factor and point.power.source != "amps":
        yield "current_a", message("Its current, {current_a}, is less than the motor draws idling.", current_a=current)


def _undone(reading: Reading, point: Point, bench: Bench) -> Iterator[tuple[str, Message, Reading, float]]:
    for slip in _SLIPS:
        values = {name: value / slip.too_high_by for name in slip.fields if (value := getattr(reading, name))}
        if values:
            yield slip.key, Message(slip.text), replace(reading, **values), 0.0
    if not (point.flow_is_measured and point.head and point.head > 0):
        return
    speed = float(bench.as_new.running_pump.speed(point.flow, point.head))
    if not 0.3 < speed < 0.95 * point.speed:
        return
    slowed, percent = replace(reading, speed=speed), round(100 * speed)
    if reading.current and point.power.source not in {"meter", "shaft"}:
        volts = reading.voltage / bench.plate.voltage if reading.voltage and bench.plate else 1.0
        if volts < _VOLTAGES[0] and abs(volts - speed) > _DRIVE_VOLTS:
            return
        # Amps follow torque, so they show the power that this torque would take at full speed.
        electrical = point.power.electrical and point.power.electrical * speed
        text = message(
            "the amps were read behind a drive, at about {speed_pct} of rated speed: give the frequency and the kW",
            speed_pct=percent,
        )
        yield "current_a", text, replace(slowed, current=None, electrical=electrical), _SLOWED_HANDICAP
    else:
        text = message("the pump ran at about {speed_pct} of rated speed, or has a smaller impeller", speed_pct=percent)
        yield "speed_rpm", text, slowed, _SLOWED_HANDICAP
