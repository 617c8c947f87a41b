"""A stored tariff's terms, as `stations/data/tariff_terms.html` shows them."""

from typing import Any

from intake.document.tariff import TariffSpec
from languages.locale import Locale
from reporting.tariff_terms import omission_texts, tariff_facts, terms_table
from stations.models import Tariff


def tariff_details(tariff: Tariff, locale: Locale) -> dict[str, Any]:
    spec = TariffSpec.parse(tariff.block)
    table = terms_table(spec, locale)
    columns, rows = table.as_text(locale)
    shown = {"title": table.title, "columns": columns, "rows": rows, "caption": table.caption}
    return {
        "terms": shown if len(rows) > 1 or spec.periods or spec.source else None,
        "facts": list(tariff_facts(spec, locale)),
        "omissions": omission_texts(spec, locale),
    }
