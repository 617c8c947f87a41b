"""Pumps with their motors, joined into a station."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3, Values, hydraulic_power
from modeling.pumps.overspeed import reaching
from modeling.pumps.pump import Pump
from modeling.stations.motor import Drive, Motor
from modeling.stations.piped_pump import PipedPump
from modeling.stations.system import System
from modeling.stations.train import Coupling, Train
from modeling.storage.tank import Tank


@dataclass(frozen=True)
class Unit:
    """A pump with its motor and, where `on_drive` is set, its VFD.

    `drive` is the VFD that the unit has or would get. `wear_factor` multiplies the pump's efficiency. A `standby` unit
    runs only in a scenario whose order names it. `head_factor` multiplies the head, at the same flow and power.

    The motor's rated speed turns the pump at `fixed_speed` [share of the curve's]. A coupling in the `train` is the
    unit's drive. Its own pipes lose `pipe_resistance`·Q² [m], and a valve keeps the pump's flow at `recirculation`
    [m³/h] or more.
    """

    name: str
    pump: Pump
    motor: Motor = Motor()
    drive: Drive = Drive()
    on_drive: bool = False
    wear_factor: float = 1.0
    standby: bool = False
    head_factor: float = 1.0
    fixed_speed: float = 1.0
    train: Train | None = None
    pipe_resistance: float = 0.0
    recirculation: float = 0.0

    @cached_property
    def bare_pump(self) -> Pump:
        """The pump at its own flanges, as it behaves with or without the drive, and with the head that it has left."""
        model = self.pump.model if self.on_drive else self.pump.model.at_fixed_speed()
        pump = self.pump if model == self.pump.model else replace(self.pump, model=model)
        pump = pump if self.head_factor == 1 else pump.scaled(head=self.head_factor, efficiency=self.head_factor)
        return reaching(pump, self.fixed_speed) if self.fixed_speed > 1 else pump

    @cached_property
    def running_pump(self) -> Pump:
        """`bare_pump` as the header sees it, behind any recirculation valve and the unit's own pipes."""
        return (
            PipedPump.of(self.bare_pump, self.pipe_resistance, self.recirculation) if self.is_piped else self.bare_pump
        )

    @property
    def is_piped(self) -> bool:
        """Whether flow or head is lost between the pump and the header."""
        return bool(self.pipe_resistance or self.recirculation)

    @property
    def coupling(self) -> Coupling | None:
        """The coupling that slows the unit in place of a VFD, if it has one."""
        return self.train.coupling if self.train else None

    @property
    def on_converter(self) -> bool:
        """Whether a VFD feeds the motor. With a coupling, the motor is on the mains."""
        return self.on_drive and not self.coupling

    @property
    def min_speed(self) -> float:
        """The lowest speed [share of rated]; `fixed_speed` without a drive."""
        if not self.on_drive:
            return self.fixed_speed
        return min((self.pump if self.fixed_speed == 1 else self.bare_pump).min_speed, self.max_speed)

    @property
    def max_speed(self) -> float:
        """The highest speed [share of rated]: `fixed_speed`, unless the pump's limits name another for a drive."""
        if not self.on_drive or (self.fixed_speed != 1 and self.pump.limits.max_speed == 1):
            return self.fixed_speed
        most = (self.pump if self.fixed_speed == 1 else self.bare_pump).max_speed
        return min(most, self.fixed_speed) if self.coupling else most

    @property
    def full_speed(self) -> float:
        """The speed [share of rated] of a unit that is not being regulated: `fixed_speed`, if its limits allow that."""
        return min(max(self.fixed_speed, self.min_speed), self.max_speed)

    def shaft_power(self, flow: Values, speed: Values, density: float) -> Values:
        """The pump's shaft power [kW], wear included. flow delivered [m³/h], speed [share], density [kg/m³]."""
        return self.running_pump.shaft_power(flow, speed, density) / self.wear_factor

    def motor_duty(self, shaft: Values, speed: Values = 1.0) -> tuple[Values, Values]:
        """The motor's shaft power [kW] and speed [share of its rated], for the pump's [kW, share of the curve's]."""
        share = 1.0 if not self.on_drive else speed if self.fixed_speed == 1 else speed / self.fixed_speed
        if not self.train:
            return shaft, share
        return self.train.motor_shaft_power(shaft, share), 1.0 if self.coupling else share

    def input_power(self, shaft: Values, speed: Values = 1.0) -> Values:
        """Electrical power [kW] from the mains, for the pump's shaft power [kW] at a speed [share of rated]."""
        duty = self.motor_duty(shaft, speed)
        power = self.drive.input_power(self.motor, *duty) if self.on_converter else self.motor.input_power(duty[0])
        return power + self.train.cable.loss(self.motor, *duty) if self.train and self.train.cable else power

    def motor_input(self, shaft: Values, speed: Values = 1.0) -> Values:
        """Electrical power [kW] at the motor's terminals. The pump's shaft power [kW], speed [share of rated]."""
        duty = self.motor_duty(shaft, speed)
        return self.drive.output_power(self.motor, *duty) if self.on_converter else self.motor.input_power(duty[0])

    def cable_loss(self, shaft: Values, speed: Values = 1.0) -> Values:
        """What the motor's cable loses [kW]. The pump's shaft power [kW], speed [share of rated]."""
        cable = self.train and self.train.cable
        return cable.loss(self.motor, *self.motor_duty(shaft, speed)) if cable else 0.0 * shaft

    def motor_load(self, shaft: Values, speed: Values = 1.0) -> Values:
        """The motor's load [share of rated]: by torque on a VFD, by power otherwise. shaft [kW], speed [share]."""
        return self.motor.load(*self.motor_duty(shaft, speed))

    def power(self, flow: Values, speed: Values, density: float) -> Values:
        """Electrical power [kW] at a duty point. flow [m³/h], speed [share of rated], density [kg/m³]."""
        return self.input_power(self.shaft_power(flow, speed, density), speed)


