"""Time and memory for an audit from ten years of minutes, reading the CSV included: `python -m benchmarks.long_log`."""

import resource
import time

import numpy as np

from intake.document import parse_document
from study.audit import compute_audit
from tests.made_up_logs import MadeUpLog

_BLOCK_ROWS, _BLOCKS = 52_560, 100


def _csv(log: MadeUpLog, headers: list[str]) -> bytes:
    """The made-up readings, repeated under new time stamps."""
    rows = [",".join(f"{each:.3g}" for each in row) for row in zip(*map(log.columns.get, headers), strict=True)]
    blocks = [",".join(["Time", *headers]).encode()]
    for block in range(_BLOCKS):
        times = np.datetime64("2015-01-01T00:00") + block * _BLOCK_ROWS + np.arange(_BLOCK_ROWS)
        blocks.append("\n".join(map(",".join, zip(times.astype(str).tolist(), rows, strict=True))).encode())
    return b"\n".join(blocks)


def main() -> None:
    log = MadeUpLog(wear=(0.95, 0.85), heads=(1.0, 1.0), static_head=18, level_swing=0, rows=_BLOCK_ROWS, minutes=1)
    data = log.document(scenarios=[{"name": "best", "control": "optimal", "drives": log.names}])
    del data["log"]["suction_level"]
    content = _csv(log, [header for unit in data["log"]["units"].values() for header in unit.values()])
    started = time.process_time()
    result = compute_audit(parse_document(data), lambda name: content)
    seconds, peak_gb = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{result.demand.steps:,} rows, {len(content) / 2**20:.0f} MB: {seconds:.0f} s of CPU, {peak_gb:.1f} GB")
    print("Wear factors:", *(f"{unit.wear_factor:.3f}" for unit in result.unit_calibrations), "for", *log.wear[::-1])


if __name__ == "__main__":
    main()
