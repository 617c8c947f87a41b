"""Audit documents of made-up stations, for checks that need many of them with a known truth."""

from typing import Any

import numpy as np

Data = dict[str, Any]
RATED_RPM = 1450
_LOADS = np.linspace(0, 1.5, 7)


def made_up_pump(best_flow: float, best_head: float, best_efficiency_pct: float, shutoff: float = 1.25) -> Data:
    """Head and efficiency are parabolas; `shutoff` is the head at no flow over that at the best point."""
    return {
        "rated_speed_rpm": RATED_RPM,
        "curve": {
            "flow_m3h": (best_flow * _LOADS).tolist(),
            "head_m": (best_head * (shutoff - (shutoff - 1) * _LOADS**2)).tolist(),
            "efficiency_pct": (best_efficiency_pct * _LOADS * (2 - _LOADS)).tolist(),
        },
        "limits": {"min_flow_m3h": 0.25 * best_flow},
    }


def made_up_audit(generator: np.random.Generator, units: int, kinds: int, regimes: int = 8) -> Data:
    """A throttled station with `kinds` different pumps, which meets its peak with a little to spare."""
    sizes = 800 * np.append(1, generator.uniform(0.4, 0.9, kinds - 1))
    pumps = {
        f"pump {kind + 1}": made_up_pump(size, *generator.uniform((54, 74, 1.18), (58, 86, 1.35)).tolist())
        for kind, size in enumerate(sizes)
    }
    kind_of_unit = np.arange(units) * kinds // units
    peak = float(sizes[kind_of_unit].sum() * generator.uniform(0.75, 0.95))
    head = float(generator.uniform(42, 52))
    flows = np.append(generator.uniform(0.35, 1, regimes - 1), 1) * peak
    return {
        "format": "pumpaudit/1",
        "name": "Made-up station",
        "pumps": pumps,
        "station": {
            "system": {
                "static_head_m": head * float(generator.uniform(0.3, 0.9)),
                "point": {"flow_m3h": peak, "head_m": head},
            },
            "units": [
                {"name": f"P{place + 1}", "pump": f"pump {kind + 1}", "motor": {"efficiency_pct": 93}}
                for place, kind in enumerate(kind_of_unit)
            ],
        },
        "demand": {
            "regimes": {"flow_m3h": flows.tolist(), "hours": (8760 * generator.dirichlet([3] * regimes)).tolist()}
        },
        "tariff": {"currency": "EUR", "price_per_kwh": 0.12},
        "scenarios": [{"name": "today", "control": "throttle"}],
    }


def with_retrofit_prices(generator: np.random.Generator, audit: Data) -> Data:
    """Worn units and a price for every measure, in the region where it is not plain which of them pay."""

    def price(typical: float) -> float:
        return round(typical * float(generator.lognormal(0, 0.7)))

    for unit in audit["station"]["units"]:
        unit["wear_factor"] = float(generator.choice([1, 0.95, 0.88]))
    audit["pumps"]["new"] = made_up_pump(float(generator.uniform(300, 700)), float(generator.uniform(42, 54)), 86)
    audit["retrofit"] = {
        "drive": {"fixed": price(30_000), "per_kw": price(300)},
        "trim": {"fixed": price(12_000)},
        "overhaul": {"fixed": price(40_000)},
        "motor": {"per_kw": price(120), "efficiency_pct": 96},
        "setpoint": {"head_reduction_m": 2, "price": price(25_000)},
        "pumps": [{"pump": "new", "price": price(130_000)}],
        "restaging_price": price(15_000),
    }
    return audit


def hourly_year(generator: np.random.Generator, peak: float) -> bytes:
    """A CSV file with a daily and a yearly swing."""
    hours = np.arange(8760)
    shape = 0.65 + 0.2 * np.sin(hours * 2 * np.pi / 24) + 0.08 * np.sin(hours * 2 * np.pi / 8760)
    flows = peak * np.clip(shape + generator.normal(0, 0.03, len(hours)), 0.2, 1)
    stamps = np.datetime64("2023-01-01T00:00") + hours * np.timedelta64(1, "h")
    return "\n".join(
        ["time,flow (m3/h)", *(f"{at},{flow:.1f}" for at, flow in zip(stamps, flows, strict=True))]
    ).encode()
