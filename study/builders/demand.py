"""The document's `demand` into modeling's."""

from collections.abc import Callable

import numpy as np

from intake.demand_file import load_demand_file
from intake.document.demand import DemandSpec, SeriesSpec
from intake.document.files import DemandFile
from intake.quality import DataQuality
from modeling.messages import InputError, message, within
from modeling.physics import Array
from modeling.simulation.calendar import typical_year
from modeling.simulation.demand import Demand, uniform_demand

ReadFile = Callable[[str], bytes]
"""Gives the content of a file that the document names, or raises `InputError`."""


def no_files(name: str) -> bytes:
    raise InputError("file", message("There is no file “{name}”.", name=name))


def build_demand(spec: DemandSpec, read_file: ReadFile, density: float) -> tuple[Demand, list[DataQuality]]:
    if isinstance(spec, DemandFile):
        demand, quality = load_demand_file(spec, read_file(spec.file), density)
        return demand, [quality]
    if spec.regimes:
        return Demand(np.array(spec.regimes.flow_m3h), np.array(spec.regimes.hours), _array(spec.regimes.head_m)), []
    if spec.series:
        return _series(spec.series), []
    if spec.range:
        return uniform_demand(spec.range.min_flow_m3h, spec.range.max_flow_m3h, spec.range.hours), []
    with within("typical_days"):
        return typical_year([(day.season, day.flow_m3h) for day in spec.typical_days or []]), []


def _array(values: list[float] | None) -> Array | None:
    return None if values is None else np.array(values)


def _series(spec: SeriesSpec) -> Demand:
    steps = len(spec.flow_m3h)
    offsets = np.rint(np.arange(steps) * spec.step_minutes * 60).astype("timedelta64[s]")
    starts = np.datetime64(spec.start.replace(tzinfo=None), "s") + offsets
    offset = spec.start.utcoffset()
    starts_utc = None if offset is None else starts - np.timedelta64(int(offset.total_seconds()), "s")
    hours = np.full(steps, spec.step_minutes / 60)
    return Demand(np.array(spec.flow_m3h), hours, _array(spec.head_m), starts=starts, starts_utc=starts_utc)
