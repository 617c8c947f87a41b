"""Audit documents of the stations on which schedules are measured: the Simple network, HSY's tunnel, unlike units."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.peers import DRIVE_EFFICIENCY, MOTOR_EFFICIENCY, unlike_pumps
from modeling.physics import Array

Document = dict[str, Any]
SIMPLE_DAYS = {False: (151.0, 155.4, 168.4, 175.9, 145.6), True: (146.4, 151.1, 163.8, 170.8, 141.0)}
"""The recomputed cost [EUR] of each of the five days, without and with drives."""
SIMPLE_YEAR = 51_290.0
SIMPLE_UNITS = ["P1", "P2", "P3"]
HSY_UNITS = ["1.1", "1.2", "1.3", "1.4", "2.1", "2.2", "2.3", "2.4"]
HSY_RULES = {
    "never_stop": True,
    "min_run_minutes": 120,
    "min_rest_minutes": 120,
    "daily_level_m": 0.5,
    "max_flow_change_m3h": 2000,
}
"""The owner's. The owner asks for an even outflow and gives no figure; this one lets a small pump start or stop."""


def _columns(path: Path, delimiter: str) -> dict[str, list[str]]:
    with path.open() as file:
        header, *rows = csv.reader(file, delimiter=delimiter)
    return dict(zip(header, map(list, zip(*(row for row in rows if all(row)), strict=True)), strict=True))


def simple_series(path: Path) -> tuple[Array, Array]:
    """The draw [m³/h] and the price [EUR/kWh] of each half hour."""
    table = _columns(path, ";")
    return 158 * 3.6 * np.array(table["Peak1"], dtype=float), np.array(table["elix"], dtype=float) / 1000


def series_files(start: str, minutes: int, flows: Array, prices: Array) -> dict[str, bytes]:
    """`flows.csv` and `prices.csv`, as the documents here name them."""
    times = np.datetime64(start) + minutes * np.arange(len(flows))
    texts = [each.replace("T", " ") for each in times.astype(str)]
    tables = {"flows.csv": ("Flow (m3/h)", flows), "prices.csv": ("Price (EUR/kWh)", prices)}
    return {
        name: "".join([f"Time,{header}\n", *(f"{at},{x:.6f}\n" for at, x in zip(texts, values, strict=True))]).encode()
        for name, (header, values) in tables.items()
    }


def made_up_series(days: int, mean_flow: float) -> tuple[Array, Array]:
    """The draw [m³/h] of each half hour and its hourly price [EUR/kWh], with daily and yearly waves and noise."""
    random, day = np.random.default_rng(1), np.arange(48 * days) / 48
    daily, yearly = np.sin(2 * np.pi * (day - 0.35)), np.cos(2 * np.pi * day / 365)
    flows = mean_flow * (1 + 0.4 * daily - 0.1 * yearly + random.normal(0, 0.04, len(day)))
    prices = 0.06 * (1 + 0.35 * daily + 0.15 * yearly + random.normal(0, 0.12, len(day)))
    return flows, prices[::2].repeat(2)


def floats(levels: dict[str, tuple[float, float]]) -> Document:
    """A scenario with these start and stop levels [m]."""
    switches = {name: {"start_m": start, "stop_m": stop} for name, (start, stop) in levels.items()}
    return {"name": "floats", "control": "level", "levels": switches}


def _audit(name: str, pumps: Document, station: Document, scenario: Document) -> Document:
    return {
        "format": "pumpaudit/1",
        "name": name,
        "fluid": {"density_kg_m3": 1000},
        "pumps": pumps,
        "station": station,
        "demand": {"file": "flows.csv"},
        "tariff": {"currency": "EUR", "price_per_kwh": 0, "prices": {"file": "prices.csv"}},
        "scenarios": [{"name": "schedule", "control": "schedule"} | scenario],
    }


