"""One reading of a unit: from what the instruments show to flow, head and power, beside the data sheet's."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from modeling.calibration.misfit import POWER_MEASUREMENT_ERROR
from modeling.messages import Notice, message
from modeling.physics import Array, Values, hydraulic_power
from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.pumps.readings import pressure_head
from modeling.stations.station import Unit
from modeling.survey.amps import LEAST_TRUSTED_LOAD, MotorPlate, amps_tolerance, three_phase_power
from modeling.survey.drive_train import shaft_power
from modeling.survey.flow import FlowEstimate, combined_flow, flows_on_curve, valve_flow
from modeling.survey.gauges import Tapping, pump_head

FlowSource = Literal["meter", "drawdown", "valve", "curve"]
PowerSource = Literal["meter", "power-factor", "amps", "shaft", "efficiency"]
# Shares of the flow. Those of a wet well and of a valve's Kv are assumed.
FLOW_TOLERANCES = {"meter": 0.015, "drawdown": 0.05, "valve": 0.1}
_POWER_FACTOR_TOLERANCE = 0.03  # share of the power, from a clamp meter's volts, amps and cos φ; assumed
_CURVE_POINTS = 400


@dataclass(frozen=True)
class Reading:
    """What the instruments showed at one moment; None where one was not read.

    speed [share of rated], flow and well_flow (by drawdown) [m³/h], head [m], pressures [kPa], electrical and shaft
    [kW], efficiency [fraction], voltage [V], current [A]. `valve_drop_kpa` is across a valve of `valve_kv`.
    """

    speed: float = 1.0
    flow: float | None = None
    well_flow: float | None = None
    head: float | None = None
    inlet_kpa: float | None = None
    outlet_kpa: float | None = None
    inlet: Tapping = Tapping()
    outlet: Tapping = Tapping()
    valve_drop_kpa: float | None = None
    valve_kv: float | None = None
    electrical: float | None = None
    shaft: float | None = None
    efficiency: float | None = None
    voltage: float | None = None
    current: float | None = None
    power_factor: float | None = None

    def head_at(self, flow: Values, density: float) -> Values | None:
        """The pump's head [m], if the flow past the gauges is this [m³/h]. density [kg/m³]."""
        if self.head is not None or self.inlet_kpa is None or self.outlet_kpa is None:
            return self.head
        return pump_head(flow, self.outlet_kpa - self.inlet_kpa, density, self.inlet, self.outlet)


@dataclass(frozen=True, eq=False)
class Bench:
    """A unit as it was run for a reading, with the wear that is known of it from elsewhere. density [kg/m³].

    The tolerances are the shares by which its curves may be off. Without `knows_motor`, electrical and shaft power
    cannot be turned into each other, and the curve holds the first if it is `electrical`. `plate_tolerance` is the
    share that an incomplete nameplate adds to the error of power from amps. A curve that `is_guessed` comes from the
    pump's nameplate.
    """

    unit: Unit
    density: float
    plate: MotorPlate | None = None
    plate_tolerance: float = 0.0
    head_tolerance: float = 0.03
    power_tolerance: float = 0.03
    knows_motor: bool = True
    electrical: bool = False
    is_guessed: bool = False

    @cached_property
    def as_new(self) -> Unit:
        """The unit by its data sheet."""
        return replace(self.unit, wear_factor=1.0, head_factor=1.0)

    @property
    def knows_shaft(self) -> bool:
        """False where the motor's losses lie unknown in an electrical curve, and so in the "shaft" power."""
        return self.knows_motor or not self.electrical

    def pumped(self, flow: float) -> float:
        """The flow [m³/h] through the pump, where this much passes its recirculation valve."""
        return max(flow, self.unit.recirculation)

    def flows(self, speed: float) -> Array:
        """Flows [m³/h] from shut-off to the end of the curve, at a speed [share of rated]."""
        pump = self.as_new.running_pump
        return np.linspace(0, pump.moved(pump.reference.end_flow, speed)[0], _CURVE_POINTS)


@dataclass(frozen=True)
class Power:
    """Electrical and shaft power [kW], either of which may be unknown, and the share by which they may be off."""

    electrical: float | None = None
    shaft: float | None = None
    source: PowerSource | None = None
    tolerance: float = POWER_MEASUREMENT_ERROR


