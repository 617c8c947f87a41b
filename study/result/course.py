"""A scenario's level, flow and price at equal steps of the clock, packed small, for pictures."""

import base64
import zlib
from typing import Self

import numpy as np
from pydantic import Field

from languages.notes import Record
from modeling.physics import Array

_MISSING = -1


class PackedSeries(Record):
    """Value i is `low` + `quantum` × the sum of the first i + 1 numbers in `data`; a sum of −1 stands for no value."""

    low: float
    quantum: float
    data: str = Field(description="Base64 of zlib of 32-bit little-endian integers: all first bytes, all second, …")

    @classmethod
    def of(cls, values: Array, quantum: float) -> Self:
        """The values rounded to `quantum`, or more coarsely if 32 bits cannot hold that. NaN stays NaN."""
        known = values[np.isfinite(values)]
        low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
        quantum = max(quantum, (high - low) / 1e9) or 1.0
        counts = np.where(np.isfinite(values), np.rint((values - low) / quantum), _MISSING)
        planes = np.diff(counts, prepend=0).astype("<i4").view(np.uint8).reshape(-1, 4).T
        return cls(low=low, quantum=quantum, data=base64.b64encode(zlib.compress(planes.tobytes())).decode())

    def values(self) -> Array:
        planes = np.frombuffer(zlib.decompress(base64.b64decode(self.data)), np.uint8).reshape(4, -1)
        counts = np.ascontiguousarray(planes.T).view("<i4").ravel().cumsum()
        return np.where(counts == _MISSING, np.nan, self.low + self.quantum * counts)


class CourseResult(Record):
    """Whole days on the station's clock. A step that the demand does not cover has no value."""

    first_day: str
    step_minutes: int
    level_m: PackedSeries = Field(description="At each step's start.")
    flow_m3h: PackedSeries = Field(description="Pumped, as each step's mean.")
    price_per_kwh: PackedSeries
    demand_m3h: PackedSeries | None = Field(description="Only where the baseline has no course, and pumps the demand.")
