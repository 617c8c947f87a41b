"""Whether one way of running meets as much of the demand as another."""

from typing import Protocol

SAME_VOLUME = 1e-4
"""A shortfall of less than this share of the baseline's volume does not count."""


class Shortfall(Protocol):
    """An outcome, or a result made from one."""

    @property
    def unmet_volume_m3(self) -> float:
        """The volume that was demanded and not delivered [m³]."""


class Delivery(Shortfall, Protocol):
    """One that also knows what it delivered."""

    @property
    def volume_m3(self) -> float:
        """The volume delivered over the period [m³]."""


def meets_demand(measure: Shortfall, baseline: Delivery) -> bool:
    """Whether the measure meets as much of the demand as the baseline does."""
    return measure.unmet_volume_m3 <= baseline.unmet_volume_m3 + SAME_VOLUME * baseline.volume_m3
