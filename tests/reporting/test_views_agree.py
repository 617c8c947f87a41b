"""The page, the PDF, the workbook and the summary show the same stored numbers."""

import json

import pytest

from languages.locale import Locale
from reporting.summary import render_summary
from tests.documents import CASES, case, station_t
from tests.reporting.audits import Page, cells, computed, pdf_pages, workbook

ENGLISH = Locale()


@pytest.fixture(scope="module")
def mixed():
    return computed(case("mixed_three"))


def test_every_view_shows_the_independent_solvers_energies(mixed):
    expected = json.loads((CASES / "mixed_three.expected.json").read_text())
    texts = [Page(*mixed, ENGLISH).text, " ".join(pdf_pages(*mixed, ENGLISH)), render_summary(mixed[1], ENGLISH)]
    stored = [cell.value for cell in cells(workbook(*mixed, ENGLISH)) if cell.data_type == "n"]
    for scenario in mixed[1].scenarios:
        assert scenario.energy_kwh == pytest.approx(expected[scenario.name]["energy_kwh"], rel=2e-3)
        printed = f"{float(f'{scenario.energy_kwh:.4g}'):,.0f}"
        assert all(printed in text for text in texts)
        assert any(each == pytest.approx(scenario.energy_kwh, rel=1e-12) for each in stored)


def test_page_chart_and_loss_diagram_agree():
    """Pump T on 30 + 0.001Q² at 50 m³/h: 4.427 kW useful and 2.176 kW lost."""
    audit = computed(station_t([50], [{"control": "speed", "drives": ["A"]}], [1000], static_head=30, resistance=0.001))
    page, pdf = Page(*audit, ENGLISH), " ".join(pdf_pages(*audit, ENGLISH))
    traces = [trace for figure in page.figures for trace in figure["data"]]
    (sankey,) = (trace for trace in traces if trace["type"] == "sankey")
    (point,) = (trace for trace in traces if "customdata" in trace)
    balance = [
        cell.value for cell in cells([workbook(*audit, ENGLISH)["Where the energy goes"]]) if cell.data_type == "n"
    ]

    assert sankey["link"]["value"] == pytest.approx([4427, 2176], abs=0.6)
    assert balance == pytest.approx([4427, 0, 2176, 0, 0, 6602], abs=0.6)
    assert (point["x"], point["y"]) == (pytest.approx([50]), pytest.approx([32.5]))
    assert point["customdata"][0]["rows"][1][-1] == "6.602"
    assert "4,427 0 2,176 0 0 6,602" in page.text
    assert "4,427 0 2,176 0 0 6,602" in pdf
    assert "4,427 kWh · 67.0 %" in pdf


def test_a_cycling_unit_is_drawn_where_it_runs():
    """Pump T meets a constant 40 m at 100 m³/h, so a demand of 25 keeps it on a quarter of the time."""
    page = Page(*computed(station_t([25], [{"control": "cycle"}])), ENGLISH)
    (point,) = (trace for figure in page.figures for trace in figure["data"] if "customdata" in trace)
    assert point["x"] == pytest.approx([100], rel=1e-3)


def test_us_units_reach_tables_charts_and_cells():
    audit, us = computed(station_t([100], [{"control": "throttle"}], [1000])), Locale(units="us")
    page = Page(*audit, us)
    (point,) = (trace for figure in page.figures for trace in figure["data"] if "customdata" in trace)
    regimes = workbook(*audit, us)["Regimes"]
    row = {heading.value: cell.value for heading, cell in zip(regimes[1], regimes[2], strict=True)}

    assert (point["x"][0], point["y"][0]) == pytest.approx((440.29, 131.23), rel=1e-4)
    assert (row["Demand flow, gpm"], row["Head needed, ft"]) == pytest.approx((440.29, 131.23), rel=1e-4)
    assert "26,420 kgal" in page.text
    # 0.2724 kWh/m³ for 100 m over 80 %, as kWh for 1000 US gallons and 100 ft.
    assert "0.393 kWh/kgal/100 ft" in page.text
    assert "m³/h" not in page.text.split("Formulas are in metric units")[0]


def test_a_loss_making_drive_is_shown_with_no_payback():
    data = station_t(
        [100], [{"control": "throttle"}, {"control": "speed", "drives": ["A"], "investment": 5000}], [8760]
    )
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 96}
    audit = computed(data)
    first_page = pdf_pages(*audit, ENGLISH)[0]
    # 13.62 kW × 8760 h × (1 − 1/0.96)
    assert "Saving a year: −4,970 kWh" in first_page
    assert "Payback: no payback" in first_page
    assert "no payback" in render_summary(audit[1], ENGLISH)


def test_the_workbooks_regimes_add_up_to_each_scenarios_energy(mixed):
    headings, *rows = workbook(*mixed, ENGLISH)["Regimes"].values
    hours, power = headings.index("Time, h"), headings.index("Station power, kW")
    for scenario in mixed[1].scenarios:
        total = sum(row[hours] * row[power] for row in rows if row[0] == scenario.name)
        assert total == pytest.approx(scenario.energy_kwh)
