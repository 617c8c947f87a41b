"""`pumpaudit run` on a station with a tank, as a whole process, against the EPANET pass of `benchmarks.engine`.

python -m benchmarks.storage_speed [level] [schedule] [drives] [eight]

Times are CPU seconds, so other work on the machine disturbs them little.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.engine import MIXED_PUMPS, STEPS, Row, minute_flows
from benchmarks.peers import epanet, epanet_text
from benchmarks.schedule_cases import (
    SIMPLE_UNITS,
    Document,
    floats,
    made_up_series,
    series_files,
    simple_network,
    unlike_units,
)

FLOATS = {"P1": (4.5, 6.5), "P2": (3.0, 5.5), "P3": (1.5, 4.5)}
# A small process in between, since a child's peak memory starts from that of its parent.
_MEASURE = """
import resource, subprocess, sys
code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(code, used.ru_utime + used.ru_stime, used.ru_maxrss / 2**20)
"""


def half_hours(years: int, mean_flow: float) -> dict[str, bytes]:
    return series_files("2011-01-01T00:00", 30, *made_up_series(365 * years, mean_flow))


def three_units(kind: str) -> Document:
    """The Simple network's station under floats, and a schedule beside them, so that its range is timed too."""
    document = simple_network(drives=kind == "drives")
    return document | {"scenarios": [floats(FLOATS), *document["scenarios"] * (kind != "level")]}


def command(document: Document, files: dict[str, bytes], is_refused: bool = False) -> tuple[float, float]:
    """The CPU seconds and the peak gigabytes of `pumpaudit run`."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in (files | {"audit.json": json.dumps(document).encode()}).items():
            (Path(folder) / name).write_bytes(content)
        run = [str(Path(sys.executable).parent / "pumpaudit"), "run", f"{folder}/audit.json", "--json"]
        code, seconds, gigabytes = map(float, subprocess.check_output([sys.executable, "-c", _MEASURE, *run]).split())
    if bool(code) != is_refused:
        raise RuntimeError(f"pumpaudit run ended with code {code:.0f}")
    return seconds, gigabytes


def epanet_seconds() -> float:
    """The CPU time of the hydraulic solution alone; the shorter of two runs."""
    with epanet(epanet_text(MIXED_PUMPS, [1, 1, 1], minute_flows(STEPS, 1100).tolist())) as toolkit:
        times = [time.process_time()]
        for _ in range(2):
            toolkit.ENsolveH()
            times.append(time.process_time())
    return float(np.diff(times).min())


def years(kind: str, target: float, peer: float) -> Iterator[Row]:
    own, _ = command(three_units(kind), half_hours(1, 500))
    name = f"{kind}, {len(SIMPLE_UNITS)} units"
    yield f"{name}: a year", f"{own:.1f} s, {own / peer:.2f}× EPANET", f"{target:g}×", own <= target * peer
    longer, gigabytes = command(three_units(kind), half_hours(10, 500))
    yield f"{name}: ten years", f"{longer / own:.1f}× the time", "12×", longer <= 12 * own
    yield f"{name}: memory for those", f"{gigabytes:.2f} GB", "1.5 GB", gigabytes < 1.5


def eight(peer: float) -> Iterator[Row]:
    files = half_hours(1, 2000)
    for drives in (False, True):
        own, gigabytes = command(unlike_units(8, drives), files)
        work = f"eight unlike units{' with drives' * drives}: a year"
        yield work, f"{own:.1f} s, {own / peer:.1f}×, {gigabytes:.2f} GB", "1.5 GB", gigabytes < 1.5
    own, _ = command(unlike_units(9, drives=False), files, is_refused=True)
    yield "nine unlike units: the refusal", f"{own:.1f} s, {own / peer:.2f}× EPANET", "0.5×", own <= 0.5 * peer


def main(wanted: list[str]) -> int:
    peer = epanet_seconds()
    print(f"EPANET 2.2, {STEPS:,} steps of three pumps: {peer:.2f} s")
    parts = {kind: years(kind, target, peer) for kind, target in (("level", 0.5), ("schedule", 1.5), ("drives", 5))}
    parts["eight"] = eight(peer)
    missed = 0
    for name in wanted or parts:
        for work, measured, target, holds in parts[name]:
            print(f"{work:42}{measured:26}target {target:9}{'' if holds else 'MISSED'}", flush=True)
            missed += not holds
    return min(missed, 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
