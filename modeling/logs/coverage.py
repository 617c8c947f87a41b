"""Which speeds a log covers, and how much of a scenario lies beyond them."""

import numpy as np

from modeling.physics import Array
from modeling.simulation.outcome import Outcome

SPEED_MARGIN = 0.02  # a speed within this share of rated speed of a logged one counts as covered
_WHOLE_ROW = 0.999  # a unit that runs for more than this share of a row runs throughout
# A speed counts as reached once this share of a unit's running time is at it or beyond.
_HELD_SHARE = 0.002


def held_speeds(logged: Outcome) -> dict[str, tuple[float, float]]:
    """The lowest and the highest speed [share of rated] that each unit held, by its name."""
    operation, ranges = logged.operation, {}
    for unit, speeds, shares in zip(
        operation.station.units, operation.phases[0].speeds, operation.running_share, strict=True
    ):
        hours = logged.hours * (shares > _WHOLE_ROW if (shares > _WHOLE_ROW).any() else shares)
        if (on := hours > 0).any():
            low, high = np.quantile(
                speeds[on], [_HELD_SHARE, 1 - _HELD_SHARE], weights=hours[on], method="inverted_cdf"
            )
            ranges[unit.name] = float(low), float(high)
    return ranges


def beyond_speeds(logged: Outcome, outcome: Outcome) -> tuple[Array, dict[str, float]]:
    """The share of each regime's time at speeds that the log never reached, and each unit's farthest such speed.

    A speed counts as reached if any unit with the same pump held it. Rated speed is the data sheet's own.
    """
    held, operation = held_speeds(logged), outcome.operation
    pumps = {unit.name: unit.pump.name for unit in logged.operation.station.units}
    beyond, farthest = np.zeros(len(outcome.hours)), {}
    for row, unit in enumerate(operation.station.units):
        alike = [each for name, each in held.items() if name == unit.name or pumps[name] == unit.pump.name]
        low, high = min([1.0, *(each[0] for each in alike)]), max([1.0, *(each[1] for each in alike)])
        for phase in operation.phases:
            speeds = phase.speeds[row]
            distance = np.maximum(low - speeds, speeds - high) * (speeds > 0) * (phase.share * outcome.hours > 0)
            if distance.max() > SPEED_MARGIN:
                beyond = np.maximum(beyond, phase.share * (distance > SPEED_MARGIN))
                farthest[unit.name] = float(speeds[distance.argmax()])
    return beyond, farthest


def share_of_saving(logged: Outcome, outcome: Outcome, regime_shares: Array) -> float:
    """How much of what the outcome saves against the log arises in these shares of its regimes."""
    saved = (logged.by_step(logged.operation.power) - outcome.by_step(outcome.operation.power)) * logged.demand.hours
    total = float(np.abs(saved).sum())
    return float(np.abs(saved) @ outcome.by_step(regime_shares)) / total if total else 0.0
