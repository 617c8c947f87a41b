from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from intake.document.tariff import TariffSpec
from intake.price_file import load_price_file
from intake.urdb import with_record_read
from modeling.messages import within
from stations.models.source import Source
from stations.overviews import Overview, price_overview

KINDS = {"flat": _("One price"), "periods": _("Time of use"), "prices": _("Hourly prices")}


class Tariff(Source):
    url_name = "stations:tariff"

    class Meta:
        verbose_name = _("tariff")

    @staticmethod
    def table_of(block: Any) -> dict[str, Any] | None:
        return Source.table_of(block.get("prices") or block.get("urdb")) if isinstance(block, dict) else None

    @property
    def currency(self) -> str:
        return self.block.get("currency", "")

    @property
    def kind(self) -> str:
        return next((kind for kind in KINDS if self.block.get(kind)), "flat")

    @property
    def kind_label(self) -> str:
        return str(KINDS[self.kind])

    @property
    def summary(self) -> str:
        low, high = (current_locale().number(self.figures[f"{end}_price"], digits=4) for end in ("min", "max"))
        values = {"low": low, "high": high, "currency": self.currency}
        if low == high:
            return gettext("%(low)s %(currency)s per kWh") % values
        return gettext("%(low)s to %(high)s %(currency)s per kWh") % values

    def _read(self, block: Any) -> tuple[dict[str, Any], Overview]:
        # A URDB record is stored written out, so that its prices can be edited.
        spec, self.upload = with_record_read(TariffSpec.parse(block), self._read_file), None
        if spec.prices is None:
            prices = [spec.price_per_kwh or 0.0, *(period.price_per_kwh for period in spec.periods)]
            return spec.as_data(), Overview({"min_price": min(prices), "max_price": max(prices)})
        with within("prices"):
            series, quality = load_price_file(spec.prices, self._read_file(spec.prices.file), spec.currency)
        return spec.as_data(), price_overview(series, quality, spec.price_per_kwh or 0.0)
