"""Test readings of a pump: from what the instruments show to head and power."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from modeling.messages import Message, message
from modeling.physics import GRAVITY, Array, Index, Mask, Values, hydraulic_power
from modeling.pumps.curve import LEAST_HEAD, LEAST_POWER, Curve
from modeling.pumps.specific_speed import Construction
from modeling.pumps.viscosity import ViscousCorrection

REFERENCE_DENSITY = 1000.0  # test powers are converted to a liquid of this density [kg/m³]
# Slip alone moves a motor's speed by this much, so readings this close count as one speed.
SAME_SPEED = 0.03
TESTABLE_SPEEDS = (0.05, 1.5)  # shares of rated speed; a reading outside them is refused


def pressure_head(pressure_kpa: Values, density: float) -> Values:
    """The head [m] of a pressure [kPa] in a liquid of this density [kg/m³], p / (ρ·g).

    >>> round(pressure_head(300, 1000), 3)
    30.591
    """
    return 1000 * pressure_kpa / (density * GRAVITY)


def velocity_head_rise(flow: Values, inlet_diameter: float, outlet_diameter: float) -> Values:
    """The gain in velocity head [m] from suction to discharge, (c_out² − c_in²) / 2g.

    c = 4Q / (3600·π·d²); flow [m³/h], diameters [m]. Source: Pospelov and others.

    >>> round(velocity_head_rise(800, 0.3, 0.2), 3)
    2.047
    """
    return (4 * flow / (3600 * np.pi)) ** 2 * (outlet_diameter**-4 - inlet_diameter**-4) / (2 * GRAVITY)


def gauge_head(flow: Values, rise_kpa: Values, density: float, construction: Construction, lift: float = 0.0) -> Values:
    """Pump head [m] from gauges, H = (p_out − p_in)/(ρg) + (c_out² − c_in²)/2g + (z_out − z_in).

    flow [m³/h], rise_kpa the discharge less the suction pressure [kPa], density [kg/m³], lift the height of the
    discharge gauge over the suction gauge [m]. Without nozzle diameters the middle term is left out. Source: Pospelov
    and others.
    """
    inlet, outlet = construction.inlet_diameter, construction.outlet_diameter
    return (
        pressure_head(rise_kpa, density) + lift + (velocity_head_rise(flow, inlet, outlet) if inlet and outlet else 0)
    )


def torque_power(torque_nm: Values, speed_rpm: Values) -> Values:
    """Shaft power [kW], M·ω, from torque [N·m] and speed [rpm]."""
    return torque_nm * speed_rpm * np.pi / 30_000


@dataclass(frozen=True, eq=False)
class Readings:
    """A pump's test points: speeds [share of rated], flows [m³/h], heads [m] and powers [kW].

    Powers are for a liquid of `REFERENCE_DENSITY`, and NaN where not read.
    """

    speeds: Array
    flows: Array
    heads: Array
    powers: Array

    def __len__(self) -> int:
        return len(self.flows)

    def __getitem__(self, chosen: Mask) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        """The readings of several tests, one after another."""
        return cls(*(np.concatenate([[], *(getattr(part, field.name) for part in parts)]) for field in fields(cls)))

    @property
    def efficiencies(self) -> Array:
        """Each reading's efficiency [fraction]; NaN where no power was read."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return hydraulic_power(self.flows, self.heads, REFERENCE_DENSITY) / self.powers

    @property
    def at_rated_speed(self) -> Mask:
        """Which readings are within 3 % of rated speed."""
        return np.abs(self.speeds - 1) <= SAME_SPEED

    def speed_groups(self) -> Index:
        """For each reading, the number of its group of nearly equal speeds, from 0 for the slowest."""
        lowest: list[float] = []
        for speed in np.unique(self.speeds):
            if not lowest or speed > lowest[-1] + SAME_SPEED:
                lowest.append(speed)
        return np.searchsorted(lowest, self.speeds, side="right") - 1

    def group_speeds(self) -> Array:
        """The mean speed of each group [share of rated]."""
        groups = self.speed_groups()
        return np.bincount(groups, self.speeds) / np.bincount(groups)

    def on_water(self, correction: ViscousCorrection, best_flow: float) -> Self:
        """Readings on a viscous liquid as they would have been on water.

        `best_flow` is the BEP flow on water at rated speed [m³/h]. Source: ANSI/HI 9.6.7, in reverse.
        """
        flow_factor = correction.flow_factor(self.speeds)
        flows = self.flows / flow_factor
        head_factor = correction.head_factor(flows / (best_flow * self.speeds), self.speeds)
        powers = self.powers * correction.efficiency_factor(self.speeds) / (flow_factor * head_factor)
        return replace(self, flows=flows, heads=self.heads / head_factor, powers=powers)


def impossibilities(readings: Readings, curve: Curve | None = None) -> dict[int, Message]:
    """What is wrong with each reading that no pump, or no pump with this curve, could give."""
    speeds, efficiencies = readings.speeds, readings.efficiencies
    checks = [
        (
            (speeds < TESTABLE_SPEEDS[0]) | (speeds > TESTABLE_SPEEDS[1]),
            lambda at: message("Its speed is {speed_pct} of the rated one.", speed_pct=100 * float(speeds[at])),
        ),
        (readings.heads < LEAST_HEAD, lambda at: message("It shows no head. The two gauges may be swapped.")),
        (readings.powers < LEAST_POWER, lambda at: message("It shows no power.")),
        (
            efficiencies >= 1,
            lambda at: message(
                "It implies an efficiency of {efficiency_pct}.", efficiency_pct=100 * float(efficiencies[at])
            ),
        ),
    ]
    if curve is not None:
        reach = np.maximum(speeds, speeds**2)
        top_power = hydraulic_power(curve.best_flow, curve.peak_head, REFERENCE_DENSITY) / curve.best_efficiency
        well_inside = readings.at_rated_speed & (readings.flows <= curve.best_flow)
        checks += [
            (
                well_inside & (readings.heads < 0.4 * curve.head(readings.flows)),
                lambda at: message("Its head is far below the curve."),
            ),
            (readings.heads > 1.3 * reach * curve.peak_head, lambda at: message("Its head is far above the curve.")),
            (
                readings.flows > 1.3 * reach.clip(1) * curve.end_flow,
                lambda at: message("Its flow is far past the curve."),
            ),
            (readings.powers > 5 * reach * top_power, lambda at: message("Its power is far above the curve.")),
        ]
    return dict(sorted({int(at): text(at) for failed, text in checks[::-1] for at in np.flatnonzero(failed)}.items()))
