"""The columns of a log that describe the same machines, so that each can be held against the others."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modeling.logs.records import StationLog, UnitLog
from modeling.logs.robust import MIN_ROWS, relative_spread
from modeling.physics import Array, Mask
from modeling.stations.station import Station, Unit

Tag = tuple[str | None, str]
"""A column: the unit's name, or None for the station, and the name of the field in its record."""
TOTAL_FLOW: Tag = (None, "total_flow_m3h")
TOTAL_POWER: Tag = (None, "total_power_kw")
HEAD: Tag = (None, "head_m")
_MOST_ROWS = 5000  # enough to judge a scatter by


def column(log: StationLog, tag: Tag | None) -> Array | None:
    """The readings of a column; None if it is not logged."""
    if tag is None:
        return None
    values: Array | None = getattr(log if tag[0] is None else log.units.get(tag[0], UnitLog()), tag[1])
    return values


def with_column(log: StationLog, tag: Tag, values: Array) -> StationLog:
    """The log with other readings in one column."""
    name, field = tag
    changes: dict[str, Any] = {field: values}
    if name is not None:
        changes = {"units": {**log.units, name: replace(log.units[name], **changes)}}
    return replace(log, **changes)


@dataclass(frozen=True, eq=False)
class MeterGroup:
    """The flow, power and speed columns of one unit, or the flow and power of the whole station.

    A group that is not `whole` shares its power meter with other units.
    """

    units: tuple[Unit, ...]
    density: float
    flow: Tag | None
    power: Tag | None
    speed: Tag | None
    whole: bool = True

    @property
    def tags(self) -> list[Tag]:
        """The columns that are logged."""
        return [tag for tag in (self.flow, self.power, self.speed) if tag is not None]

    @property
    def best_flow(self) -> float:
        """The BEP flow [m³/h] of the smallest unit."""
        return min(unit.pump.curve.best_flow for unit in self.units)

    @property
    def best_power(self) -> float:
        """The power [kW] of the smallest unit at its BEP."""
        return min(float(unit.power(unit.pump.curve.best_flow, 1.0, self.density)) for unit in self.units)

    def size(self, tag: Tag) -> float:
        """What this column reads for one unit at its BEP."""
        return self.best_flow if tag == self.flow else self.best_power if tag == self.power else 1.0

    def misfit(self, log: StationLog, rows: Mask) -> float | None:
        """The spread of metered over modelled power in these rows, as a share; None where the log cannot tell."""
        unit, (flow, power, speed) = self.units[0], (column(log, tag) for tag in (self.flow, self.power, self.speed))
        if len(self.units) > 1 or not self.whole or flow is None or power is None or (unit.on_drive and speed is None):
            return None
        speed = np.full(len(flow), unit.fixed_speed) if speed is None else speed
        chosen = np.flatnonzero(rows & (flow > 0) & (power > 0) & (speed > 0))
        if len(chosen) < MIN_ROWS:
            return None
        chosen = chosen[:: len(chosen) // _MOST_ROWS + 1]
        return relative_spread(power[chosen] / unit.power(flow[chosen], speed[chosen], self.density))


def meter_groups(station: Station, log: StationLog) -> list[MeterGroup]:
    """A group for the station's totals, and one for each unit with columns. The total power stands in for a unit's."""

    def logged(*tags: Tag) -> Tag | None:
        return next((tag for tag in tags if column(log, tag) is not None), None)

    alone = len(station.units) == 1
    groups = [MeterGroup(station.units, station.density, logged(TOTAL_FLOW), logged(TOTAL_POWER), None)]
    for unit in station.units:
        flow, power, speed = ((unit.name, field) for field in ("flow_m3h", "power_kw", "speed"))
        if logged(flow, power, speed):
            tags = logged(flow, *[TOTAL_FLOW] * alone), logged(power, TOTAL_POWER), logged(speed)
            groups.append(MeterGroup((unit,), station.density, *tags, whole=alone or tags[1] != TOTAL_POWER))
    return [group for group in groups if group.tags]


def witness(log: StationLog, group: MeterGroup, field: str) -> Array | None:
    """The group's "flow_m3h" or "power_kw". For the station's totals, the sum of the units' will do."""
    tag = group.flow if field == "flow_m3h" else group.power
    if tag is not None or any(name is not None for name, _ in group.tags):
        return column(log, tag)
    parts = [column(log, (unit.name, field)) for unit in group.units]
    known = [each for each in parts if each is not None]
    return np.sum(known, axis=0) if len(known) == len(parts) else None
