"""Whatever is in a name stays text."""

import pytest

from languages.locale import Locale
from tests.documents import pump_t, station_t
from tests.reporting.audits import Page, cells, computed, pdf_pages, workbook

NAMES = ["=1+1", "#panic()", "$x^2$", "<b>b</b>", "_a_ @b", "</script>", "%{x} {y}", "http://a.b", '"a"&amp;\\']


@pytest.fixture(scope="module")
def audit():
    data = station_t([60, 150], [{"control": "throttle"}], [4000, 4760], units=2, static_head=30, resistance=0.0004)
    data["name"] = " ".join(NAMES)
    data["pumps"] = {NAMES[2]: pump_t()}
    for unit, name in zip(data["station"]["units"], NAMES[:2], strict=True):
        unit |= {"name": name, "pump": NAMES[2]}
    data["scenarios"] = [{"name": NAMES[3], "control": "throttle"}] + [
        {"name": name, "control": "optimal", "drives": NAMES[:2]} for name in NAMES if name != NAMES[3]
    ]
    data["tariff"]["currency"] = "<i>$"
    data["report"] = {"client": NAMES[0], "auditor": NAMES[1], "remarks": "\n".join(NAMES)}
    return computed(data)


def test_in_the_page(audit):
    page = Page(*audit, Locale())
    assert all(name in page.text for name in NAMES)
    assert "i" not in page.tags
    assert "<b>b" not in page.html
    assert page.tags.count("script") == len(page.figures)


def test_in_the_pdf_and_its_charts(audit):
    first, *rest = pdf_pages(*audit, Locale())
    assert all(name in first for name in NAMES)
    # The legend of the cash-flow chart has names that no table near it repeats.
    legend = " ".join(rest).split("Cumulative discounted cash flow")[1].split("A line crosses zero")[0]
    assert all(name in legend for name in NAMES[:3])


def test_in_the_workbook(audit):
    every = cells(workbook(*audit, Locale()))
    assert {cell.data_type for cell in every} == {"s", "n"}
    assert not any(cell.hyperlink for cell in every)
    assert set(NAMES) <= {cell.value for cell in every}


def test_in_the_browsers_charts_and_the_regime_that_a_click_shows(audit, show_report):
    page = show_report(*audit, Locale())
    field = page.locator("#fields [data-chart]")
    field.scroll_into_view_if_needed()
    page.wait_for_selector("#fields [data-chart=drawn]")
    assert set(NAMES) <= set(field.locator(".legendtext").all_text_contents())

    field.locator(".scatterlayer .trace:has(.point)").first.locator(".point").first.click(force=True)
    detail = field.locator(".chart-detail")
    assert detail.locator("strong").inner_text() == "<b>b</b>, regime 1"
    assert detail.locator("tbody th").all_inner_texts() == ["=1+1"]


def test_a_name_that_looks_like_the_workbooks_own_xml():
    audit = computed(station_t([80], [{"control": "throttle", "name": "<r><t>a & b</r>"}]))
    assert workbook(*audit, Locale())["Regimes"]["A2"].value == "<r><t>a & b</r>"
