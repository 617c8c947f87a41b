"""What a network draws from its tank's side, as the `demand` block of an audit file."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from math import ceil, lcm
from typing import Any

import numpy as np

from intake.epanet.layout import unsuited
from intake.epanet.network import CFS_M3H, NetworkReader
from intake.epanet.patterns import daily_values
from modeling.messages import Message, message
from modeling.physics import HOURS_PER_YEAR, Array

_MOST_STEPS = 105_120
_SAMPLE_YEAR = datetime(2023, 1, 1)


def draw_by_step(reader: NetworkReader, served: Collection[str]) -> Array:
    """The draw [m³/h] in each step of the patterns, until they all repeat or a year is over."""
    bases: dict[int, float] = {}
    patterns: dict[int, Sequence[float]] = {}
    for name, terms in reader.demand_terms.items():
        for base, factors in terms if name in served else []:
            if base:
                bases[id(factors)], patterns[id(factors)] = bases.get(id(factors), 0.0) + base, factors
    step, start, _ = reader.source.pattern_times
    count = min(lcm(*map(len, patterns.values())), ceil((start + HOURS_PER_YEAR) / step), _MOST_STEPS)
    reader.source.spend(count * len(patterns) // 100)
    draw = sum((bases[key] * np.resize(each, count) for key, each in patterns.items()), np.zeros(count)) * CFS_M3H
    if draw.min() < -1e-9:
        raise unsuited(message("At times more flows into its junctions than is drawn from them."))
    if not draw.any():
        raise unsuited(message("Nothing is drawn on the tank's side."))
    return np.asarray(draw.clip(0).round(6))


def demand_block(draw: Array, times: tuple[float, float, float], notes: list[Message]) -> dict[str, Any]:
    """A year of the patterns, whatever the file's duration: over a day or two, the first level would decide the energy.

    `times` are the file's `pattern_times`.
    """
    step, start, clock = times
    if (day := daily_values(draw, times)) is not None:
        notes.append(message("The file's demands repeat daily, and are taken as every day of a year."))
        return {"typical_days": [{"flow_m3h": day.tolist()}]}
    first = ceil(start / step - 1e-9)
    flows = np.resize(np.roll(draw, -first), min(max(round(HOURS_PER_YEAR / step), 1), _MOST_STEPS))
    text = message(
        "The file's demands are repeated for {hours}. It has no dates, so those of the audit are nominal.",
        hours=len(flows) * step,
    )
    notes.append(text)
    begin = _SAMPLE_YEAR + timedelta(seconds=round(3600 * (clock + first * step - start)))
    return {"series": {"start": begin.isoformat(), "step_minutes": round(60 * step, 6), "flow_m3h": flows.tolist()}}
