"""The judged time of runs against their real time: `python -m benchmarks.run_cost`.

The peer is the engine itself. It exits 1 if a run that is judged short takes over three times the limit of a short run.
"""

import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import yaml

from audits.jobs.cost import LONG_RUN_S, Work, estimated_seconds
from benchmarks import schedule_cases
from intake.document import parse_document
from study.audit import compute_audit
from tests.audits.run_documents import unlike_units
from tests.needs import ROOT


def _minutes(rows: int) -> bytes:
    times = (np.datetime64("2020-01-01T00:00") + np.arange(rows)).astype(str).tolist()
    flows = np.random.default_rng(0).uniform(300, 1800, rows).round(1).tolist()
    return "\n".join(["time,flow (m3/h)", *(f"{at},{flow}" for at, flow in zip(times, flows, strict=True))]).encode()


def _with_storage() -> Iterator[tuple[str, dict[str, Any], dict[str, bytes]]]:
    timers = {"rules": {"min_run_minutes": 120, "min_rest_minutes": 60}}
    for control, units, drives, days, more, charge in [
        ("schedule", 3, False, 365, {}, 0),
        ("schedule", 6, True, 120, {}, 0),
        ("schedule", 3, False, 60, timers, 0),
        ("schedule", 3, False, 60, {}, 10),
        ("best-levels", 2, False, 30, {}, 0),
    ]:
        document = schedule_cases.unlike_units(units, drives)
        document["scenarios"][1] |= {"control": control} | more
        document["tariff"]["demand_charge_per_kw_month"] = charge
        files = schedule_cases.series_files("2024-01-01T00:00", 30, *schedule_cases.made_up_series(days, 200 * units))
        extras = ", drives" * drives + ", least runs" * bool(more) + ", a demand charge" * bool(charge)
        yield f"a tank, {units} units, {control}, {days} days{extras}", document, files


def _runs() -> Iterator[tuple[str, dict[str, Any], dict[str, bytes]]]:
    yield from _with_storage()
    for path in sorted((ROOT / "examples").glob("*.yaml")):
        document = {key: block for key, block in yaml.safe_load(path.read_text()).items() if key != "retrofit"}
        names = parse_document(document).file_names().values()
        yield path.stem, document, {name: (path.parent / name).read_bytes() for name in names}
    for control, units, scenarios, regimes in [
        ("speed", 16, 32, 2000),
        ("optimal", 3, 8, 100),
        ("optimal", 8, 4, 2000),
        ("optimal", 12, 2, 2000),
        ("optimal", 16, 2, 10),
        ("optimal", 16, 2, 2000),
    ]:
        name = f"{units} unlike units, {scenarios} × {control}, {regimes} regimes"
        yield name, unlike_units(units, scenarios, regimes, control), {}
    yield "two million rows", unlike_units(3, 2, 1) | {"demand": {"file": "a"}}, {"a": _minutes(2_000_000)}


def main() -> int:
    compute_audit(parse_document(unlike_units(2, 2, 10)))
    print("| run | judged, s | real, s of CPU | real against judged |\n|---|---|---|---|")
    is_sound = True
    for name, data, files in _runs():
        document = parse_document(data)
        judged = estimated_seconds(Work(document, sum(map(len, files.values()))))
        started = time.process_time()
        compute_audit(document, files.__getitem__)
        real = time.process_time() - started
        print(f"| {name} | {judged:.1f} | {real:.1f} | {real / judged:.1f}× |", flush=True)
        is_sound &= judged > LONG_RUN_S or real < 3 * LONG_RUN_S
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
