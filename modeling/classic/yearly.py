"""Estimates of a station's yearly energy from one flow and one head, scaled to the audit's period."""

from modeling.classic import assumptions
from modeling.classic.base import Coefficients, Estimate, Method, mains_efficiency
from modeling.classic.facts import Facts
from modeling.messages import gettext_noop
from modeling.physics import HOURS_PER_YEAR


def for_period(facts: Facts, yearly_kwh_for_water: float) -> Estimate:
    return Estimate(yearly_kwh_for_water * facts.station.density / 1000 * facts.total_hours / HOURS_PER_YEAR)


def preger(facts: Facts, values: Coefficients) -> Estimate:
    return for_period(facts, 0.955 * 24 * values["mean_flow_m3h"] * values["pump_head_m"] / mains_efficiency(values))


def ilyin(facts: Facts, values: Coefficients) -> Estimate:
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
