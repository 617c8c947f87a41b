"""20 clients submit 500 audits to a server on PostgreSQL and Redis, with one worker and then with two.

    python -m benchmarks.load [--audits N] [--clients N]

It starts its own server, workers, database and Redis on loopback, and stops them. It exits 1 if a run is lost or a
request gets a 5xx. The peer is the same audit computed in a plain loop.
"""

import argparse
import multiprocessing
import os
import statistics
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import requests

from intake.document import parse_document
from study.audit import compute_audit
from tests.audits.run_documents import case
from tests.servers import Installation, wait_for
from tests.services import OwnRedis, postgres_database

LONGEST_WAIT_S = 1200
PLAIN_LOOP_AUDITS = 50


@dataclass(frozen=True)
class Outcome:
    done: int
    repeated: int
    server_errors: int
    per_second: float
    median_accept_ms: float


def plain_loop_per_second(document: dict[str, Any]) -> float:
    def compute() -> None:
        compute_audit(parse_document(document), lambda name: b"", lambda share: None)

    compute()
    started = time.perf_counter()
    for _ in range(PLAIN_LOOP_AUDITS):
        compute()
    return PLAIN_LOOP_AUDITS / (time.perf_counter() - started)


def measure(site: Installation, document: dict[str, Any], audits: int, clients: int) -> Outcome:
    api, runs_url = site.api("load"), f"{site.url}/api/v1/runs/"
    statuses: list[int] = []

    def submit(number: int) -> float:
        response = requests.post(
            runs_url, json=document | {"name": f"Audit {number}"}, headers=api.headers, timeout=120
        )
        statuses.append(response.status_code)
        return response.elapsed.total_seconds()

    def listed(**query: Any) -> Any:
        response = api.get(runs_url, params=query, timeout=120)
        statuses.append(response.status_code)
        return response.json()

    def all_finished() -> bool:
        time.sleep(0.4)
        return not any(listed(status=status, page_size=1)["count"] for status in ("queued", "running"))

    started = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        waits = list(pool.map(submit, range(audits)))
    wait_for(all_finished, "the queue to empty", LONGEST_WAIT_S)
    seconds = time.perf_counter() - started
    endings = Counter(line["run"] for line in site.log_lines() if line["message"] == "run finished")
    return Outcome(
        done=listed(status="done", page_size=1)["count"],
        repeated=sum(count > 1 for count in endings.values()),
        server_errors=sum(status >= 500 for status in statuses),
        per_second=audits / seconds,
        median_accept_ms=1000 * statistics.median(waits),
    )


def measure_with(workers: int, document: dict[str, Any], audits: int, clients: int) -> Outcome:
    with tempfile.TemporaryDirectory() as folder, postgres_database() as database, OwnRedis() as redis:
        settings = {"DATABASE_URL": database, "REDIS_URL": redis.url, "PUMPAUDIT_LOG_LEVEL": "info"}
        with Installation(Path(folder), **settings) as site:
            site.serve("--no-worker")
            for _ in range(workers):
                site.start("worker")
            wait_for(lambda: site.log.read_text().count("worker started") == 2 * workers, "the workers")
            return measure(site, document, audits, clients)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--audits", type=int, default=500)
    parser.add_argument("--clients", type=int, default=20)
    args, document = parser.parse_args(), case("single_sarbu_borza")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As a worker has it. It takes effect in a new process.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        peer = pool.submit(plain_loop_per_second, document).result()
    print(f"Plain loop: {peer:.1f} audits/s\n")
    print("| workers | done | finished twice | 5xx | audits/s | against the plain loop | median time to accept |")
    print("|---|---|---|---|---|---|---|")
    is_sound = True
    for workers in (1, 2):
        outcome = measure_with(workers, document, args.audits, args.clients)
        print(
            f"| {workers} | {outcome.done} of {args.audits} | {outcome.repeated} | {outcome.server_errors} "
            f"| {outcome.per_second:.1f} | {outcome.per_second / peer:.2f}× | {outcome.median_accept_ms:.0f} ms |",
            flush=True,
        )
        is_sound &= outcome.done == args.audits and not outcome.repeated and not outcome.server_errors
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
