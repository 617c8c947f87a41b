"""Documents for tests of runs."""

import json

from tests.needs import ROOT

FLOWS = b"time,flow (m3/h)\n" + b"".join(b"2024-01-01 %02d:00,500\n" % hour for hour in range(24))


def case(name="single_affinity"):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text())


def slow_audit(search=False):
    """An audit that takes seconds, so that a test can interrupt it: many unlike units, dispatched many times."""
    document = case("mixed_three")
    models = document["station"]["units"]
    units = [models[n % 3] | {"name": f"P{n}", "motor": {"efficiency_pct": 90 + n / 2}} for n in range(8)]
    names = [unit["name"] for unit in units]
    document["station"]["units"] = units
    document["demand"] = {"regimes": {"flow_m3h": list(range(200, 2000, 18)), "hours": [80] * 100}}
    document["scenarios"] = [{"name": f"{n} drives", "control": "optimal", "drives": names[:n]} for n in (4, 8)]
    if search:
        document["retrofit"] = {"drive": {"per_kw": 100}, "trim": {"fixed": 2000}}
    return document


def unlike_units(count, scenarios, regimes, control="optimal"):
    document = case("mixed_three")
    models = document["station"]["units"]
    units = [models[n % 3] | {"name": f"P{n}", "motor": {"efficiency_pct": 90 + n / 2}} for n in range(count)]
    document["station"]["units"] = units
    flows = [200 + 1800 * n / regimes for n in range(regimes)]
    document["demand"] = {"regimes": {"flow_m3h": flows, "hours": [8000 / regimes] * regimes}}
    scenario = {"control": control, "drives": [unit["name"] for unit in units]}
    document["scenarios"] = [scenario | {"name": f"Lower by {n}", "head_reduction_m": n / 10} for n in range(scenarios)]
    return document
