"""The periods that get levels of their own, as the prices and the demand charges show them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from modeling.economics.billing import Billing
from modeling.economics.windows import QUARTER_HOUR_S
from modeling.physics import Array, Index, Mask
from modeling.storage.levels import Period
from modeling.storage.steps import clock_cuts

MAX_PERIODS = 12
_SLOTS = 96
_BAND_SHARES = (0.15, 0.35, 0.65, 0.85)
_PARTS_OF_DAY = 6


def ways_to_divide(billing: Billing) -> list[list[Period]]:
    """Each way is a list of periods, of which the last stands for all other times.

    A few prices give a period for each stretch of the day at each price. Hourly prices give two ways: bands of price,
    and parts of the day.
    """
    _, times, step = clock_cuts(billing.demand, QUARTER_HOUR_S)
    slot = (times.astype(np.int64) % 86400 // QUARTER_HOUR_S).astype(np.intp)
    charged = np.zeros(_SLOTS)
    for place, charge in enumerate(billing.charges):
        charged += 2.0**place * (np.bincount(slot, charge.mask[step], _SLOTS) > 0)
    prices = billing.prices[step]
    distinct, kind = np.unique(prices.round(7), return_inverse=True)
    if len(distinct) <= MAX_PERIODS:
        occurs = np.bincount(kind * _SLOTS + slot, minlength=len(distinct) * _SLOTS).reshape(-1, _SLOTS) > 0
        # A price that holds all day at weekends still needs other levels before a weekday's peak than after it.
        zones = 2.0 ** np.arange(len(distinct)) @ occurs
        for cuts in (zones + 2.0**MAX_PERIODS * charged, charged, 0 * charged):
            if len(periods := list(_by_price_and_hour(distinct, occurs, cuts))) <= MAX_PERIODS:
                return [periods]
        return [_bands(distinct[1:])]
    edges = np.unique([float(f"{edge:.2g}") for edge in np.quantile(prices, _BAND_SHARES)])
    edges = edges if len(edges) == len(_BAND_SHARES) else np.unique(np.quantile(prices, _BAND_SHARES).round(5))
    return [_bands(edges), _parts_of_day(slot, prices)]


def _bands(edges: Array) -> list[Period]:
    ends = [None, *edges.tolist(), None]
    return [Period(from_price=low, to_price=high) for low, high in zip(ends, ends[1:], strict=False)]


def _by_price_and_hour(prices: Array, occurs: Mask, cuts: Array) -> Iterator[Period]:
    """A period names a band of price only where its hours have other prices too, as on other days.

    `occurs` tells which price is found in which quarter of an hour. A period also ends wherever `cuts` changes.
    """
    for held, band in zip(occurs, _bands(((prices[1:] + prices[:-1]) / 2).round(7)), strict=True):
        labels = held * (1 + cuts)
        edges = np.flatnonzero(labels != np.roll(labels, 1)).tolist() or [0]
        for first, stop in zip(edges, [*edges[1:], edges[0] + _SLOTS], strict=True):
            if held[first]:
                alone = occurs[:, np.arange(first, stop) % _SLOTS].sum(axis=0).max() == 1
                last = (stop - 1) % _SLOTS
                yield replace(Period() if alone else band, from_hour=first / 4, to_hour=(last + 1) / 4)


def _parts_of_day(slot: Index, prices: Array) -> list[Period]:
    """Neighbouring hours are joined, those of the most alike mean price first."""
    mean = np.bincount(slot // 4, prices, 24) / np.maximum(np.bincount(slot // 4, minlength=24), 1)
    parts = [[hour] for hour in range(24)]
    while len(parts) > _PARTS_OF_DAY:
        pairs = list(zip(parts, [*parts[1:], parts[0]], strict=True))
        losses = [(mean[a].mean() - mean[b].mean()) ** 2 / (1 / len(a) + 1 / len(b)) for a, b in pairs]
        one, other = pairs[int(np.argmin(losses))]
        one += other
        parts.remove(other)
    return [Period(float(part[0]), part[-1] + 1.0) for part in parts]
