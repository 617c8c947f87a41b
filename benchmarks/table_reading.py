"""Reading a demand of one-minute steps, against pandas' bare parse of the same CSV.

Run `python -m benchmarks.table_reading`. Times are processor times, and ratios are taken within the one run.
"""

import io
import time
import tracemalloc

import numpy as np
import pandas as pd

from intake.demand_file import load_demand_file
from intake.document.files import DemandFile
from modeling.physics import WATER_DENSITY_KG_M3

STAMPS = {"ISO": "%Y-%m-%d %H:%M", "day-first": "%d/%m/%Y %H:%M"}


def minutes_csv(days: int, stamp: str) -> bytes:
    day_form = stamp.split()[0]
    rest = [f" {minute // 60:02}:{minute % 60:02},{600 + 300 * np.sin(minute / 229):.2f}\n" for minute in range(1440)]
    dates = (format(day, day_form) for day in pd.date_range("2015-01-01", periods=days))
    return ("time,flow (m3/h)\n" + "".join(date + date.join(rest) for date in dates)).encode()


def as_tag_list(content: bytes) -> bytes:
    """The same flows with a second tag between them."""
    rows = (line.split(",") for line in content.decode().splitlines()[1:])
    return ("time,tag,value\n" + "".join(f"{at},FT1 m3/h,{flow}\n{at},LT1 m,2.5\n" for at, flow in rows)).encode()


def with_quality(content: bytes) -> bytes:
    return content.replace(b"\n", b",Good\n").replace(b"Good", b"Quality", 1).replace(b"Good", b"Bad", 100)


def load_seconds(content: bytes) -> float:
    start = time.process_time()
    load_demand_file(DemandFile(file="flows.csv"), content, WATER_DENSITY_KG_M3)
    return time.process_time() - start


def pandas_seconds(content: bytes, stamp: str) -> float:
    start = time.process_time()
    pd.to_datetime(pd.read_csv(io.BytesIO(content))["time"], format=stamp)
    return time.process_time() - start


def compare(name: str, content: bytes, stamp: str) -> float:
    ours = min(load_seconds(content) for _ in range(3))
    theirs = min(pandas_seconds(content, stamp) for _ in range(3))
    print(f"one year, {name}: {ours:.2f} s, {ours / theirs:.2f} of pandas' time")
    return ours


def main() -> None:
    year = minutes_csv(365, STAMPS["ISO"])
    compare("with a quality column", with_quality(year), STAMPS["ISO"])
    compare("a list of two tags", as_tag_list(year), STAMPS["ISO"])
    for name, stamp in STAMPS.items():
        ours = compare(f"{name} stamps", minutes_csv(365, stamp), stamp)
    content = minutes_csv(3650, stamp)
    print(f"ten years: {load_seconds(content) / ours:.1f} times one year")
    tracemalloc.start()
    load_seconds(content)
    print(f"ten years: at most {(tracemalloc.get_traced_memory()[1] + len(content)) / 1e6:.0f} MB with the file")


if __name__ == "__main__":
    main()
