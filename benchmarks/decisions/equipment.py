"""Pumps, motors and drives as they truly are, in closed forms. Flow is in m³/h, head in m and power in kW."""

import math
from dataclasses import dataclass

DENSITY = 1000.0
MIN_SPEED = 0.5
MAX_LOAD = 1.5
"""The most flow of a pump, over its best flow."""


@dataclass(frozen=True)
class Pump:
    """Head and shaft power are parabolas in the load, which is flow over the best flow at the running speed."""

    best_flow: float
    best_head: float
    best_efficiency: float
    shut_off: float  # over the best head
    slope: float  # of the head at shut-off, in the same measure
    idle_power: float  # over the power at the best point
    loss_exponent: float = 0.0  # losses go as speed to minus this: 0 is affinity, 0.1 is Sarbu and Borza
    flow_exponent: float = 1.0  # the best flow goes as speed to this: 1 is affinity, 2.5 is Pospelov's third model

    @property
    def bend(self) -> float:
        return self.shut_off - self.slope - 1

    def load(self, flow: float, speed: float = 1.0) -> float:
        return flow / (self.best_flow * speed**self.flow_exponent)

    def head(self, flow: float, speed: float = 1.0) -> float:
        load = self.load(flow, speed)
        return self.best_head * speed**2 * (self.shut_off - self.slope * load - self.bend * load**2)

    def flow(self, head: float, speed: float = 1.0) -> float:
        spare = max(self.shut_off - head / (self.best_head * speed**2), 0.0)
        load = (math.sqrt(self.slope**2 + 4 * self.bend * spare) - self.slope) / (2 * self.bend)
        return load * self.best_flow * speed**self.flow_exponent

    def shaft_power(self, flow: float, speed: float = 1.0) -> float:
        load = self.load(flow, speed)
        # Efficiency peaks at load 1 only if power rises there as flow times head does.
        square = self.idle_power - self.slope - 2 * self.bend
        shape = self.idle_power + (1 - self.idle_power - square) * load + square * load**2
        peak = 1 - (1 - self.best_efficiency) * speed**-self.loss_exponent
        return water_power(self.best_flow, self.best_head) / peak * speed**3 * shape

    def efficiency(self, flow: float, speed: float = 1.0) -> float:
        return water_power(flow, self.head(flow, speed)) / self.shaft_power(flow, speed)


@dataclass(frozen=True)
class Motor:
    """A motor, and the converter that it has or would get."""

    rated_power: float
    efficiency: float
    no_load_share: float  # of the loss at full load
    harmonic_factor: float  # on its losses, behind a converter
    converter_idle: float  # loss, over the rated power
    converter_share: float  # loss, over the power passed on

    @property
    def converter_efficiency(self) -> float:
        return 1 / (1 + self.converter_idle * self.efficiency + self.converter_share)

    def input_power(self, shaft_power: float, speed: float, on_drive: bool) -> float:
        torque = shaft_power / (self.rated_power * speed)
        shape = self.no_load_share * (0.3 + 0.7 * speed**1.5) + (1 - self.no_load_share) * torque**2
        loss = self.rated_power * (1 / self.efficiency - 1) * shape
        if not on_drive:
            return shaft_power + loss
        passed_on = shaft_power + self.harmonic_factor * loss
        return passed_on * (1 + self.converter_share) + self.converter_idle * self.rated_power


@dataclass(frozen=True)
class Unit:
    """`model` names the data sheet. Lost head leaves the power as it was, and extra power leaves the head."""

    name: str
    model: str
    pump: Pump
    motor: Motor
    on_drive: bool = False
    head_left: float = 1.0
    power_factor: float = 1.0

    def head(self, flow: float, speed: float = 1.0) -> float:
        return self.head_left * self.pump.head(flow, speed)

    def flow(self, head: float, speed: float = 1.0) -> float:
        return self.pump.flow(head / self.head_left, speed)

    def shaft_power(self, flow: float, speed: float = 1.0) -> float:
        return self.power_factor * self.pump.shaft_power(flow, speed)

    def power(self, flow: float, speed: float = 1.0) -> float:
        return self.motor.input_power(self.shaft_power(flow, speed), speed, self.on_drive)


def water_power(flow: float, head: float) -> float:
    return DENSITY * 9.80665 * flow * head / 3.6e6
