from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.messages import InputError, gettext_noop, message
from modeling.physics import Values
from modeling.pumps.curve import Curve
from modeling.speed_models.base import Parameter, SpeedModel


@dataclass(frozen=True)
class Vyazunov(SpeedModel):
    """The efficiency curve keeps its shape and follows its peak, which is known at several speeds.

    It holds between the speeds given, and rated speed must be among or between them.

    speeds [share of rated], best_efficiency_pct [%]. Source: Vyazunov and Putin.

    >>> round(float(Vyazunov((0.5, 1.0), (80.0, 84.0)).efficiency(0.84, 0.75)), 3)
    0.82
    """

    speeds: tuple[float, ...]
    best_efficiency_pct: tuple[float, ...]

    name = "vyazunov"
    label = gettext_noop("Vyazunov and Putin")
    equation = "Q = Q₀·x;  H = H₀·x²;  η = η₀·η_max(x) / η_max(1)"
    source = gettext_noop("Vyazunov and Putin, for oil trunk-line pumps")
    parameters = (
        Parameter("speeds", gettext_noop("Speeds"), gettext_noop("As shares of rated speed."), 0.05, 1.5, "list"),
        Parameter(
            "best_efficiency_pct",
            gettext_noop("Best efficiency"),
            gettext_noop("The peak of the efficiency curve at each of those speeds."),
            2,
            99,
            "list",
        ),
    )

    def __post_init__(self) -> None:
        if len(self.speeds) != len(self.best_efficiency_pct):
            raise InputError("best_efficiency_pct", message("Give one efficiency for each speed."))
        distinct = len(set(self.speeds))
        if distinct < max(2, len(self.speeds)) or not min(self.speeds) <= 1 <= max(self.speeds):
            raise InputError("speeds", message("Give two or more different speeds that reach rated speed, 1."))

    @classmethod
    def fit_bounds(cls) -> list[tuple[float, float]]:
        return [(-0.1, 0.9)]

    @classmethod
    def from_fit(cls, unknowns: Sequence[float], curve: Curve, speeds: tuple[float, float]) -> Self:
        """One point at a speed does not show that speed's peak, so the peaks are fitted as one straight line."""
        ends = sorted({min(speeds[0], 0.95), 1.0, max(speeds[1], 1.0)})
        peaks = 100 * curve.best_efficiency * (1 - unknowns[0] * (1 - np.array(ends)))
        return cls(tuple(ends), tuple(peaks.clip(2, 99).tolist()))

    @property
    def speed_range(self) -> tuple[float, float]:
        return min(self.speeds), max(self.speeds)

    def efficiency(self, rated_efficiency: Values, speed: Values) -> Values:
        speeds, peaks = zip(*sorted(zip(self.speeds, self.best_efficiency_pct, strict=True)), strict=True)
        return rated_efficiency * np.interp(speed, speeds, peaks) / np.interp(1.0, speeds, peaks)
