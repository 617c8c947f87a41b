"""Two solvers that share no code with the engine: EPANET 2.2, and SLSQP over every set of units."""

import itertools
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize
from wntr.epanet.toolkit import ENepanet

EPANET_WATER_DENSITY = 9802.4 / 9.80665
MOTOR_EFFICIENCY, DRIVE_EFFICIENCY = 0.95, 0.97


@dataclass(frozen=True)
class Parabolic:
    """An example pump: H = shut_off + rise·Q − c·Q² through its best point, and a parabola of efficiency."""

    shut_off: float
    best_flow: float
    best_head: float
    best_efficiency: float
    rise: float = 0.0

    def head(self, flow: Any, speed: Any = 1.0) -> Any:
        bend = (self.shut_off + self.rise * self.best_flow - self.best_head) / self.best_flow**2
        return self.shut_off * speed**2 + self.rise * flow * speed - bend * flow**2

    def efficiency(self, flow: Any, speed: Any = 1.0) -> Any:
        """With Sarbu and Borza's correction."""
        load = flow / speed / self.best_flow
        return 1 - (1 - self.best_efficiency * load * (2 - load)) * speed**-0.1

    def power(self, flow: Any, speed: Any, on_drive: bool) -> Any:
        chain = self.efficiency(flow, speed) * MOTOR_EFFICIENCY * (DRIVE_EFFICIENCY if on_drive else 1)
        return 9.80665 * flow * self.head(flow, speed) / 3600 / chain

    def block(self) -> dict[str, Any]:
        """The pump as an audit file gives it."""
        flows = np.linspace(0, 1.5 * self.best_flow, 7)
        curve = {"flow_m3h": flows, "head_m": self.head(flows), "efficiency_pct": 100 * self.efficiency(flows)}
        limits = {"min_flow_m3h": 0.3 * self.best_flow, "max_flow_m3h": 1.5 * self.best_flow, "min_speed": 0.5}
        return {"curve": {key: values.tolist() for key, values in curve.items()}, "limits": limits}


def slsqp_power(
    pumps: Sequence[Parabolic], drives: Sequence[bool], flow: float, head: float, in_series: bool = False
) -> float:
    """The least electrical power over all sets of units; infinite where none keeps inside its limits."""
    units = list(zip(pumps, drives, strict=True))
    sets = (each for size in range(len(units)) for each in itertools.combinations(units, size + 1))
    return min(_slsqp_set(each, flow, head, in_series) for each in sets)


def _slsqp_set(units: Sequence[tuple[Parabolic, bool]], flow: float, head: float, in_series: bool) -> float:
    """The unknowns are each unit's load (rated flow over best flow) and its speed."""
    count, best = len(units), np.array([pump.best_flow for pump, _ in units])

    def duties(values: Any) -> Any:
        speeds = values[count:]
        flows = values[:count] * best * speeds
        return (
            flows,
            np.array([pump.head(*duty) for (pump, _), *duty in zip(units, flows, speeds, strict=True)]),
            speeds,
        )

    def power(values: Any) -> float:
        flows, _, speeds = duties(values)
        return sum(pump.power(*duty, driven) for (pump, driven), *duty in zip(units, flows, speeds, strict=True))

    def balances(values: Any) -> Any:
        flows, heads, _ = duties(values)
        return flows / flow - 1 if in_series else np.append((heads[1:] - heads[0]) / head, flows.sum() / flow - 1)

    def surplus(values: Any) -> float:
        heads = duties(values)[1]
        return (heads.sum() if in_series else heads[0]) / head - 1

    scale = flow * head / 300
    found = minimize(
        lambda values: power(values) / scale,
        [0.9] * count + [0.9 if driven else 1.0 for _, driven in units],
        method="SLSQP",
        bounds=[(0.3, 1.5)] * count + [(0.5 if driven else 1.0, 1.0) for _, driven in units],
        constraints=[{"type": "eq", "fun": balances}, {"type": "ineq", "fun": surplus}],
        options={"ftol": 1e-8},
    )
    feasible = np.abs(balances(found.x)).max() < 1e-5 and surplus(found.x) > -1e-5
    return power(found.x) if feasible else np.inf


