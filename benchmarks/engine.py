"""The engine's speed as ratios to EPANET 2.2 and to SLSQP, all measured in this one run.

python -m benchmarks.engine
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.peers import Parabolic, epanet, epanet_text, slsqp_power, station_document, unlike_pumps
from intake.document import parse_document
from modeling.controls import CONTROLS
from modeling.physics import Array
from modeling.simulation.demand import Demand
from modeling.simulation.operation import operate
from modeling.simulation.steady import simulate
from modeling.stations.duty import Need
from modeling.stations.station import Station
from study.builders.station import StationBuilder

STEPS = 525_600
MIXED_THREE = Path(__file__).resolve().parent.parent / "tests" / "cases" / "mixed_three.json"
MIXED_PUMPS = [Parabolic(70, 800, 56, 0.83)] * 2 + [Parabolic(68, 320, 52, 0.76, rise=-0.009375)]
SLSQP_REGIMES = 6
Row = tuple[str, str, str, bool]
"""The work, what was measured, the target, and whether it holds."""


def minute_flows(steps: int, mean: float, seed: int = 1) -> Array:
    """A daily and a yearly wave with noise, so that nearly every step differs."""
    day = np.arange(steps) / 1440
    noise = np.random.default_rng(seed).normal(0, 0.04, steps)
    return mean * (1 + 0.45 * np.sin(2 * np.pi * day) + 0.15 * np.sin(2 * np.pi * day / 365) + noise)


def minute_demand(flows: Array, heads: Array | None = None) -> Demand:
    starts = np.datetime64("2023-01-01T00:00", "s") + np.arange(len(flows)) * np.timedelta64(60, "s")
    return Demand(flows, np.full(len(flows), 1 / 60), heads, starts=starts)


def seconds(work: Callable[[], Any], repeats: int = 3) -> float:
    """The shortest of several runs, which is the one least disturbed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def epanet_seconds(flows: Array) -> float:
    """The hydraulic solution alone; reading the input file is not counted."""
    with epanet(epanet_text(MIXED_PUMPS, [1, 1, 1], flows.tolist())) as toolkit:
        return seconds(toolkit.ENsolveH)


def station_of(document: dict[str, Any], drives: list[str]) -> Station:
    return StationBuilder.of(parse_document(document)).station().operated(drives)


def one_scenario(flows: Array, peer: float) -> Iterator[Row]:
    demand, longer = minute_demand(flows), minute_demand(minute_flows(10 * STEPS, 1100))
    for name, drives in (("throttle", []), ("speed", ["P1", "P2"])):
        station, control = station_of(json.loads(MIXED_THREE.read_text()), drives), CONTROLS[name]

        def energy(given: Demand, station: Station = station, control: Any = control) -> float:
            # A copy, so that no run finds the demand condensed already.
            return simulate(station, control, replace(given)).energy_kwh

        own = seconds(lambda: energy(demand))
        error = abs(energy(demand) / energy(replace(demand, starts=None)) - 1)
        growth = seconds(lambda: energy(longer)) / own
        yield f"{name}: speed against EPANET", f"{peer / own:.0f}× faster", "20×", peer / own >= 20
        yield f"{name}: against every step solved", f"{100 * error:.5f} %", "0.05 %", error <= 5e-4
        yield f"{name}: ten times the steps", f"{growth:.1f}× the time", "12×", growth <= 12


def optimal(peer: float) -> Iterator[Row]:
    pumps, control = unlike_pumps(8, seed=3), CONTROLS["optimal"]
    blocks = {
        "demand": {"regimes": {"flow_m3h": [1], "hours": [1]}},
        "scenarios": [{"name": "-", "control": "optimal"}],
    }
    station = station_of(station_document(pumps, **blocks), [f"P{position}" for position in range(8)])
    flows = minute_flows(STEPS, 0.5 * sum(pump.best_flow for pump in pumps))
    heads = 30 + 15 * (flows / flows.max()) ** 2 + np.random.default_rng(2).uniform(-5, 5, STEPS)
    demand = minute_demand(flows, heads)
    own = seconds(lambda: simulate(station, control, replace(demand)).energy_kwh)
    yield "optimal, eight units: speed against EPANET", f"{peer / own:.1f}× faster", "1×", own <= peer

    sample = np.random.default_rng(4).choice(STEPS, 2000, replace=False)
    need, start = Need(flows[sample], heads[sample]), time.perf_counter()
    expected = [slsqp_power(pumps, [True] * 8, flows[step], heads[step]) for step in sample[:SLSQP_REGIMES]]
    each_peer = (time.perf_counter() - start) / SLSQP_REGIMES
    gain = each_peer / (seconds(lambda: operate(station, control, need).power) / len(sample))
    excess = (operate(station, control, need).power[:SLSQP_REGIMES] / expected - 1).max()
    yield "optimal against SLSQP: worst regime", f"{100 * excess:+.4f} %", "0.2 %", excess <= 2e-3
    yield "optimal against SLSQP: time for a regime", f"{gain:.0f}× faster", "1000×", gain >= 1000


def command(flows: Array) -> tuple[float, float]:
    """The seconds and the peak gigabytes of `pumpaudit run` on a CSV of these flows."""
    with tempfile.TemporaryDirectory() as folder:
        times = np.datetime64("2023-01-01T00:00") + np.arange(len(flows))
        with (Path(folder) / "flows.csv").open("w") as file:
            file.write("Time,Flow (m3/h)\n")
            file.writelines(
                f"{at.replace('T', ' ')},{flow:.2f}\n" for at, flow in zip(times.astype(str), flows, strict=True)
            )
        audit = Path(folder) / "audit.json"
        audit.write_text(json.dumps(json.loads(MIXED_THREE.read_text()) | {"demand": {"file": "flows.csv"}}))
        # A small process in between, since a child's peak memory starts from that of its parent.
        report = "import resource; print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        run = [str(Path(sys.executable).parent / "pumpaudit"), "run", str(audit), "--json"]
        script = f"import subprocess; subprocess.run({run!r}, check=True, stdout=subprocess.DEVNULL); {report}"
        peaks = []
        took = seconds(lambda: peaks.append(int(subprocess.check_output([sys.executable, "-c", script]))), repeats=2)
    return took, max(peaks) / 2**20


def whole_process(flows: Array, peer: float) -> Iterator[Row]:
    own, _ = command(flows)
    yield "pumpaudit run, six scenarios", f"{own / peer:.2f}× EPANET's time", "1.5×", own <= 1.5 * peer
    longer, gigabytes = command(minute_flows(10 * STEPS, 1100))
    yield "pumpaudit run: ten times the steps", f"{longer / own:.1f}× the time", "12×", longer <= 12 * own
    yield "pumpaudit run: memory for those", f"{gigabytes:.2f} GB", "1.5 GB", gigabytes < 1.5


def main() -> int:
    flows = minute_flows(STEPS, 1100)
    peer = epanet_seconds(flows)
    print(f"EPANET 2.2, {STEPS:,} steps of three pumps: {peer:.2f} s on {os.cpu_count()} cores")
    missed = 0
    for rows in (one_scenario(flows, peer), optimal(peer), whole_process(flows, peer)):
        for work, measured, target, holds in rows:
            print(f"{work:46}{measured:24}target {target:9}{'' if holds else 'MISSED'}", flush=True)
            missed += not holds
    return min(missed, 1)


if __name__ == "__main__":
    sys.exit(main())
