"""A flow that was logged in one unit and read in another, such as m³/h taken for l/s."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from modeling.logs.calibration import Calibrate, StationCalibration
from modeling.logs.faults.groups import TOTAL_FLOW, Tag, column, with_column
from modeling.logs.records import StationLog
from modeling.logs.replay import replay
from modeling.logs.robust import MIN_ROWS, relative_spread
from modeling.logs.rows import sample
from modeling.messages import InputError
from modeling.physics import Array, Mask
from modeling.stations.station import Station

# Between m³/h and l/s, gpm, l/min, m³/d, m³/min, l/h and m³/s; and between l/s and gpm.
_RATIOS = (3.6, 4.403, 16.67, 24.0, 60.0, 1000.0, 3600.0, 15.85)
_FACTORS = (*_RATIOS, *(1 / each for each in _RATIOS))
_USUAL_FLOWS = (0.25, 1.6)  # the bounds of a unit's high flows, as shares of its BEP flow
_OFF_THE_SHEET = 0.15  # a smaller miss is ordinary wear
_EXPLAINED = 0.4  # the right factor cuts the miss to this share
_WORN = 0.25  # and leaves no more than this
_MORE_SCATTER, _METER_NOISE = 1.4, 0.005  # a wrong factor makes the power follow the flow worse, by this much
_SAME_RATIO = 0.04  # two meters of one flow agree within this share


@dataclass(frozen=True)
class FlowSlip:
    """The flows in these columns would suit the pumps if they were multiplied by one of `factors`, the best first.

    Wear can make two that lie close together fit alike.
    """

    tags: tuple[Tag, ...]
    factors: tuple[float, ...]


class _Trial(NamedTuple):
    miss: float
    scatter: float
    factor: float


def flow_slip(calibration: StationCalibration, log: StationLog, calibrate: Calibrate) -> FlowSlip | None:
    """Found where the log is far off the data sheets as it is read, and on them in another unit of flow."""
    log, station = sample(log), calibration.assumed
    meters = _meters(station, log)
    misses = {tag: _miss(calibration, log, tag, units) for tag, units in meters.items()}
    if not (odd := [tag for tag, miss in misses.items() if miss > _OFF_THE_SHEET]):
        return _total_slip(log, list(meters))
    most_miss = _EXPLAINED * max(misses.values())
    # Columns of one export mostly share their unit, though some miss less than others.
    for tags in dict.fromkeys([tuple(meters), tuple(odd)]):
        if tried := [each for each in _tried(station, log, tags, calibrate) if each.miss < _WORN]:
            least_scatter = min(_scatter(calibration, log), *(each.scatter for each in tried))
            fitting = [each for each in tried if each.scatter < _MORE_SCATTER * least_scatter + _METER_NOISE]
            if any(each.miss < most_miss for each in fitting):
                return FlowSlip(tags, tuple(each.factor for each in sorted(fitting)))
    return _total_slip(log, list(meters))


def _tried(station: Station, log: StationLog, tags: tuple[Tag, ...], calibrate: Calibrate) -> Iterator[_Trial]:
    """The fit under each factor that brings these flows within the pumps' range."""
    meters, (low, high) = _meters(station, log), _USUAL_FLOWS
    for factor in _FACTORS:
        reaches = [factor * _high_flow(log, tag) / np.array(_best_flows(station, meters[tag])) for tag in tags]
        if not all(of_smallest > low and of_all < high for of_smallest, of_all in reaches):
            continue
        other = log
        for tag in tags:
            other = with_column(other, tag, factor * _flows(log, tag))
        with suppress(InputError):
            fitted = calibrate(other)
            miss = max(_miss(fitted, other, tag, meters[tag]) for tag in tags)
            yield _Trial(miss, _scatter(fitted, other), factor)


def _meters(station: Station, log: StationLog) -> dict[Tag, Mask]:
    """The columns that give the units their flows, each with those units."""
    rows = np.eye(len(station.units), dtype=bool)
    own: dict[Tag, Mask] = {(unit.name, "flow_m3h"): row for unit, row in zip(station.units, rows, strict=True)}
    own = {tag: row for tag, row in own.items() if _high_flow(log, tag)}
    return own or ({TOTAL_FLOW: np.ones(len(rows), dtype=bool)} if _high_flow(log, TOTAL_FLOW) else {})


def _flows(log: StationLog, tag: Tag) -> Array:
    values = column(log, tag)
    return np.zeros(len(log.hours)) if values is None else values


def _high_flow(log: StationLog, tag: Tag) -> float:
    flows = _flows(log, tag)
    return float(np.quantile(flows[flows > 0], 0.9)) if (flows > 0).sum() >= MIN_ROWS else 0.0


def _best_flows(station: Station, units: Mask) -> tuple[float, float]:
    """The BEP flow [m³/h] of the smallest of these units, and of all together."""
    flows = np.array([unit.pump.curve.best_flow * unit.fixed_speed for unit in station.units])[units]
    return float(flows.min()), float(flows.max() if station.in_series else flows.sum())


def _miss(calibration: StationCalibration, log: StationLog, tag: Tag, units: Mask) -> float:
    """How far the power is off the data sheets, plus how far the flow is past their end, both as logarithms."""
    power = np.nan_to_num(np.abs(np.log(calibration.power_ratios[units]))).max()
    beyond = _high_flow(log, tag) / (_USUAL_FLOWS[1] * _best_flows(calibration.assumed, units)[1])
    return float(power + np.log(max(beyond, 1.0)))


def _scatter(calibration: StationCalibration, log: StationLog) -> float:
    found = replay(calibration, log)
    rows = (found.metered_kw > 0) & (found.predicted_kw > 0)
    return relative_spread(found.metered_kw[rows] / found.predicted_kw[rows])


def _total_slip(log: StationLog, own: list[Tag]) -> FlowSlip | None:
    """A total that is a fixed share of the units' sum. What returns through a bypass varies with the demand."""
    total, summed = _flows(log, TOTAL_FLOW), sum((_flows(log, tag) for tag in own), np.zeros(len(log.hours)))
    if (rows := (total > 0) & (summed > 0)).sum() < MIN_ROWS:
        return None
    ratios = summed[rows] / total[rows]
    factor = min(_FACTORS, key=lambda each: abs(np.log(np.median(ratios) / each)))
    is_fixed = np.quantile(np.abs(ratios / factor - 1), 0.75) < _SAME_RATIO
    return FlowSlip((TOTAL_FLOW,), (factor,)) if is_fixed else None
