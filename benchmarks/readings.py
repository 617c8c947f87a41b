"""What readings cost a real server, on SQLite and on PostgreSQL.

    python -m benchmarks.readings [append] [crowd] [storage] [trickle] [--database sqlite|postgresql]

It starts its own servers and databases on loopback, and stops them. It exits 1 if a target is missed. The peer of each
measure is the same server with a short log, or with the log sent at once.
"""

import argparse
import sqlite3
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import psycopg
import requests

from tests.audits.run_documents import case
from tests.servers import Installation, wait_for
from tests.services import postgres_database

COLUMNS = ("Flow (m3/h)", "Power (kW)")
STATIONS, BATCHES, AUDITORS = 50, 20, 4
Line = tuple[str, str, bool]


def batch(start: int, count: int = 1) -> dict[str, Any]:
    """Minutes of a made-up station with a daily swing and noisy meters."""
    rows, noise = np.arange(start, start + count), np.random.default_rng(start).normal(size=(2, count))
    flow = 600 + 150 * np.sin(rows * 2 * np.pi / 1440) + 10 * noise[0]
    values = flow.round(1).tolist(), (110 + flow / 20 + noise[1]).round(2).tolist()
    times = (np.datetime64("2020-01-01T00:00:00") + 60 * rows).astype(str).tolist()
    return {"time": times, "columns": dict(zip(COLUMNS, values, strict=True))}


def table(count: int) -> bytes:
    rows = batch(0, count)
    lines = map("{},{},{}\n".format, rows["time"], *rows["columns"].values())
    return "".join([f"time,{','.join(COLUMNS)}\n", *lines]).encode()


class Client:
    def __init__(self, site: Installation, name: str = "scada") -> None:
        self.site, self.headers = site, site.api(name).headers
        self.statuses: list[int] = []

    def call(self, method: str, path: str, **options: Any) -> requests.Response:
        url = f"{self.site.url}/api/v1/{path}/"
        response = requests.request(method, url, headers=self.headers, timeout=600, **options)
        self.statuses.append(response.status_code)
        if not response.ok:
            print(response.status_code, path, response.text[:300], file=sys.stderr)
        return response

    def post(self, path: str, **body: Any) -> Any:
        return self.call("POST", path, json=body).json()

    def seconds(self, method: str, path: str, body: Any = None) -> float:
        started = time.perf_counter()
        self.call(method, path, json=body).raise_for_status()
        return time.perf_counter() - started

    def profile(self, **body: Any) -> str:
        body["block"] = body.get("block", {}) | {"flow": COLUMNS[0]}
        return f"demand-profiles/{self.post('demand-profiles', name='Example', **body)['id']}"

    def upload(self, rows: int) -> str:
        return self.call("POST", "uploads", files={"file": (f"{rows}.csv", table(rows))}).json()["name"]

    def run_on(self, path: str) -> Any:
        return self.post("runs", **case() | {"demand": self.call("GET", path).json()["block"]})


def append(api: Client) -> Iterator[Line]:
    other, sizes = Client(api.site, "neighbour"), (10_000, 2_000_000)
    totals = dict(zip(("total_flow", "total_power"), COLUMNS, strict=True))
    logs = {rows: api.post("logs", name="Example", block={"file": api.upload(rows)} | totals)["id"] for rows in sizes}

    def one_row(rows: int, at: int) -> float:
        return api.seconds("POST", f"logs/{logs[rows]}/readings", batch(rows + at))

    firsts = [one_row(rows, 0) for rows in sizes]
    yield "the first batch after an import, at 10,000 and 2,000,000 rows", "{:.1f} s, {:.1f} s".format(*firsts), True
    short, long = map(
        statistics.mean, zip(*([one_row(rows, at) for rows in sizes] for at in range(1, 201)), strict=True)
    )
    figure = f"{long / short:.2f}× ({1000 * long:.0f} ms against {1000 * short:.0f} ms)"
    yield "one row at 2,000,000 rows against 10,000, mean of 200", figure, long <= 2 * short
    with ThreadPoolExecutor(8) as pool:
        sent, waits = [pool.submit(one_row, sizes[1], at) for at in range(201, 281)], []
        while not all(each.done() for each in sent):
            waits.append(other.seconds("POST", "audits", {"name": "Example"}))
    yield "another workspace's longest wait while 8 senders feed that log", f"{max(waits):.1f} s", True
    log = api.call("GET", f"logs/{logs[sizes[1]]}")
    is_whole = log.json()["quality"]["rows"] == sizes[1] + 281
    yield "its totals, when next asked for", f"{log.elapsed.total_seconds():.1f} s", is_whole


