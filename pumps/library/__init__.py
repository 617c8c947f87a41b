"""The pumps that ship with the product. An engineer copies one into the workspace's catalog to use it."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from intake.document.pumps import FluidSpec, PumpSpec
from intake.document.speed_models import AUTO
from languages.locale import Locale
from modeling.messages import InputError, gettext_noop, message
from modeling.pumps.pump import Pump
from pumps.library.examples import EXAMPLE_PUMPS
from pumps.library.low_flow_rig import rig_block
from pumps.library.trunk_line import TRUNK_LINE_PUMPS, TrunkLinePump
from study.builders.pumps import build_data_sheet

_EXAMPLE_CREDIT = gettext_noop("An example with made-up figures, and no real product.")
_RIG_CREDIT = gettext_noop("Readings published by Protopopov, Abdrakhmanova and Yavorovsky.")
_TRUNK_LINE_CREDIT = gettext_noop("An oil trunk-line pump. Coefficients published by Vyazunov and Putin.")


@dataclass(frozen=True)
class LibraryPump:
    """`name` and `credit` are marked for translation."""

    key: str
    name: str
    credit: str
    source: TrunkLinePump | dict[str, Any]

    @property
    def trunk_line(self) -> TrunkLinePump | None:
        return self.source if isinstance(self.source, TrunkLinePump) else None

    @property
    def needs_figures(self) -> bool:
        return self.trunk_line is not None

    def block(
        self,
        locale: Locale,
        best_efficiency_pct: float | None = None,
        rated_speed_rpm: float | None = None,
        best_flow_m3h: float | None = None,
    ) -> dict[str, Any]:
        common = {"description": locale.gettext(self.credit), "speed_model": {"name": AUTO}}
        if isinstance(self.source, TrunkLinePump):
            return common | self.source.block(best_efficiency_pct, rated_speed_rpm, best_flow_m3h)
        if best_efficiency_pct or rated_speed_rpm or best_flow_m3h:
            raise InputError("", message("This pump is complete, and takes no further figures."))
        return common | self.source

    @cached_property
    def hydraulics(self) -> Pump:
        """Good for flows, heads and limits only: where the source gives no efficiency, any one stands in."""
        block = self.source.block(50.0, None, 5000.0) if isinstance(self.source, TrunkLinePump) else self.source
        return build_data_sheet(self.name, PumpSpec.parse(block), FluidSpec())[0]

    @property
    def flow_range(self) -> tuple[float, float]:
        return self.hydraulics.min_flow, self.hydraulics.max_flow

    @property
    def head_range(self) -> tuple[float, float]:
        return float(self.hydraulics.head(self.flow_range[1])), float(self.hydraulics.head(self.flow_range[0]))


@cache
def library() -> dict[str, LibraryPump]:
    entries = [
        *(LibraryPump(key, name, _EXAMPLE_CREDIT, block) for key, (name, block) in EXAMPLE_PUMPS.items()),
        *(LibraryPump(key, pump.name, _TRUNK_LINE_CREDIT, pump) for key, pump in TRUNK_LINE_PUMPS.items()),
        LibraryPump("low-flow-rig", gettext_noop("Low-flow test rig"), _RIG_CREDIT, rig_block()),
    ]
    return {entry.key: entry for entry in entries}