@dataclass(frozen=True)
class Point:
    """A reading worked out: speed [share of rated], flow [m³/h], head and valve_head (lost in the valve) [m].

    `queries` say what is missing or doubtful, and the code of each is the key to look at.
    """

    speed: float
    flow: float | None
    flow_source: FlowSource | None
    flow_tolerance: float
    head: float | None
    valve_head: float | None
    power: Power
    efficiency: float | None
    queries: tuple[Notice, ...]

    @property
    def flow_is_measured(self) -> bool:
        """False for a flow read off the curve, which assumes the curve and so says nothing about wear."""
        return self.flow_source not in {None, "curve"}


def measured_flow(reading: Reading, density: float) -> tuple[float, FlowSource] | None:
    """The most direct flow [m³/h] that the reading has, apart from the curve's. density [kg/m³]."""
    if reading.flow is not None:
        return reading.flow, "meter"
    if reading.well_flow is not None:
        return reading.well_flow, "drawdown"
    if reading.valve_kv and reading.valve_drop_kpa and reading.valve_drop_kpa > 0:
        return float(valve_flow(reading.valve_kv, reading.valve_drop_kpa, density)), "valve"
    return None


def work_out(reading: Reading, bench: Bench) -> Point:
    """Flow, head, power and efficiency, each from the most direct value that the reading has."""
    queries: list[Notice] = []
    power = _power(reading, bench, queries)
    flow: float | None
    source: FlowSource | None
    if measured := measured_flow(reading, bench.density):
        flow, source = measured
        past_gauges, tolerance = flow, FLOW_TOLERANCES[source]
    else:
        estimate = _flow_from_curve(reading, power, bench)
        past_gauges, tolerance = (estimate.flow, estimate.tolerance) if estimate else (0.0, 0.0)
        flow, source = (past_gauges, "curve") if estimate and estimate.is_usable else (None, None)
    head = reading.head_at(past_gauges, bench.density)
    if head is None and (reading.inlet_kpa is None) != (reading.outlet_kpa is None):
        text = message("Give the pressure at both gauges. For a wet well, put 0 at the height of its surface.")
        queries.append(Notice("inlet_pressure_kpa" if reading.inlet_kpa is None else "outlet_pressure_kpa", text))
    if not measured and (head is not None or power.shaft):
        queries.append(_flow_query(estimate))
    useful = None if flow is None or head is None else float(hydraulic_power(bench.pumped(flow), head, bench.density))
    if power.source is None and reading.efficiency and useful and useful > 0 and measured:
        shaft = useful / reading.efficiency
        power = _from_shaft(shaft, reading, bench, "efficiency")
        if not bench.knows_shaft:
            power = Power(shaft, shaft, "efficiency")
    drop = reading.valve_drop_kpa
    return Point(
        reading.speed,
        flow,
        source,
        tolerance,
        None if head is None else float(head),
        None if drop is None else float(pressure_head(drop, bench.density)),
        power,
        useful / power.shaft if useful is not None and power.shaft else None,
        tuple(queries),
    )


def _power(reading: Reading, bench: Bench, queries: list[Notice]) -> Power:
    if reading.shaft is not None:
        power = _from_shaft(reading.shaft, reading, bench, "shaft")
        if reading.electrical is not None:
            own = reading.electrical if power.shaft is None else power.shaft
            power = replace(power, electrical=reading.electrical, shaft=own)
    else:
        power = _electrical(reading, bench, queries)
        if power.electrical is not None and (bench.knows_motor or bench.electrical):
            power = replace(power, shaft=float(shaft_power(bench.unit, power.electrical, reading.speed)))
    if power.source and power.shaft is None:
        text = message("The power cannot be set against the curve without the motor's efficiency. Give the motor.")
        queries.append(Notice("motor", text, decisive=True))
    return power


def _from_shaft(shaft: float, reading: Reading, bench: Bench, source: PowerSource) -> Power:
    if bench.knows_motor:
        return Power(float(bench.unit.input_power(shaft, reading.speed)), shaft, source)
    return Power(None, None if bench.electrical else shaft, source)


