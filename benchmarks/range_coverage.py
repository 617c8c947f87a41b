"""How often the range holds the true saving: `python -m benchmarks.range_coverage [STATIONS]`.

The truth is an exact audit of a made-up station. The range comes from an audit of the same station as an engineer would
know it: each curve, the static head and the flow off by a draw from the default tolerances, the curve's points misread
a little, and the speed model unknown or known only from noisy tests.
"""

import copy
import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.made_up_audits import RATED_RPM, Data, made_up_audit, made_up_pump
from intake.document import parse_document
from intake.document.uncertainty import UncertaintySpec
from modeling.pumps.pump import Pump
from study.audit import no_files
from study.ranges import Ranges
from study.study import Study
from study.summaries.scenario import summarise_scenario

_READING_ERROR = 0.002
_TEST_ERRORS = {"flow_m3h": 0.0075, "head_m": 0.0075, "shaft_power_kw": 0.01}
AFFINITY, PUBLISHED = -1.0, 0.5


def _names(audit: Data) -> list[str]:
    return [unit["name"] for unit in audit["station"]["units"]]


def drives(audit: Data) -> Data:
    return {"control": "speed", "drives": _names(audit)}


def one_drive(audit: Data) -> Data:
    return {"control": "optimal", "drives": ["P1"]}


def cycling(audit: Data) -> Data:
    return {"control": "cycle"}


def trim(audit: Data) -> Data:
    return {"control": "optimal", "changes": {name: {"impeller_diameter_pct": 97.5} for name in _names(audit)}}


def new_pump(audit: Data) -> Data:
    audit["pumps"]["new"] = made_up_pump(800, 55, 88)
    return {"control": "optimal", "changes": {"P1": {"pump": "new"}}}


@dataclass(frozen=True)
class Experiment:
    """The true pumps follow `pospelov-3`, with γ drawn evenly between `gammas`; γ = −1 is the affinity laws."""

    scenario: Callable[[Data], Data]
    gammas: tuple[float, float] = (AFFINITY, PUBLISHED)
    tests: int = 0
    regimes: int = 8


EXPERIMENTS = {
    "On and off": Experiment(cycling),
    "Trim": Experiment(trim),
    "New pump": Experiment(new_pump),
    "New pump, 500 regimes": Experiment(new_pump, regimes=500),
    "Drives, no tests, truly affinity": Experiment(drives, (AFFINITY, AFFINITY)),
    "Drives, no tests, truly as published": Experiment(drives, (PUBLISHED, PUBLISHED)),
    "Drives, no tests": Experiment(drives),
    "Drives, 3 test points": Experiment(drives, tests=3),
    "Drives, 12 test points": Experiment(drives, tests=12),
    "One drive, optimal, 12 test points": Experiment(one_drive, tests=12),
}


def coverage(experiment: Experiment, stations: int, seed: int = 0) -> tuple[float, float]:
    """The share of ranges that hold the truth, and their median width as a share of the baseline's energy."""
    held, widths = np.transpose([_trial(experiment, np.random.default_rng([seed, each])) for each in range(stations)])
    return float(held.mean()), float(np.median(widths))


def _trial(experiment: Experiment, generator: np.random.Generator) -> tuple[bool, float]:
    units = int(generator.integers(1, 4))
    truth = made_up_audit(generator, units, min(units, 2), experiment.regimes)
    truth["scenarios"].append({"name": "measure", **experiment.scenario(truth)})
    known = _as_known(copy.deepcopy(truth), generator)
    gamma = float(generator.uniform(*experiment.gammas))
    for pump in truth["pumps"].values():
        pump["speed_model"] = {"name": "pospelov-3", "gamma": gamma}
    study = Study.of(parse_document(truth), no_files)
    if experiment.tests:
        for name, pump in known["pumps"].items():
            tests = noisy_tests(study.builder.pumps[name].pump, experiment.tests, generator)
            pump |= {"tests": tests, "speed_model": {"name": "auto"}}
    saving = study.billing.saving(*map(study.simulate, study.document.scenarios)).energy_kwh
    low, high, energy = saving_range(known)
    return low <= saving <= high, (high - low) / energy


def saving_range(audit: Data) -> tuple[float, float, float]:
    """The second scenario's range and the baseline's energy, without the rest of an audit."""
    study = Study.of(parse_document(audit), no_files)
    baseline, outcome = map(study.simulate, study.document.scenarios)
    spec = study.document.scenarios[1]
    result = Ranges(study, baseline).added_to(summarise_scenario(study, spec, outcome, baseline), spec, outcome)
    return *result.saving_range_kwh, baseline.energy_kwh


def _as_known(audit: Data, generator: np.random.Generator) -> Data:
    tolerances = UncertaintySpec()

    def off(percent: float) -> float:
        return float(generator.normal(1, percent / 196))

    for pump in audit["pumps"].values():
        for key, percent in (("head_m", tolerances.head_pct), ("efficiency_pct", tolerances.efficiency_pct)):
            points = np.array(pump["curve"][key])
            pump["curve"][key] = (points * off(percent) * generator.normal(1, _READING_ERROR, len(points))).tolist()
    system, regimes = audit["station"]["system"], audit["demand"]["regimes"]
    shift = system["static_head_m"] * (off(tolerances.static_head_pct) - 1)
    system["static_head_m"] += shift
    system["point"]["head_m"] += shift
    regimes["flow_m3h"] = (np.array(regimes["flow_m3h"]) * off(tolerances.flow_pct)).tolist()
    return audit


def noisy_tests(pump: Pump, count: int, generator: np.random.Generator) -> Data:
    """Points near the best one, in turn at 70, 80 and 90 % of rated speed and at rated speed."""
    speeds = np.resize([0.7, 0.8, 0.9, 1.0], count)
    flows, heads = pump.moved(pump.curve.best_flow * generator.uniform(0.7, 1.15, count), speeds)
    exact = {"flow_m3h": flows, "head_m": heads, "shaft_power_kw": pump.shaft_power(flows, speeds, 998.2)}
    read = {key: (exact[key] * generator.normal(1, error, count)).tolist() for key, error in _TEST_ERRORS.items()}
    return {"speed_rpm": (RATED_RPM * speeds).tolist(), **read}


def main(stations: int = 150) -> None:
    print(
        f"| Measure ({stations} stations each) | Truth inside | Median width, of the baseline's energy |\n|---|---|---|"
    )
    for seed, (name, experiment) in enumerate(EXPERIMENTS.items()):
        held, width = coverage(experiment, stations, seed)
        print(f"| {name} | {100 * held:.0f} % | {100 * width:.1f} % |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
