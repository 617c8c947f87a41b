from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure
from modeling.speed_models.base import Parameter

TRIM_STEP = 0.025
"""One cut, as a share of the full diameter."""


@dataclass(frozen=True)
class Trim(UnitMeasure):
    """A smaller impeller, cut in steps down to the maker's least diameter."""

    min_diameter_pct: float = 80.0

    name = "trim"
    label = gettext_noop("Trimming an impeller")
    graded = True
    parameters = (
        Parameter(
            "min_diameter_pct",
            gettext_noop("Smallest impeller"),
            gettext_noop("As a share of the full diameter; 80 if empty."),
            70,
            97.5,
        ),
    )

    def steps(self, site: Site) -> int:
        # A new unit is bought at the right size.
        spare_pct = 0.0 if site.is_new else site.diameter_pct - self.min_diameter_pct
        return max(0, int(spare_pct / (100 * TRIM_STEP) + 1e-9))

    def change(self, site: Site, step: int) -> dict[str, Any]:
        return {"impeller_diameter_pct": site.diameter_pct - 100 * TRIM_STEP * step}

    def priced_as(self) -> Message:
        return message("Impeller trim")

    def title(self, units: list[str] | Message) -> Message:
        return message("Trim of {units}", units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message(
            "Trim the impeller of {units} to {diameter_pct} of its full diameter.",
            units=units,
            diameter_pct=change["impeller_diameter_pct"],
        )
