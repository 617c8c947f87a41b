"""Estimates of what speed control uses or saves, regime by regime or at the mean flow."""

import numpy as np

from modeling.classic import assumptions
from modeling.classic.base import Coefficients, Estimate, Method, mains_efficiency
from modeling.classic.facts import Facts
from modeling.messages import gettext_noop
from modeling.physics import hydraulic_power, ratio

_EFFICIENCIES = ("pump_efficiency_pct", "motor_efficiency_pct", "drive_efficiency_pct")


def _saving(throttled: float, driven: float) -> Estimate:
    return Estimate(driven, throttled, throttled - driven)


def usachev(facts: Facts, values: Coefficients) -> Estimate:
    """Energy on a VFD and throttled, and the saving [kWh], from N = Q·H / (367·η_p·η_m·η_d·k) in each regime.

    Throttled, the head is the pumps' own at each flow; with a VFD it is what the top flow needs. Source: Usachev, as
    reviewed by Voitov and Yalovik.
    """
    density = facts.station.density
    flow_times_head = facts.throttled.operation.unit_hydraulic_power.sum(axis=0) / hydraulic_power(1, 1, density)
    per_flow_and_head = density / 1000 / (367 * mains_efficiency(values) * values["wear_factor"])
    driven = facts.throttled.volume_m3 * values["top_head_m"] / (values["drive_efficiency_pct"] / 100)
    return _saving(per_flow_and_head * facts.throttled.total(flow_times_head), per_flow_and_head * driven)


def grishin(facts: Facts, values: Coefficients) -> Estimate:
    """Energy on a VFD at a constant head [kWh], W = ρ·g/(3.6·10⁶)·T·H·Σ f·q/η(q), plus motor and VFD losses.

    f is the share of time at flow q [m³/h]. The units of the top flow count as one pump, whose efficiency follows the
    affinity laws. Source: Grishin, as reviewed by Voitov and Yalovik.
    """
    pump, count, head = facts.top_units[0].pump, len(facts.top_units), values["top_head_m"]
    flow = facts.flows if facts.station.in_series else facts.flows / count
    curve, own_head = pump.curve, head / count if facts.station.in_series else head
    rated_flow = np.interp(
        flow / np.sqrt(own_head), np.maximum.accumulate(curve.flows / np.sqrt(curve.heads)), curve.flows
    )
    shaft = ratio(hydraulic_power(facts.flows, head, facts.station.density), curve.efficiency(rated_flow))
    return Estimate(
        facts.throttled.total(shaft) / (values["motor_efficiency_pct"] * values["drive_efficiency_pct"] / 1e4)
    )


def belarus(facts: Facts, values: Coefficients) -> Estimate:
    """Energy on a VFD and throttled, and the saving [kWh], each as W = N·T·K at the mean flow while running.

    On a VFD, N = 9.81·Q·H/η with Q [m³/s]. Source: the Belarus Department for Energy Efficiency.
    """
    hours = facts.total_hours * values["use_factor"]
    useful = 9.81 * facts.station.density / 1000 * values["running_flow_m3h"] / 3600 * values["running_head_m"]
    regulated = useful / (mains_efficiency(values) * values["drive_efficiency_pct"] / 100)
    return _saving(values["throttled_power_kw"] * hours, regulated * hours)


def cube_law(facts: Facts, values: Coefficients) -> Estimate:
    """Energy on a VFD [kWh] if power went as the cube of flow, and its saving against the solved throttling.

    That holds only with no static head. Source of that limit: Pavlov and Kapanski.
    """
    power = values["full_speed_power_kw"] * (facts.flows / values["full_speed_flow_m3h"]) ** 3
    return _saving(facts.throttled.energy_kwh, facts.throttled.total(power) / (values["drive_efficiency_pct"] / 100))


USACHEV = Method(
    "usachev",
    gettext_noop("Usachev"),
    "N = Q·H / (367·η_p·η_m·η_d·k);  ΔE = Σ (N_t − N_d)·T",
    "saving",
    (*_EFFICIENCIES, "wear_factor", "top_head_m"),
    usachev,
    (assumptions.constant_efficiency, assumptions.constant_head, assumptions.drives_on_all, assumptions.pumps_water),
)
GRISHIN = Method(
    "grishin",
    gettext_noop("Grishin"),
    "W = ρ·g / (3.6·10⁶)·T·H·Σ f·q / η(q)",
    "driven",
    ("top_head_m", "motor_efficiency_pct", "drive_efficiency_pct"),
    grishin,
    (assumptions.one_pump, assumptions.constant_head),
)
BELARUS = Method(
    "belarus",
    gettext_noop("Belarus Department for Energy Efficiency"),
    "W = N·T·K;  N_d = 9.81·Q·H / η",
    "saving",
    (*_EFFICIENCIES, "throttled_power_kw", "running_flow_m3h", "running_head_m", "use_factor"),
    belarus,
    (assumptions.steady_demand, assumptions.constant_efficiency, assumptions.drives_on_all, assumptions.pumps_water),
)
CUBE_LAW = Method(
    "cube-law",
    gettext_noop("Cube law"),
    "N = N_0·(Q / Q_0)³ / η_d",
    "saving",
    ("full_speed_power_kw", "full_speed_flow_m3h", "drive_efficiency_pct"),
    cube_law,
    (assumptions.no_static_head, assumptions.one_pump, assumptions.drives_on_all),
)