def simple_network(drives: bool) -> Document:
    """Three like pumps and a tank, after Menke et al. Their power is electrical, and a drive loses nothing."""
    litres = np.linspace(0, 160, 9)
    curve = {
        "flow_m3h": (3.6 * litres).tolist(),
        "head_m": (53.659055 - 0.00133595346 * litres**2).tolist(),
        "shaft_power_kw": (53.944943 + 0.19568467 * litres).tolist(),
    }
    lossless = {"motor": {"efficiency_pct": 100}, "drive": {"efficiency_pct": 100}}
    station = {
        "system": {"static_head_m": 33, "point": {"flow_m3h": 360, "head_m": 33.90706556}},
        "storage": {"side": "discharge", "area_m2": 70, "min_level_m": 0, "max_level_m": 7, "start_level_m": 0.6},
        "units": [{"name": name, "pump": "main", **lossless} for name in SIMPLE_UNITS],
    }
    pumps = {"main": {"curve": curve, "speed_model": {"name": "affinity"}, "limits": {"min_speed": 0.5}}}
    scenario = {"rules": {"step_minutes": 30}, "drives": SIMPLE_UNITS * drives}
    return _audit("The Simple network", pumps, station, scenario)


def unlike_units(count: int, drives: bool) -> Document:
    """So many example units, no two alike, that fill a tank of 6,000 m³: under floats, and under a schedule."""
    pumps = {}
    for place, pump in enumerate(unlike_pumps(count, seed=3)):
        load = np.linspace(0, 1.5, 7)
        flows, best_power = load * pump.best_flow, pump.best_flow * pump.best_head / 367 / pump.best_efficiency
        curve = {"flow_m3h": flows, "head_m": pump.head(flows), "shaft_power_kw": best_power * (0.5 + 0.5 * load)}
        block = {"curve": {key: each.tolist() for key, each in curve.items()}, "speed_model": {"name": "affinity"}}
        pumps[f"P{place}"] = pump.block() | block
    losses = {"motor": {"efficiency_pct": 100 * MOTOR_EFFICIENCY}, "drive": {"efficiency_pct": 100 * DRIVE_EFFICIENCY}}
    station = {
        "system": {"static_head_m": 42, "point": {"flow_m3h": 4000, "head_m": 52}},
        "storage": {"side": "discharge", "area_m2": 1000, "max_level_m": 6, "start_level_m": 3},
        "units": [{"name": name, "pump": name, **losses} for name in pumps],
    }
    document = _audit("Unlike units", pumps, station, {"drives": list(pumps) * drives})
    today = floats({name: (4.5 - 0.4 * place, 5.8 - 0.3 * place) for place, name in enumerate(pumps)})
    return document | {"scenarios": [today, *document["scenarios"]]}


def hsy_series(folder: Path) -> tuple[Array, Array, float]:
    """The inflow [m³/h] and the normal price [EUR/kWh] of each quarter hour, and the first level [m]."""
    table = _columns(folder / "hsy_blominmaki.csv", ",")
    inflow, cents, levels = (
        np.array(table[name], dtype=float)
        for name in (
            "Inflow to tunnel F1 (m3/15 min)",
            "Electricity price 2: normal (EUR/kWh)",
            "Water level in tunnel L1 (m)",
        )
    )
    return 4 * inflow.clip(0), cents / 100, float(levels[0])


def hsy_tunnel(folder: Path, start_level: float, rules: Document) -> Document:
    """Two small and six large pumps as their data sheets give them, each at 47.5 Hz or more."""
    pumps = {}
    for size in ("small", "large"):
        table = _columns(folder / f"curve_{size}.csv", ",")
        points = np.unique(np.array([table[name] for name in ("Q_l_s", "H_m", "P1_input_kW")], dtype=float), axis=1)
        curve = {"flow_m3h": 3.6 * points[0], "head_m": points[1], "electrical_power_kw": points[2]}
        pumps[size] = {"curve": {key: each.tolist() for key, each in curve.items()}, "limits": {"min_speed": 0.95}}
    levels = np.concatenate([np.arange(0.4, 1, 0.05), np.arange(1, 5.95, 0.1), [8.6]]).round(2)
    volumes = np.where(levels < 6, 350 + 2500 * (levels - 0.4) ** 2, 75_975 + 27_500 * (levels - 5.9))
    # The owner gives 350 m³ for every level below 0.4 m. Here they fill that depth evenly.
    shape = {"level_m": [0, *levels.tolist()], "volume_m3": [0, *volumes.tolist()]}
    station = {
        "system": {"static_head_m": 30},
        "storage": {
            "side": "suction",
            "volumes": shape,
            "min_level_m": 0,
            "max_level_m": 8,
            "start_level_m": start_level,
        },
        "units": [{"name": name, "pump": "small" if name.endswith(".1") else "large"} for name in HSY_UNITS],
    }
    return _audit("HSY's Blominmäki tunnel", pumps, station, {"drives": HSY_UNITS, "rules": rules})
