"""Seeded stations of pump T under a schedule, and a check of a plan that uses nothing of the engine."""

import numpy as np
from scipy.optimize import brentq

from tests.documents import FLOWS_T, pump_t
from tests.storage_documents import runs_of, tank_t

SIZES = {"T": 1.0, "half": 0.5}
_NEAR = 1e-3


def random_audit(seed):
    """Two days of one to three units, on either side, with each rule at even odds or less."""
    random = np.random.default_rng(seed)
    count, minutes = int(random.integers(1, 4)), int(random.choice([30, 60]))
    hours = np.arange(48)
    mean = random.uniform(0.35, 0.6) * 100 * count**0.7
    flows = mean * (1 + 0.35 * np.sin(hours / 24 * 2 * np.pi + random.uniform(0, 6)) + random.normal(0, 0.05, 48))
    offered = {
        "min_run_minutes": float(random.choice([60, 90, 180])),
        "min_rest_minutes": float(random.choice([60, 120])),
        "max_starts_per_hour": float(random.choice([0.25, 0.5])),
        "min_flow_m3h": random.uniform(50, 85),
        "max_flow_m3h": mean * random.uniform(1.3, 2) + 60,
        "max_flow_change_m3h": random.uniform(110, 150),
        "daily_level_m": random.uniform(0.5, 1.5),
    } | ({"never_stop": True} if count > 1 else {})
    rules = {"step_minutes": minutes} | {name: value for name, value in offered.items() if random.random() < 0.35}
    drives = [name for name in "ABC"[:count] if random.random() < 0.4]
    side = str(random.choice(["discharge", "suction"]))
    storage = {"side": side, "area_m2": mean * random.uniform(1, 3), "min_level_m": 0.2, "over_the_top": False}
    periods = [
        {"from_hour": at, "to_hour": at + 3, "price_per_kwh": random.uniform(0.03, 0.3)} for at in range(0, 21, 3)
    ]
    charges = [{"price_per_kw_month": 12, "from_hour": 8, "to_hour": 20}] * bool(random.random() < 0.3)
    data = tank_t(
        flows,
        [{"control": "schedule", "drives": drives, "rules": rules}],
        storage=storage | {"start_level_m": random.uniform(1, 3)},
        units=count,
        static_head=34 if side == "discharge" else 38,
        resistance=random.uniform(0.5, 2) * 1e-4,
        tariff={"price_per_kwh": 0.1, "periods": periods, "demand_charges": charges},
    )
    if count > 1 and random.random() < 0.5:
        data["pumps"]["half"] = pump_t(curve=pump_t()["curve"] | {"flow_m3h": [flow / 2 for flow in FLOWS_T]})
        data["station"]["units"][-1]["pump"] = "half"
    return data


def flow_at(data, speeds, level):
    """Where the units' curves meet the system's."""
    station = data["station"]
    system, sizes = station["system"], np.array([SIZES[unit["pump"]] for unit in station["units"]])
    static = system["static_head_m"] + (level if station["storage"]["side"] == "discharge" else -level)
    resistance = (system["point"]["head_m"] - system["static_head_m"]) / 1e4

    def surplus(flow):
        return sizes @ np.sqrt(1000 * np.maximum(50 * speeds**2 - static - resistance * flow**2, 0)) - flow

    return brentq(surplus, 0, 1000) if surplus(0) > 0 else 0.0


def course(data, plan):
    """The level [m] and the flow [m³/h] at the begin and the end of each quarter hour, under the plan's speeds."""
    storage, names = data["station"]["storage"], [unit["name"] for unit in data["station"]["units"]]
    speeds = np.array([plan[f"speed {name}"] for name in names]).T.repeat(np.rint(plan["minutes"] / 15).astype(int), 0)
    rise = (0.25 if storage["side"] == "discharge" else -0.25) / storage["area_m2"]
    levels, flows = [storage["start_level_m"]], []
    for speed, demand in zip(speeds, np.repeat(data["demand"]["series"]["flow_m3h"], 4), strict=True):
        first = flow_at(data, speed, levels[-1])
        middle = flow_at(data, speed, levels[-1] + rise * (first - demand) / 2)
        levels.append(levels[-1] + rise * (middle - demand))
        flows.append((first, flow_at(data, speed, levels[-1])))
    return np.array(levels), np.array(flows)


def broken_rules(data, plan):
    """The names of what the plan does not keep."""
    storage, rules = data["station"]["storage"], data["scenarios"][-1]["rules"]
    (levels, flows), kept = course(data, plan), {}
    gain = (levels[-1] - levels[0]) * (1 if storage["side"] == "discharge" else -1)
    kept["levels"] = storage["min_level_m"] - _NEAR <= levels.min() and levels.max() <= storage["max_level_m"] + _NEAR
    kept["end"] = gain >= -_NEAR
    kept["step_minutes"] = np.allclose(np.rint(steps := plan["minutes"] / rules["step_minutes"]), steps)
    for unit in data["station"]["units"]:
        starts, stops = runs_of(plan, unit["name"])
        spans = {
            "min_run_minutes": (stops - starts[: len(stops)], rules.get("min_run_minutes", 0)),
            "min_rest_minutes": (starts[1:] - stops[: len(starts[1:])], rules.get("min_rest_minutes", 0)),
            "max_starts_per_hour": (np.diff(starts), 60 / rules.get("max_starts_per_hour", np.inf)),
        }
        kept |= {name: kept.get(name, True) and (each >= least - _NEAR).all() for name, (each, least) in spans.items()}
    running = flows.any(axis=1)
    kept["never_stop"] = running.all() or not rules.get("never_stop")
    kept["min_flow_m3h"] = (flows[running] >= rules.get("min_flow_m3h", 0) * (1 - _NEAR)).all()
    kept["max_flow_m3h"] = flows.max() <= rules.get("max_flow_m3h", np.inf) * (1 + _NEAR)
    kept["max_flow_change_m3h"] = np.abs(flows[1:, 0] - flows[:-1, 1]).max() <= rules.get("max_flow_change_m3h", np.inf)
    kept["daily_level_m"] = levels[:-1].reshape(-1, 96).min(axis=1).max() <= rules.get("daily_level_m", np.inf) + _NEAR
    return {name for name, holds in kept.items() if not holds}


def loosened(data):
    """The audit without each of its rules in turn, and with each limit of the level moved out."""
    scenario, station = data["scenarios"][-1], data["station"]
    for name in scenario["rules"].keys() - {"step_minutes"}:
        rules = {key: value for key, value in scenario["rules"].items() if key != name}
        yield name, data | {"scenarios": [scenario | {"rules": rules}]}
    for name, level in (("min_level_m", 0), ("max_level_m", 4.3)):
        yield name, data | {"station": station | {"storage": station["storage"] | {name: level}}}
