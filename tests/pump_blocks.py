"""Pumps' blocks, and tests made up from a known pump."""

import numpy as np

from intake.document.pumps import FluidSpec, PumpSpec
from study.builders.pumps import build_pump

# H = 70 − 14·q² and η = 0.83·(2q − q²), with q = Q/800.
LARGE = {
    "rated_speed_rpm": 1450,
    "curve": {"flow_m3h": [0, 400, 800, 1200], "head_m": [70, 66.5, 56, 38.5], "efficiency_pct": [0, 62.25, 83, 62.25]},
}
AUTO = {"speed_model": {"name": "auto"}}
FORMULAS = {
    "affinity": lambda x: (x, x**2, lambda eta: eta),
    "sarbu-borza": lambda x: (x, x**2, lambda eta: 1 - (1 - eta) * x**-0.1),
    "pospelov-2": lambda x, a, k: (1, x**a, lambda eta: (1 - k * (1 - x**a)) * eta),
    "pospelov-3": lambda x, gamma: (x ** (gamma + 2), x**2, lambda eta: eta * x ** (gamma + 1)),
}


def built(block, **fluid):
    return build_pump("P", PumpSpec.parse(block), FluidSpec.parse(fluid))


def readings_of(model, speeds, loads, head=1.0, efficiency=1.0, noise=0.0, seed=0):
    """`LARGE` on water under a model's published formula, worn by `head` and `efficiency`, as a `tests` block."""
    x, q = np.array(speeds, dtype=float), np.array(loads, dtype=float)
    parameters = {key: value for key, value in model.items() if key != "name"}
    flow_ratio, head_ratio, moved = FORMULAS[model["name"]](x, **parameters)
    flows, heads = 800 * q * flow_ratio, (70 - 14 * q**2) * head_ratio * head
    powers = 998.2 * 9.80665 * flows * heads / 3.6e6 / moved(0.83 * (2 * q - q**2) * efficiency)
    flows, heads, powers = [flows, heads, powers] * (1 + noise * np.random.default_rng(seed).normal(size=(3, len(x))))
    columns = {"speed_rpm": 1450 * x, "flow_m3h": flows, "head_m": heads, "shaft_power_kw": powers}
    return {key: values.tolist() for key, values in columns.items()}