def _electrical(reading: Reading, bench: Bench, queries: list[Notice]) -> Power:
    if reading.electrical is not None:
        return Power(reading.electrical, source="meter")
    if reading.current is None:
        return Power()
    if bench.unit.on_converter:
        text = message(
            "Behind a drive the amps follow torque and not power, so they are left out. Read the kW at the drive's "
            "input."
        )
        queries.append(Notice("current_a", text, decisive=True))
        return Power()
    plate = bench.plate
    voltage = reading.voltage or (plate.voltage if plate else None)
    if voltage and not reading.voltage:
        text = message("No voltage was read, so the nameplate's, {voltage_v}, is assumed.", voltage_v=voltage)
        queries.append(Notice("voltage_v", text))
    if voltage and reading.power_factor:
        electrical = three_phase_power(voltage, reading.current, reading.power_factor)
        return Power(electrical, source="power-factor", tolerance=_POWER_FACTOR_TOLERANCE)
    if not plate:
        text = message(
            "Amps give the power only with the voltage and the power factor, or with the rated power, efficiency, "
            "voltage and current from the motor's nameplate."
        )
        queries.append(Notice("current_a", text, decisive=True))
        return Power()
    if np.isnan(load := float(plate.load_at(reading.current, voltage))):
        return Power()
    tolerance = float(np.hypot(amps_tolerance(load), bench.plate_tolerance))
    if load < LEAST_TRUSTED_LOAD:
        text = message(
            "The motor is at {load_pct} of its rated power, where the power from amps may be {error_pct} off. Read "
            "the power factor or the kW.",
            load_pct=round(100 * load),
            error_pct=round(100 * tolerance),
        )
        queries.append(Notice("current_a", text, decisive=True))
    cable = bench.unit.train and bench.unit.train.cable
    in_cable = cable.loss_at(reading.current) if cable else 0.0
    return Power(float(plate.input_power(load) + in_cable), source="amps", tolerance=tolerance)


def _flow_from_curve(reading: Reading, power: Power, bench: Bench) -> FlowEstimate | None:
    unit, speed, flows = bench.unit, reading.speed, bench.flows(reading.speed)
    by_head, by_power = [], []
    if (heads := reading.head_at(flows, bench.density)) is not None:
        tolerance = float(np.hypot(HEAD_MEASUREMENT_ERROR, bench.head_tolerance))
        by_head = flows_on_curve(flows, unit.running_pump.head(flows, speed), heads, tolerance)
    if power.shaft:
        tolerance = float(np.hypot(power.tolerance, bench.power_tolerance))
        shafts = unit.shaft_power(flows, speed, bench.density)
        by_power = flows_on_curve(flows, shafts, power.shaft, tolerance)
    estimate = combined_flow(by_head, by_power)
    if estimate and heads is not None and power.shaft and not (by_head and by_power):
        # One of the two misses its curve altogether, which a flat curve excuses and a wide miss does not.
        misses = [
            (np.interp(estimate.flow, flows, heads / unit.running_pump.head(flows, speed)), bench.head_tolerance),
            (power.shaft / np.interp(estimate.flow, flows, shafts), np.hypot(power.tolerance, bench.power_tolerance)),
        ]
        distance = max(abs(float(share) - 1) / (tolerance + HEAD_MEASUREMENT_ERROR) for share, tolerance in misses)
        return FlowEstimate(estimate.flow, estimate.tolerance * max(distance, 1.0), distance > 1)
    return estimate


def _flow_query(estimate: FlowEstimate | None) -> Notice:
    if estimate and estimate.conflict:
        text = message(
            "Head and power point to different flows on the curve. The pump may be worn, or a reading wrong. Measure "
            "the flow to tell."
        )
        return Notice("flow_m3h", text, decisive=True)
    if estimate and estimate.is_usable:
        text = message(
            "The flow is read off the curve, to within {error_pct} for a sound pump. A worn one gives less, and this "
            "reading cannot show that.",
            error_pct=max(round(100 * estimate.tolerance), 1),
        )
        return Notice("flow_m3h", text)
    text = message(
        "The curve cannot give the flow to within 20 % from this reading. Measure it, or time a wet well's drawdown."
    )
    return Notice("flow_m3h", text)
