"""Three kinds of station, each from an empty workspace to the PDF, on a real server with real workers."""

import re

import pytest

from tests.browser.driving import Person
from tests.needs import ROOT, public_file


def start_audit(person, name, rpm, points):
    person.press("New audit")
    person.fill({"Audit's name": name})
    person.press("Start the audit")
    person.press("Add a pump")
    person.fill({"Name": f"{name} 1", "Rated speed": rpm, "Points": points})
    person.press("Save the pump")


def build_station(person, units, static_head, flow, head):
    for _ in range(units - 1):
        person.press("Add a unit")
    person.fill({"Static head": static_head, "Flow at a known duty": flow, "Head needed at that flow": head})
    person.press("Save the station")
    person.press("Save and continue")


def price_and_run(person, price, investment):
    person.press("Save and continue")
    person.fill({"Price of electricity": price})
    person.press("Save and continue")
    person.fill({"Investment": investment})
    person.press("Run the audit")
    person.wait_for_report()


def test_a_water_booster_on_a_year_of_a_real_districts_demand(page, server, check_axe):
    demand = public_file("demand/BWDF_2022.csv")
    person = Person(page, server, "booster")
    start_audit(person, "District booster", 1480, "0 68 0\n100 65.4 55\n180 59.5 76\n240 53 80\n300 44.5 75\n340 38 66")
    person.fill({"Station's name": "DMA 5"})
    build_station(person, units=2, static_head=30, flow=450, head=48)
    person.press("Upload a flow export")
    person.fill({"File": demand})
    person.press("Read the file")
    person.fill({"Flow": "DMA 5 (L/s)"})
    person.press("Save")
    price_and_run(person, "0.15", "24000")

    result = person.result()
    throttled, drives = result["scenarios"]
    assert (throttled["control"], drives["control"], throttled["hours"]) == ("throttle", "speed", 8760)
    assert throttled["volume_m3"] == pytest.approx(2_488_000, rel=0.001)
    assert 0 < drives["saving_kwh"] < throttled["energy_kwh"]
    charts = " ".join(person.drawn_charts()).lower()
    assert "field" in charts and "energy" in charts
    check_axe(page)
    blanks = "66 blank readings were filled"
    for report in (person.text(), person.download_pdf()):
        assert "8,760" in report and f"{round(throttled['volume_m3'], -3):,.0f}" in report and blanks in report


def test_a_sewage_lift_station_from_its_log_in_russian(page, server):
    person = Person(page, server, "lift", language="ru")
    start_audit(
        person, "КНС", 985, "0\t31\t0\n300\t30\t44,4\n600\t27\t71,1\n900\t22\t80\n1200\t15\t71,1\n1350\t10,75\t60"
    )
    person.fill({"Station's name": "КНС-2"})
    build_station(person, units=3, static_head=16, flow=2400, head=22)
    person.fill({"The station's log of flow and power": True})
    person.press("Upload a log")
    person.fill({"File": ROOT / "examples" / "lift_station_log.csv"})
    person.press("Read the file")
    person.press("Save")
    price_and_run(person, "7,5", "300 000")

    result = person.result()
    assert [each["control"] for each in result["scenarios"]] == ["as-logged", "optimal"]
    assert abs(result["validation"]["nmbe_pct"]) < 2 and result["unit_calibrations"][0]["name"] == "P2"
    assert person.drawn_charts()
    for report in (person.text(), person.download_pdf()):
        assert "окупаемости" in report.lower()
        assert not re.findall(r"\b(?:the|and|with|energy|saving|flow of)\b", report, re.IGNORECASE)


def test_an_oil_station_in_series_with_a_retrofit_search(page, server):
    person = Person(page, server, "oil")
    start_audit(person, "Trunk line", 2980, "0 285 0\n1000 276.2 55\n1750 258.1 78.3\n2500 230 86\n3000 205.8 82.6")
    person.unfold("Liquid, suction and storage")
    person.fill({"Station's name": "Station 4", "The units work": "series", "Density": 865, "Viscosity": 30})
    build_station(person, units=3, static_head=90, flow=2500, head=640)
    person.fill({"A few flows, and the hours at each": True, "Regimes": "1550 2000\n1850 3000\n2450 3400"})
    price_and_run(person, "0.08", "960000")

    top = person.result()["scenarios"][1]["regimes"][-1]
    assert [unit["flow_m3h"] for unit in top["units"]] == pytest.approx([2450] * 3)
    assert sum(unit["head_m"] for unit in top["units"]) == pytest.approx(90 + 550 * (2450 / 2500) ** 2, rel=1e-3)

    person.unfold("More")
    person.press("Retrofit search")
    page.get_by_role("group", name="A drive").get_by_label("For each unit").fill("320000")
    person.press("Start the search")
    person.wait_for_report()
    page.get_by_role("button", name="Add as a scenario").first.click()
    person.press("Run the audit")
    person.wait_for_report()
    chosen = person.result()["scenarios"][2]
    assert chosen["saving_kwh"] > 0 and chosen["investment"] % 320_000 == 0
    assert "Trunk line" in person.download_pdf()
