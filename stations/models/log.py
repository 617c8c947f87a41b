from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from intake.document.files import LogSpec
from intake.log_file import load_log_file, named_columns
from modeling.physics import WATER_DENSITY_KG_M3
from stations.models.source import Source
from stations.overviews import Overview, log_overview


class Log(Source):
    url_name = "stations:log"

    class Meta:
        verbose_name = _("station log")

    @property
    def unit_names(self) -> list[str]:
        return list(self.block.get("units", {}))

    @property
    def unit_columns(self) -> list[tuple[str, dict[str, Any]]]:
        return list(self.block.get("units", {}).items())

    @property
    def kind_label(self) -> str:
        return gettext("Each unit's readings") if self.unit_names else gettext("The station's totals")

    @property
    def summary(self) -> str:
        figures = {key: current_locale().quantity(key, value) for key, value in self.figures.items()}
        if not {"volume_m3", "energy_kwh"} <= figures.keys():
            return self._dated(figures["hours"])
        return self._dated(gettext("%(hours)s, %(volume_m3)s, %(energy_kwh)s") % figures)

    @property
    def column_names(self) -> list[str]:
        return [name for name, _quantity in named_columns(LogSpec.parse(self.block)).values()]

    def _read(self, block: Any) -> tuple[dict[str, Any], Overview]:
        spec = LogSpec.parse(block)
        return spec.as_data(), log_overview(*load_log_file(spec, self._read_file(spec.file), WATER_DENSITY_KG_M3))
