"""Leznov's energy and saving for a demand spread evenly between its least and its top flow."""

from modeling.classic import assumptions
from modeling.classic.base import Coefficients, Estimate, Method
from modeling.classic.facts import Facts
from modeling.messages import gettext_noop


def relative_energy(flow_ratio: float, head_ratio: float) -> float:
    """Leznov's energy as a share of running at the top flow throughout, W·η_m / (N_b·T).

    It is the mean of q·(H* + (1 − H*)·q²) for q even on [λ, 1]. `flow_ratio` is λ, the least flow over the top flow.
    `head_ratio` is H*: the static head (on a VFD) or the shut-off head (throttled), over the head at the top flow.

    >>> round(relative_energy(0.3, 0.55), 5)
    0.51691
    """
    return (1 + flow_ratio) / 4 * (1 + head_ratio + flow_ratio**2 * (1 - head_ratio))


def leznov(facts: Facts, values: Coefficients) -> Estimate:
    """Energy on a VFD and throttled [kWh], and the saving ΔW = N_b·T·[w − (1 + ζ − η_d)]·φ / η_m.

    w is the difference of the two relative energies. The saving alone bears the VFD's losses and φ, so it is not the
    difference of the two energies. Source: Leznov, as reviewed by Voitov and Yalovik.
    """
    at_top = values["top_shaft_power_kw"] * facts.running_hours / (values["motor_efficiency_pct"] / 100)
    driven, throttled = (
        relative_energy(values["flow_ratio"], values[head] / values["top_head_m"])
        for head in ("static_head_m", "shut_off_head_m")
    )
    drive_loss = 1 + values["extra_motor_loss"] - values["drive_efficiency_pct"] / 100
    return Estimate(
        at_top * driven, at_top * throttled, at_top * (throttled - driven - drive_loss) * values["staging_factor"]
    )


LEZNOV = Method(
    "leznov",
    gettext_noop("Leznov"),
    "W = N_b·T·(1 + λ)·[(1 + H*) + λ²·(1 − H*)] / (4·η_m);  ΔW = N_b·T·[w − (1 + ζ − η_d)]·φ / η_m",
    "saving",
    (
        "top_shaft_power_kw",
        "flow_ratio",
        "static_head_m",
        "top_head_m",
        "shut_off_head_m",
        "motor_efficiency_pct",
        "drive_efficiency_pct",
        "extra_motor_loss",
        "staging_factor",
    ),
    leznov,
    (
        assumptions.constant_efficiency,
        assumptions.sized_for_top_flow,
        assumptions.half_static,
        assumptions.even_demand,
        assumptions.equal_pumps,
    ),
    gettext_noop(
        "Leznov reads w and φ from a nomogram and a table. Here w is the difference of his two energies, "
        "and φ is derived: the throttling loss of that many equal staged pumps over the loss of one."
    ),
)
