"""Estimates of a station's yearly energy from one flow and one head, scaled to the audit's period."""

from modeling.classic import assumptions
from modeling.classic.base import Coefficients, Estimate, Method, mains_efficiency
from modeling.classic.facts import Facts
from modeling.messages import gettext_noop
from modeling.physics import HOURS_PER_YEAR


def for_period(facts: Facts, yearly_kwh_for_water: float) -> Estimate:
    """A year's energy on water [kWh], scaled to the audit's period and to the liquid's density."""
    return Estimate(yearly_kwh_for_water * facts.station.density / 1000 * facts.total_hours / HOURS_PER_YEAR)


def preger(facts: Facts, values: Coefficients) -> Estimate:
    """The baseline's energy [kWh], from 0.955·Q·H / (η_p·η_m) a year, with the mean Q [m³/day] and H [m].

    The constant is kept as published; physics gives 0.994. Source: Preger, as reviewed by Voitov and Yalovik.
    """
    return for_period(facts, 0.955 * 24 * values["mean_flow_m3h"] * values["pump_head_m"] / mains_efficiency(values))


def ilyin(facts: Facts, values: Coefficients) -> Estimate:
    """The baseline's energy [kWh], from γ·H·Q·86400·365 / (102·3.6·η) a year.

    Q [m³/s] and H [m] are at the top flow, and γ is mean over design energy. Source: Ilyin, as reviewed by Voitov and
    Yalovik.
    """
    lifted = values["energy_factor"] * values["top_head_m"] * values["top_flow_m3h"] / 3600 * 86400 * 365
    return for_period(facts, lifted / (102 * 3.6 * mains_efficiency(values)))


PREGER = Method(
    "preger",
    gettext_noop("Preger"),
    "C = 0.955·Q·H·σ / (η_p·η_m)",
    "baseline",
    ("mean_flow_m3h", "pump_head_m", "pump_efficiency_pct", "motor_efficiency_pct"),
    preger,
    (assumptions.baseline_at_best_efficiency, assumptions.pumps_water),
    gettext_noop("The constant 0.955 is kept as published. Physics gives 0.994, so it reads 4 % low."),
)
ILYIN = Method(
    "ilyin",
    gettext_noop("Ilyin"),
    "C = σ·γ·H·Q·86400·365 / (102·3.6·η)",
    "baseline",
    ("top_flow_m3h", "top_head_m", "energy_factor", "pump_efficiency_pct", "motor_efficiency_pct"),
    ilyin,
    (assumptions.baseline_at_best_efficiency, assumptions.pumps_water),
)