def epanet_text(
    pumps: Sequence[Parabolic], speeds: Sequence[float], flows: Sequence[float], in_series: bool = False
) -> str:
    """Pumps from a reservoir at zero head to one junction, whose demand takes these flows minute by minute."""
    names = [f"P{position}" for position in range(len(pumps))]
    nodes = ["SOURCE", *(f"N{name}" for name in names[1:] if in_series), "HEADER"]
    ends = list(itertools.pairwise(nodes)) if in_series else [nodes] * len(pumps)
    lines = ["[JUNCTIONS]", *(f"{node} 0 0" for node in nodes[1:-1]), "HEADER 0 1 DEMAND", "[RESERVOIRS]", "SOURCE 0"]
    lines += ["[PUMPS]"]
    lines += [f"{name} {a} {b} HEAD H{name} SPEED {x}" for name, (a, b), x in zip(names, ends, speeds, strict=True)]
    lines += ["[ENERGY]", *(f"PUMP {name} EFFIC E{name}" for name in names), "[CURVES]"]
    for name, pump in zip(names, pumps, strict=True):
        grid = np.linspace(0, 1.5 * pump.best_flow, 121)
        lines += [f"H{name} {each} {pump.head(each)}" for each in grid]
        lines += [f"E{name} {each} {100 * pump.efficiency(each)}" for each in grid]
    lines += ["[PATTERNS]"]
    lines += ["DEMAND " + " ".join(f"{each:.4f}" for each in flows[at : at + 20]) for at in range(0, len(flows), 20)]
    minutes = len(flows) - 1
    lines += ["[TIMES]", f"DURATION {minutes // 60}:{minutes % 60:02}"]
    lines += [f"{each} TIMESTEP 0:01" for each in ("HYDRAULIC", "PATTERN", "REPORT")]
    return "\n".join([*lines, "[OPTIONS]", "UNITS CMH", "[REPORT]", "STATUS NO", "MESSAGES NO", "[END]", ""])


@contextmanager
def epanet(text: str) -> Iterator[ENepanet]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / name for name in ("station.inp", "station.rpt", "station.bin")]
        paths[0].write_text(text)
        toolkit = ENepanet(version=2.2)
        toolkit.ENopen(*map(str, paths))
        try:
            yield toolkit
        finally:
            toolkit.ENclose()


def epanet_duty(
    pumps: Sequence[Parabolic], speeds: Sequence[float], flow: float, in_series: bool = False
) -> tuple[float, list[float]]:
    """The header's head, and each pump's shaft power in kW."""
    head_code, power_code = 10, 13
    with epanet(epanet_text(pumps, speeds, [flow], in_series)) as toolkit:
        toolkit.ENopenH()
        toolkit.ENinitH(0)
        toolkit.ENrunH()
        head = toolkit.ENgetnodevalue(toolkit.ENgetnodeindex("HEADER"), head_code)
        powers = [toolkit.ENgetlinkvalue(link + 1, power_code) for link in range(len(pumps))]
        toolkit.ENcloseH()
    return head, powers


def station_document(pumps: Sequence[Parabolic], **blocks: Any) -> dict[str, Any]:
    """An audit of one unit for each pump, named P0, P1 and so on, with no demand or scenarios yet."""
    names = [f"P{position}" for position in range(len(pumps))]
    equipment = {
        "motor": {"efficiency_pct": 100 * MOTOR_EFFICIENCY},
        "drive": {"efficiency_pct": 100 * DRIVE_EFFICIENCY},
    }
    return {
        "format": "pumpaudit/1",
        "name": "Example station",
        "fluid": {"density_kg_m3": 1000},
        "pumps": {name: pump.block() for name, pump in zip(names, pumps, strict=True)},
        "station": {"units": [{"name": name, "pump": name, **equipment} for name in names]},
        "tariff": {"price_per_kwh": 0.1},
    } | blocks


def unlike_pumps(count: int, seed: int) -> list[Parabolic]:
    random = np.random.default_rng(seed)
    shut_offs, flows = random.uniform(62, 78, count), random.uniform(200, 900, count)
    heads, efficiencies = shut_offs * random.uniform(0.74, 0.84, count), random.uniform(0.72, 0.87, count)
    return [Parabolic(*map(float, values)) for values in zip(shut_offs, flows, heads, efficiencies, strict=True)]
