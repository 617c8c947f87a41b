"""Documents for tests of runs."""

import json

from tests.needs import ROOT


def case(name="single_affinity"):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text())
