"""What every classic method provides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from modeling.classic.facts import Facts
from modeling.messages import Message, gettext_noop

COEFFICIENT_LABELS = {
    "pump_efficiency_pct": gettext_noop("Pump efficiency"),
    "motor_efficiency_pct": gettext_noop("Motor efficiency"),
    "drive_efficiency_pct": gettext_noop("Drive efficiency"),
    "wear_factor": gettext_noop("Wear factor"),
    "top_flow_m3h": gettext_noop("Top flow"),
    "mean_flow_m3h": gettext_noop("Mean flow"),
    "running_flow_m3h": gettext_noop("Mean flow while running"),
    "top_head_m": gettext_noop("Head needed at the top flow"),
    "running_head_m": gettext_noop("Head needed at the mean flow"),
    "pump_head_m": gettext_noop("Mean head of the pumps"),
    "static_head_m": gettext_noop("Static head"),
    "shut_off_head_m": gettext_noop("Shut-off head"),
    "top_shaft_power_kw": gettext_noop("Shaft power at the top flow"),
    "throttled_power_kw": gettext_noop("Throttled power at the mean flow"),
    "full_speed_power_kw": gettext_noop("Power at full speed, unthrottled"),
    "full_speed_flow_m3h": gettext_noop("Flow at full speed, unthrottled"),
    "flow_ratio": gettext_noop("Least flow over top flow, λ"),
    "extra_motor_loss": gettext_noop("Extra motor loss on a drive, ζ"),
    "staging_factor": gettext_noop("Factor for the number of pumps, φ"),
    "use_factor": gettext_noop("Use factor, K"),
    "energy_factor": gettext_noop("Mean energy over design energy, γ"),
    "friction_factor": gettext_noop("Mean friction energy over that at the top flow, γ"),
    "peak_factor": gettext_noop("Peak factor, K"),
    "friction_head_m": gettext_noop("Friction head at the top flow"),
    "pipe_length_m": gettext_noop("Pipe length"),
    "pipe_diameter_m": gettext_noop("Pipe diameter"),
}
Coefficients = Mapping[str, float]


@dataclass(frozen=True)
class Estimate:
    """What a classic method gives for the audit's period [kWh]: an energy and, if it can, a baseline and a saving."""

    energy: float
    baseline_energy: float | None = None
    saving: float | None = None


@dataclass(frozen=True)
class Method:
    """A classic estimate of a period's energy, with its formula, coefficients and assumptions.

    Each of `coefficients` names a property of `Facts`, which the user may override.

    `compared_with` is the detailed figure: the saving of drives over throttling, the energy with drives, the
    baseline's energy, or the part of that which goes into pipe friction. Each of `assumptions` gives a message where
    the station breaks it.
    """

    name: str
    title: str
    formula: str
    compared_with: Literal["saving", "driven", "baseline", "friction"]
    coefficients: tuple[str, ...]
    estimate: Callable[[Facts, Coefficients], Estimate]
    assumptions: tuple[Callable[[Facts], Message | None], ...]
    note: str = ""


def mains_efficiency(values: Coefficients) -> float:
    """The efficiency [fraction] of pump and motor together, with no VFD."""
    return values["pump_efficiency_pct"] * values["motor_efficiency_pct"] / 1e4
