"""Pump T with a tank or a well, and the closed forms of its level."""

import csv
import io

import numpy as np

from reporting.schedule_csv import render_schedule
from tests.documents import shaft_t, station_t

FLOW = 100.0
"""What a unit of pump T gives against 40 m, at `POWER` kW."""
POWER = shaft_t(FLOW)


def switch(start, stop, **more):
    return {"start_m": start, "stop_m": stop} | more


def level(**keys):
    return {"control": "level", "levels": {"A": switch(1, 3)}} | keys


def tank_t(flows, scenarios, step_minutes=60, start="2025-03-03T00:00", storage=None, **options):
    """A tank of 100 m², 0 to 4 m, that is filled over its top from 1 m: a running unit gives `FLOW`."""
    data = station_t([1], scenarios, **options)
    given = {"side": "discharge", "area_m2": 100, "max_level_m": 4, "start_level_m": 1, "over_the_top": True}
    data["station"]["storage"] = {key: value for key, value in (given | (storage or {})).items() if value is not None}
    data["demand"] = {"series": {"start": start, "step_minutes": step_minutes, "flow_m3h": list(map(float, flows))}}
    return data


def schedule_of(result, name=None):
    """The columns of a scenario's rows in the schedule's CSV; by default the last scenario's."""
    rows = csv.DictReader(io.StringIO(render_schedule(result).decode()))
    rows = [row for row in rows if row["scenario"] == (name or result.scenarios[-1].name)]
    kinds = {"scenario": str, "start": "datetime64[s]"}
    return {key: np.array([row[key] for row in rows], dtype=kinds.get(key, float)) for key in rows[0]}


def runs_of(schedule, unit):
    """When a unit starts, and when it stops, in minutes."""
    begins = np.cumsum(schedule["minutes"]) - schedule["minutes"]
    edges = begins[np.diff(schedule[f"speed {unit}"] > 0, prepend=False)]
    return edges[::2], edges[1::2]
