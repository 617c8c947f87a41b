"""Every kind of input has a report in every form, with no raw key or unrounded number in it."""

import json
import re

import pytest

from languages.locale import Locale
from reporting.summary import render_summary
from tests.documents import pump_t, station_t
from tests.reporting.audits import Page, cells, computed, pdf_pages, workbook

THROTTLE, OPTIMAL = {"control": "throttle"}, {"control": "optimal", "drives": ["A"], "investment": 900}
BASE = station_t([40, 90], [THROTTLE, OPTIMAL], [4000, 4760], static_head=30, resistance=0.001)
SPARE = {"name": "B", "pump": "T", "motor": {"efficiency_pct": 90}}
KINDS = {
    "nameplate, a range of flow, no currency": {
        "pumps": {"T": {"nameplate": {"flow_m3h": 100, "head_m": 42}}},
        "demand": {"range": {"min_flow_m3h": 30, "max_flow_m3h": 95, "hours": 6000}},
        "tariff": {"price_per_kwh": 0.1},
    },
    "typical days and prices by the hour": {
        "demand": {"typical_days": [{"flow_m3h": [0, 40, 90, 60]}]},
        "tariff": {"price_per_kwh": 0.1, "periods": [{"from_hour": 22.5, "to_hour": 6, "price_per_kwh": -0.02}]},
    },
    "years of steps with their own heads": {
        "station": {"units": BASE["station"]["units"]},
        "demand": {
            "series": {
                "start": "2023-01-01T00:00",
                "step_minutes": 14400,
                "flow_m3h": [50, 80] * 30,
                "head_m": [30] * 60,
            }
        },
    },
    "a trim, an added unit and a viscous liquid": {
        "fluid": {"density_kg_m3": 870, "viscosity_cst": 20},
        "pumps": {"T": pump_t(fit="piecewise-linear", speed_model={"name": "pospelov-2", "k": 0.3})},
        "scenarios": [
            THROTTLE | {"name": "today"},
            THROTTLE | {"name": "trim", "changes": {"A": {"impeller_diameter_pct": 95}}, "added_units": [SPARE]},
        ],
    },
    "a search from a lone baseline": {
        "scenarios": [THROTTLE | {"name": "today"}],
        "retrofit": {"drive": {"fixed": 900}},
    },
    "a search in which nothing pays": {
        "scenarios": [THROTTLE | {"name": "today"}],
        "retrofit": {"drive": {"fixed": 1e7}},
    },
    "a head that no pump reaches": {"station": BASE["station"] | {"system": {"static_head_m": 80}}},
}


@pytest.mark.parametrize("blocks", KINDS.values(), ids=KINDS)
def test_every_form_reads_cleanly(blocks):
    audit, locale = computed(BASE | blocks), Locale("ru")
    page = Page(*audit, locale)
    json.dumps(page.figures, allow_nan=False)
    strings = " ".join(cell.value for cell in cells(workbook(*audit, locale)) if cell.data_type == "s")
    for text in (page.text, " ".join(pdf_pages(*audit, locale)), strings, render_summary(audit[1], locale)):
        assert "Энергия и затраты за период" in text
        assert not re.findall(r"\b(?:None|nan|inf)\b|\w_(?:m3h|kwh|pct)\b|\d,\d{7}|\{\w+\}", text)
