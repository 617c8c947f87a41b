"""A station as one audit sees it, beside its truth."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.decisions.evidence import Evidence, gather
from benchmarks.decisions.measures import Measure, priced_measures
from benchmarks.decisions.solver import yearly_energy
from benchmarks.decisions.spoilers import SPOILERS, worn
from benchmarks.decisions.stations import Station


@dataclass(frozen=True)
class Case:
    station: Station
    spoilers: tuple[str, ...]
    yearly_kwh: float
    measures: list[Measure]
    evidence: Evidence

    def write(self, folder: Path) -> None:
        """`audit.json`, its `data.csv` if it has one, and `truth.json`."""
        self.evidence.write(folder)
        truth = {
            "spoilers": self.spoilers,
            "yearly_kwh": self.yearly_kwh,
            "measures": [
                {"npv": each.npv, "payback_years": each.payback_years} | asdict(each) for each in self.measures
            ],
            "station": asdict(self.station),
        }
        (folder / "truth.json").write_text(json.dumps(truth, indent=1))


def case_of(station: Station, spoilers: tuple[str, ...] = ()) -> Case:
    station = worn(station, spoilers)
    measures = priced_measures(station)
    evidence = gather(station, measures, "hourly_means" in spoilers)
    for name, spoiler in SPOILERS.items():
        if name in spoilers:
            spoiler.spoil(evidence, station, station.random(name))
    return Case(station, spoilers, yearly_energy(station.plant, station.flows), measures, evidence)
