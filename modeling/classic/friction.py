"""Estimates of the energy that pipe friction alone takes."""

from modeling.classic import assumptions
from modeling.classic.base import Coefficients, Estimate, Method, mains_efficiency
from modeling.classic.facts import MOSHNIN_SLOPE, Facts
from modeling.classic.yearly import for_period
from modeling.messages import gettext_noop
from modeling.physics import hydraulic_power

_ASSUMPTIONS = (assumptions.no_static_head, assumptions.baseline_at_best_efficiency)
_EFFICIENCIES = ("pump_efficiency_pct", "motor_efficiency_pct")


def moshnin(facts: Facts, values: Coefficients) -> Estimate:
    """The energy [kWh] that friction in a steel pipe takes, from 1.4822·24·365/(102·10⁹)·γ·l·q³/(η·D^5.33) a year.

    q is the top flow [l/s], l and D the pipe's length and diameter [m]. Source: Moshnin, as reviewed by Voitov and
    Yalovik.
    """
    pipe = values["pipe_length_m"] * (values["top_flow_m3h"] / 3.6) ** 3 / values["pipe_diameter_m"] ** 5.33
    return for_period(
        facts, MOSHNIN_SLOPE * 24 * 365 / 102e6 * values["friction_factor"] * pipe / mains_efficiency(values)
    )


def abramov(facts: Facts, values: Coefficients) -> Estimate:
    """The energy [kWh] that friction takes, at a mean power of γ·S·q³·K³ [kW].

    q is the mean flow [m³/h], K the peak factor, and S the system's resistance times ρ·g/(3.6·10⁶·η). Source: Abramov,
    as reviewed by Voitov and Yalovik.
    """
    resistance = values["friction_head_m"] / facts.top_flow_m3h**2
    specific = hydraulic_power(1, resistance, facts.station.density) / mains_efficiency(values)
    power = values["friction_factor"] * specific * (values["mean_flow_m3h"] * values["peak_factor"]) ** 3
    return Estimate(power * facts.total_hours)


MOSHNIN = Method(
    "moshnin",
    gettext_noop("Moshnin"),
    "E = 1.4822·24·365 / (102·10⁹)·γ·Y·l·q³ / (η·D^5.33)",
    "friction",
    ("top_flow_m3h", "pipe_length_m", "pipe_diameter_m", "friction_factor", *_EFFICIENCIES),
    moshnin,
    (*_ASSUMPTIONS, assumptions.pumps_water),
    gettext_noop("Unless both are given, the pipe is one with the station's friction and 1.5 m/s at the top flow."),
)
ABRAMOV = Method(
    "abramov",
    gettext_noop("Abramov"),
    "P = γ·S·q³·K³",
    "friction",
    ("mean_flow_m3h", "peak_factor", "friction_head_m", "friction_factor", *_EFFICIENCIES),
    abramov,
    _ASSUMPTIONS,
)