def crowd(api: Client) -> Iterator[Line]:
    document = case()
    pumps = {name: api.post("pumps", name=name, block=block)["id"] for name, block in document["pumps"].items()}
    units = [unit | {"pump": pumps[unit["pump"]]} for unit in document["station"]["units"]]
    parts = {
        "station": api.post("stations", name="Example", block=document["station"] | {"units": units})["id"],
        "tariff": api.post("tariffs", name="Example", block=document["tariff"])["id"],
        "scenarios": document["scenarios"],
    }
    paths = [api.profile(readings=batch(0, 1500)) for _ in range(STATIONS)]
    audits = [api.post("audits", name="Example", demand=path.split("/")[1], **parts)["id"] for path in paths]

    def feed(path: str) -> list[str]:
        sent = [batch(1500 + 5 * at, 5) for at in range(BATCHES)]
        for each in sent:
            api.post(f"{path}/readings", **each)
        rows = (zip(each["time"], *each["columns"].values(), strict=True) for each in [batch(0, 1500), *sent])
        return [",".join(map(str, row)) for some in rows for row in some]

    def audit(number: int) -> None:
        while not all(each.done() for each in feeds):
            number += AUDITORS
            api.post(f"audits/{audits[number % STATIONS]}/runs")
            api.run_on(paths[(number + 1) % STATIONS])
            api.call("DELETE", f"runs/{api.run_on(paths[number % STATIONS]).get('id')}")

    with ThreadPoolExecutor(STATIONS + AUDITORS) as pool:
        feeds = [pool.submit(feed, path) for path in paths]
        list(pool.map(audit, range(AUDITORS)))
    stored = [api.call("GET", f"{path}/readings").text.splitlines()[1:] for path in paths]
    lost = sum(len(set(sent.result()) ^ set(rows)) for sent, rows in zip(feeds, stored, strict=True))

    def runs(**query: str) -> int:
        return api.call("GET", "runs", params=query | {"page_size": 1}).json()["count"]

    wait_for(lambda: time.sleep(1) or not runs(status="queued") + runs(status="running"), "the runs", 900)
    answers, done, started = Counter(status // 100 for status in api.statuses), runs(status="done"), runs()
    figure = f"{answers[5]} 5xx, {answers[4]} refused, {lost} rows lost, {done} of {started} runs done"
    is_sound = not (answers[5] or answers[4] or lost) and done == started
    yield f"{STATIONS} stations send {BATCHES} batches each at once while audits start", figure, is_sound


def stored_bytes(site: Installation) -> int:
    """Every table and index once packed, but for the runs themselves, which hold the results."""
    if address := site.environment["DATABASE_URL"]:
        with psycopg.connect(address, autocommit=True) as database:
            database.execute("VACUUM FULL")
            tables = "FROM pg_stat_user_tables WHERE relname <> 'audits_run'"
            return int(next(database.execute(f"SELECT sum(pg_total_relation_size(relid)) {tables}"))[0])
    with closing(sqlite3.connect(site.folder / "data" / "pumpaudit.sqlite3", timeout=60)) as database:
        database.execute("VACUUM")
        pages = "FROM dbstat JOIN sqlite_master USING (name) WHERE tbl_name <> 'audits_run'"
        return next(database.execute(f"SELECT sum(pgsize) {pages}"))[0]


def storage(api: Client) -> Iterator[Line]:
    for rows in (10_000, 200_000):
        empty = stored_bytes(api.site)
        path = api.profile(block={"file": api.upload(rows)})
        imported = stored_bytes(api.site) - empty
        for at in range(100):
            api.post(f"{path}/readings", **batch(rows + at))
            api.call("POST", f"runs/{api.run_on(path)['id']}/cancel")
        used, size = stored_bytes(api.site) - empty, len(api.call("GET", f"{path}/readings").content)
        figure = f"{used / size:.2f}× its CSV, {used / imported:.2f}× its import"
        yield f"storage after 100 rounds of an append and a run, {rows:,} rows", figure, used < 2 * size


def trickle(api: Client) -> Iterator[Line]:
    rows, used, paths = 20_000, [stored_bytes(api.site)], []
    for singly in (1, 3000):
        paths.append(api.profile(readings=batch(0, rows - singly)))
        for at in range(rows - singly, rows):
            api.post(f"{paths[-1]}/readings", **batch(at))
        used.append(stored_bytes(api.site))
    timed = ([api.seconds("GET", f"{path}/readings") for path in paths] for _ in range(30))
    whole, fed = map(statistics.median, zip(*timed, strict=True))
    space = (used[2] - used[1]) / (used[1] - used[0])
    figure = f"{fed / whole:.2f}× the time to read, {space:.2f}× the space"
    yield "20,000 rows of which 3,000 came singly, against one batch", figure, fed < 2 * whole and space < 2


MEASURES: dict[str, Callable[[Client], Iterator[Line]]] = {
    each.__name__: each for each in (append, crowd, storage, trickle)
}


@contextmanager
def server(database: str, with_worker: bool) -> Iterator[Installation]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        address = stack.enter_context(postgres_database()) if database == "postgresql" else ""
        site = stack.enter_context(Installation(folder, DATABASE_URL=address))
        site.serve(*([] if with_worker else ["--no-worker"]))
        yield site
        for line in site.log_lines():
            if line["level"].lower() == "error":
                print(line, file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measures", nargs="*", default=list(MEASURES), metavar="|".join(MEASURES))
    parser.add_argument("--database", choices=["sqlite", "postgresql"])
    args, all_met = parser.parse_args(), True
    print("| database | measure | figure |\n|---|---|---|")
    for database in [args.database] if args.database else ["sqlite", "postgresql"]:
        for name in args.measures:
            with server(database, with_worker=name == "crowd") as site:
                for label, figure, is_met in MEASURES[name](Client(site)):
                    print(f"| {database} | {label} | {figure}{'' if is_met else ' (missed)'} |", flush=True)
                    all_met &= is_met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