@dataclass(frozen=True)
class Station:
    """Units in parallel or in series, listed in staging order, and the system that they work against.

    density [kg/m³], npsh_available [m]. `storage_m3` is the volume between the start and stop levels of a wet well or
    tank. `staging_flows` [m³/h] are those above which the second unit starts, the third, and so on. `run_speed` [share
    of rated] is that of the units on a VFD under on/off control. With `gravity_flow`, the liquid passes the stopped
    units wherever it needs no head. With `storage`, the system curve and the NPSH are those at its start level.
    """

    units: tuple[Unit, ...]
    system: System = System()
    density: float = WATER_DENSITY_KG_M3
    in_series: bool = False
    npsh_available: float | None = None
    storage_m3: float | None = None
    staging_flows: tuple[float, ...] = ()
    run_speed: float | Literal["best"] | None = None
    gravity_flow: bool = True
    storage: Tank | None = None

    def with_storage(self, tank: Tank) -> Self:
        """The station with this tank or well, in place of any that it has. Without one, its system is at level zero."""
        held = self.storage.lift(self.storage.start_level) if self.storage else 0.0
        shift = float(self.system.shift_m + tank.lift(tank.start_level) - held)
        npsh = self.npsh_available
        if npsh is not None:
            counted = self.storage.submergence(self.storage.start_level) if self.storage else 0.0
            npsh += float(tank.submergence(tank.start_level) - counted)
        return replace(self, storage=tank, system=replace(self.system, shift_m=shift), npsh_available=npsh)

    def operated(self, drives: Collection[str] = (), order: Sequence[str] = ()) -> Self:
        """The station as a scenario runs it: the units of `order`, or else all on duty, with these on drives."""
        by_name = {unit.name: unit for unit in self.units}
        chosen = [by_name[name] for name in order] or [unit for unit in self.units if not unit.standby]
        return replace(self, units=tuple(replace(unit, on_drive=unit.name in drives) for unit in chosen))


def at_shaft(pump: Pump, motor: Motor, density: float) -> Pump:
    """Take the motor's losses out of an electrical curve, so that they are not counted twice.

    density [kg/m³]. A pump whose curve is at the shaft already is returned as it is.
    """
    curve = pump.curve
    if not curve.electrical:
        return pump
    useful = hydraulic_power(curve.flows[1:], curve.heads[1:], density)
    shaft = motor.shaft_power(useful / curve.efficiencies[1:])
    if (shaft <= useful).any():
        text = message(
            "With this motor's losses taken out of its electrical curve, “{pump}” would be over 100 % efficient.",
            pump=pump.name,
        )
        raise InputError("motor", text)
    return replace(pump, curve=replace(curve, efficiencies=np.append(0.0, useful / shaft), electrical=False))
