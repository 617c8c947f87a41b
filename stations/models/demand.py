import io
from typing import Any

import numpy as np
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from intake.document.demand import parse_demand
from modeling.physics import WATER_DENSITY_KG_M3
from stations.models.source import Source
from stations.overviews import Overview, demand_overview
from study.builders.demand import build_demand

KINDS = {
    "file": _("Time series"),
    "series": _("Time series"),
    "regimes": _("Regimes"),
    "typical_days": _("Typical days"),
    "range": _("Least and most flow"),
}


class DemandProfile(Source):
    """A series that came written in a document is kept in `packed_series`, and `block` holds only its time step."""

    packed_series = models.BinaryField(_("time series"), default=b"")

    url_name = "stations:demand"

    class Meta:
        verbose_name = _("demand profile")

    @property
    def kind(self) -> str:
        return next(kind for kind in KINDS if kind in self.block)

    @property
    def kind_label(self) -> str:
        return str(KINDS[self.kind])

    @property
    def summary(self) -> str:
        figures = {key: current_locale().quantity(key, value) for key, value in self.figures.items()}
        return self._dated(gettext("%(hours)s, mean %(mean_flow_m3h)s, peak %(max_flow_m3h)s") % figures)

    @property
    def column_names(self) -> list[str]:
        return [self.block[key] for key in ("flow", "head") if self.block.get(key)]

    def _read(self, block: Any) -> tuple[dict[str, Any], Overview]:
        spec = parse_demand(block)
        demand, qualities = build_demand(spec, self._read_file, WATER_DENSITY_KG_M3)
        data, packed = spec.as_data(), io.BytesIO()
        if series := data.get("series"):
            np.savez_compressed(packed, **{key: series.pop(key) for key in ("flow_m3h", "head_m") if key in series})
        self.packed_series = packed.getvalue()
        overview = demand_overview(demand, next(iter(qualities), None))
        # A range is solved at the middles of its bands, which lie just inside the flows that were typed.
        overview.figures.update(data.get("range", {}))
        return data, overview

    def document_block(self) -> dict[str, Any]:
        block = super().document_block()
        if "series" in block:
            with np.load(io.BytesIO(self.packed_series)) as arrays:
                block["series"] |= {key: values.tolist() for key, values in arrays.items()}
        return block
