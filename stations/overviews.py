"""The totals of a demand, a log or a price series, and a profile that is short enough to draw."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from intake.quality import DataQuality
from modeling.economics.tariff import PriceSeries
from modeling.logs.records import StationLog
from modeling.physics import Array, Times
from modeling.simulation.demand import Demand

_PROFILE_POINTS = 800


@dataclass(frozen=True)
class Overview:
    """`profile` holds lists: `time` or `hours`, each quantity, and a lone quantity's `low` and `high`."""

    figures: dict[str, float]
    profile: dict[str, list[Any]] = field(default_factory=dict)
    quality: DataQuality | None = None


def _over_time(starts: Times, hours: Array, **quantities: Array) -> dict[str, list[Any]]:
    """Means over runs of rows. A long series is cut at whole days, or the daily swing would show as false waves."""
    rows = -(-len(starts) // _PROFILE_POINTS)
    rows_a_day = max(1, round(24 / float(np.median(hours))))
    if rows > rows_a_day // 4:
        rows = -(-rows // rows_a_day) * rows_a_day if rows > 1 else 1
    firsts = np.arange(0, len(starts), rows)
    profile: dict[str, list[Any]] = {"time": np.datetime_as_string(starts[firsts], "m").tolist()}
    for key, values in quantities.items():
        profile[key] = (np.add.reduceat(values * hours, firsts) / np.add.reduceat(hours, firsts)).round(6).tolist()
        if rows > 1 and len(quantities) == 1:
            profile["low"], profile["high"] = (
                end.reduceat(values, firsts).round(6).tolist() for end in (np.minimum, np.maximum)
            )
    return profile


def _by_duration(demand: Demand) -> dict[str, list[Any]]:
    order = np.argsort(-demand.flow_m3h)
    marks = np.linspace(0, demand.total_hours, _PROFILE_POINTS)
    rows = np.minimum(np.searchsorted(np.cumsum(demand.hours[order]), marks), len(order) - 1)
    return {"hours": marks.round(3).tolist(), "flow_m3h": demand.flow_m3h[order[rows]].round(6).tolist()}


def demand_overview(demand: Demand, quality: DataQuality | None) -> Overview:
    figures = {
        "hours": demand.total_hours,
        "volume_m3": demand.volume_m3,
        "min_flow_m3h": float(demand.flow_m3h.min()),
        "mean_flow_m3h": demand.volume_m3 / demand.total_hours,
        "max_flow_m3h": float(demand.flow_m3h.max()),
    }
    if demand.starts is None:
        return Overview(figures, _by_duration(demand), quality)
    return Overview(figures, _over_time(demand.starts, demand.hours, flow_m3h=demand.flow_m3h), quality)


def log_overview(log: StationLog, quality: DataQuality) -> Overview:
    flow = _station_total(log.total_flow_m3h, [unit.flow_m3h for unit in log.units.values()])
    power = _station_total(log.total_power_kw, [unit.power_kw for unit in log.units.values()])
    # A flow from the level and a power from amps need the station, so only an audit has them.
    rates = {"hours": np.ones(len(log.hours)), "volume_m3": flow, "energy_kwh": power}
    figures = {key: float(values @ log.hours) for key, values in rates.items() if values is not None}
    drawn = {"flow_m3h": flow} | ({} if power is None else {"power_kw": power}) if flow is not None else {}
    return Overview(figures, _over_time(log.time, log.hours, **drawn), quality)


def _station_total(total: Array | None, of_units: list[Array | None]) -> Array | None:
    columns = [total] if total is not None else [each for each in of_units if each is not None]
    return np.nansum(columns, axis=0) if columns else None


def price_overview(series: PriceSeries, quality: DataQuality, fixed_part: float = 0.0) -> Overview:
    prices = series.price_per_kwh + fixed_part
    figures = {
        "hours": float(series.hours.sum()),
        "min_price": float(prices.min()),
        "mean_price": series.mean + fixed_part,
        "max_price": float(prices.max()),
    }
    return Overview(figures, _over_time(series.starts, series.hours, price=prices), quality)
