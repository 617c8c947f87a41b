"""A sheet's unit into blocks of the audit document. What cannot go there is left out and queried."""

import datetime
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from intake.document.base import Spec
from intake.document.motors import MotorSpec
from intake.document.pumps import PumpSpec
from intake.document.station import UnitSpec
from intake.document.trains import CableSpec, TrainKeys
from intake.document.unit_readings import UnitReadingsSpec
from modeling.messages import InputError, Message, Problem, message
from stations.surveys.fields import DRAWDOWN, ENTRIES, GAUGES, MOTOR, OF_READING, PUMP, RUNNING, TRAIN, WELL, Entry
from study.builders.trains import built_cable

ENTRY_AT = {entry.path: entry for entry in ENTRIES.values() if entry.path}


@dataclass(frozen=True)
class Query:
    """About the field `key`, of the reading at `position` if it is a reading's. A `missing` value is no mistake."""

    key: str
    text: Message
    position: int | None = None
    missing: bool = False


def _nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Values by their paths, as the block that the first step of those names."""
    block: dict[str, Any] = {}
    for path, value in values.items():
        *parents, key = path.split(".")[1:]
        (block.setdefault(parents[0], {}) if parents else block)[key] = value
    return block


@dataclass(eq=False)
class UnitBlocks:
    """`in_station` is the station's unit of the same name, as its stored block. Reading a block adds to `queries`."""

    unit: Mapping[str, Any]
    date: datetime.date
    in_station: Mapping[str, Any] | None = None
    queries: list[Query] = field(default_factory=list)

    @cached_property
    def nameplate(self) -> dict[str, Any] | None:
        """The entry under `pumps`."""
        values = self._values(PUMP, self.unit)
        if lacking := [key for key in ("rated_flow", "rated_head") if key not in self.unit]:
            self.queries += [Query(key, message("Needed to work out a reading."), missing=True) for key in lacking]
            return None
        return self._checked(PumpSpec, "pump", _nested(values), "rated_head")

    @cached_property
    def motor(self) -> dict[str, Any] | None:
        """By the plate as typed, or else the station's."""
        stored = (self.in_station or {}).get("motor")
        if not (typed := _nested(self._values(MOTOR, self.unit))):
            return stored
        if stored and "by_load" in stored:
            typed["by_load"] = stored["by_load"]
        return self._checked(MotorSpec, "motor", typed, "motor_efficiency_pct")

    @cached_property
    def _train(self) -> dict[str, Any]:
        train = self._checked(TrainKeys, "train", _nested(self._values(TRAIN, self.unit)), "belt") or {}
        try:
            if "cable" in train:
                built_cable(CableSpec.parse(train["cable"]), None, MotorSpec.parse(self.motor) if self.motor else None)
        except InputError as error:
            self.queries.append(Query("cable_length", error.problems[0].message))
            del train["cable"]
        return train

    def with_plates(self, block: Mapping[str, Any]) -> dict[str, Any]:
        """A unit's block with this motor, belt and cable. A belt takes the place of a transmission's efficiency."""
        has_belt = self._train.get("belt", "none") != "none"
        kept = {key: value for key, value in block.items() if not (has_belt and key == "transmission_pct")}
        return kept | self._train | ({"motor": self.motor} if self.motor else {})

    @cached_property
    def running_hours(self) -> float | None:
        hours = {"running_hours": self.unit.get(RUNNING[0].key)}
        checked = self._checked(UnitSpec, "", {"name": "-", "pump": "-", **hours}, "running_hours") or {}
        return checked.get("running_hours", (self.in_station or {}).get("running_hours"))

    @cached_property
    def series(self) -> dict[str, Any] | None:
        """One series of the unit's `tests`, with a place for each reading up to the last that has a value."""
        rows = [self._values(OF_READING.values(), reading) for reading in self.unit.get("readings", [])]
        setup = self._values((*GAUGES, *WELL), self.unit)
        while True:
            while rows and not rows[-1]:
                rows.pop()
            if not rows:
                return None
            try:
                series = UnitReadingsSpec.parse(self._series(rows, setup))
            except InputError as error:
                if not any([self._leave_out(problem, rows, setup) for problem in error.problems]):  # noqa: C419
                    raise
            else:
                self._query_drawdown(rows, setup)
                return series.as_data() if series.count else None

    def _series(self, rows: list[dict[str, Any]], setup: Mapping[str, Any]) -> dict[str, Any]:
        paths = {path for row in rows for path in row}
        has_well = sum(entry.path in setup for entry in WELL) == 1 and any(entry.path in paths for entry in DRAWDOWN)
        if has_well:
            paths |= {entry.path for entry in DRAWDOWN if entry.key != "rise"}
        lists = {path: [row.get(path) for row in rows] for path in ENTRY_AT if path in paths}
        series = _nested({**setup, **lists}) | {"date": self.date.isoformat()}
        if not has_well:
            series.pop("drawdown", None)
        if self.unit.get("supply") == "drive":
            series["drive"] = (self.in_station or {}).get("drive", {})
        return series | ({"notes": notes} if (notes := self.unit.get("notes")) else {})

    def _leave_out(self, problem: Problem, rows: list[dict[str, Any]], setup: dict[str, Any]) -> bool:
        path, position = re.findall(r"^(.*?)(?:\[(\d+)\])?$", f"tests.{problem.field}")[0]
        if (rows[int(position)] if position else setup).pop(path, None) is None:
            return False
        self._query(ENTRY_AT[path], problem, int(position) if position else None)
        return True

    def _query_drawdown(self, rows: list[dict[str, Any]], setup: Mapping[str, Any]) -> None:
        timed = {at: row for at, row in enumerate(rows) if any(entry.path in row for entry in DRAWDOWN)}
        if timed and sum(entry.path in setup for entry in WELL) != 1:
            self.queries.append(Query("well_diameter", message("Give either the well's diameter or its area.")))
        for position, row in timed.items():
            needed = ["fall", "fall_seconds", *([] if row.get(ENTRIES["rise"].path) == 0 else ["rise_seconds"])]
            text = message("Needed for the flow by drawdown.")
            lacking = (key for key in needed if key not in self.unit["readings"][position])
            self.queries += [Query(key, text, position, missing=True) for key in lacking]

    def _values(self, entries: Iterable[Entry], typed: Mapping[str, Any]) -> dict[str, Any]:
        """By path, in the document's units."""
        read_in = self.unit.get("read_in", {})
        return {
            entry.path: float(f"{typed[entry.key] * entry.unit_in(read_in)[1]:.10g}")
            if entry.measure
            else typed[entry.key]
            for entry in entries
            if entry.key in typed
        }

    def _checked(self, spec: type[Spec], name: str, block: dict[str, Any], fallback: str) -> dict[str, Any] | None:
        try:
            return spec.parse(block).as_data()
        except InputError as error:
            self.query_problems(name, error.problems, fallback)
            return None

    def query_problems(self, block: str, problems: Iterable[Problem], fallback: str) -> None:
        """Each on the field that its path names inside `block`, or else on `fallback`."""
        for problem in problems:
            entry = ENTRY_AT.get(f"{block}.{problem.field}".lstrip("."))
            if entry and entry.key == "motor_efficiency_pct" and problem.code == "required":
                text = message("Give the efficiency, the class, or all of power, voltage, current and cos φ.")
                self.queries.append(Query(entry.key, text, missing=True))
            elif entry:
                self._query(entry, problem)
            else:
                self.queries.append(Query(fallback, problem.message))

    def _query(self, entry: Entry, problem: Problem, position: int | None = None) -> None:
        # The document's own limits are in its units, which need not be those that were typed.
        is_converted = entry.unit_in(self.unit.get("read_in", {}))[1] != 1 and "value" in problem.message.values
        text = message("This cannot be true. Check the number and its unit.") if is_converted else problem.message
        self.queries.append(Query(entry.key, text, position, problem.code == "required"))

    def surveyed(self, block: Mapping[str, Any]) -> dict[str, Any]:
        """A unit's block with these readings after its own `tests`, and with these running hours."""
        added: dict[str, Any] = {} if self.running_hours is None else {"running_hours": self.running_hours}
        if series := self.series:
            own = block.get("tests") or []
            if self.motor and self.motor != block.get("motor"):
                series = series | {"motor": self.motor}
            added["tests"] = [*(own if isinstance(own, list) else [own]), series]
        return {**block, **added}
