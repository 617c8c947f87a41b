"""A three-pump booster, audited at phone width in US units from nameplates, gauges and amps."""

import io
import re

import pypdf
from django.urls import reverse
from playwright.sync_api import expect
from pytest import approx

from tests.browser.driving import Person
from tests.stations.surveys import photo

PLATES = {
    "Type of pump": "end-suction",
    "Rated flow": "1,000",
    "Rated head": 230,
    "Rated speed": 1780,
    "Pump efficiency": 80,
    "Rated power": 100,
    "Motor efficiency": 94.94,
    "Rated voltage": 460,
    "Rated current": 114,
    "Running time a year": 4000,
}
# At its rated duty, 99.6 psi, the pump takes 57.2 kW. MEASUR has this motor at 60.7 kW for 90 A, and 36.1 kW for 60 A.
SOUND = {"Inlet pressure": 20, "Outlet pressure": 119.6, "Pump flow": 1000, "Line current": 86, "Voltage": 460}
WORN = SOUND | {"Outlet pressure": 107.5, "Line current": 98}
AUDIT = {
    "Least flow": 2200,
    "Most flow": 2900,
    "Static head": 120,
    "Head needed at the most flow": 195,
    "Price of one overhaul": 4000,
}


def saved(page):
    expect(page.locator("[data-status=saved]")).to_be_visible(timeout=60_000)


def figure(page, key):
    return float(page.locator(f"[data-figure={key}]").inner_text().replace(",", ""))


def test_a_worn_unit_shows_on_page_one_with_its_overhaul_ranked_and_its_twins_unchanged(page, server, check_axe):
    page.set_viewport_size({"width": 390, "height": 844})
    person = Person(page, server, "surveyor")
    page.goto(server.url + reverse("accounts:settings"))
    page.locator("select[name=units]").select_option("us")
    person.press("Save")
    page.goto(server.url)
    person.press("New survey")
    person.fill({"Station's name": "Hill booster"})
    person.press("Start the survey")

    person.fill(PLATES | SOUND | {"Price of a kWh": 0.12})
    saved(page)
    assert person.field("Outlet pressure").get_attribute("inputmode") == "decimal"
    assert figure(page, "head_m") == approx(230, abs=1)
    assert figure(page, "power_kw") == approx(57.2, rel=0.02)
    assert figure(page, "efficiency_pct") == approx(80, abs=1.5)
    expect(page.locator("svg .point.current")).to_be_visible()
    assert re.search(r"Gap a year\s+[\d,]+ USD.*Ph5\s+0\.3", person.text(), re.DOTALL)

    person.fill({"Line current": 258})
    saved(page)
    page.reload()
    assert "the three phases' currents were added up" in person.text()
    expect(person.field("Line current")).to_have_value("258")
    check_axe(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    person.fill({"Line current": 86})

    person.press("Add a unit with these nameplates")
    person.fill({"Running time a year": 4000} | WORN)
    saved(page)
    assert "P2 is worn" in person.text()

    page.wait_for_function("() => navigator.serviceWorker.controller")
    page.context.set_offline(True)
    person.press("Add a unit with these nameplates")
    person.fill({"Running time a year": 4000} | SOUND)
    page.get_by_label("Add a photo of this unit").set_input_files(
        {"name": "plate.jpg", "mimeType": "image/jpeg", "buffer": photo()}
    )
    page.get_by_text("Not sent yet").wait_for()
    page.reload()
    page.get_by_text("No connection").wait_for()
    expect(person.field("Outlet pressure")).to_have_value("119.6")
    page.context.set_offline(False)
    page.locator(".photos").get_by_role("link", name="Delete").wait_for()
    saved(page)
    assert "P3 meets its curve" in person.text()

    person.press("Go on to a full audit")
    person.fill(AUDIT)
    person.press("Run the audit")
    person.wait_for_report()
    result = person.result()
    factors = {each["unit"]: (each["head_factor"], each["wear_factor"]) for each in result["surveys"]}
    assert factors == {"P1": (1, 1), "P2": approx((87.5 / 99.6, 57.2 / 66.9), abs=0.02), "P3": (1, 1)}
    best = result["retrofits"][0]
    assert (best["rank"], best["title"]["message"]) == (1, "Overhaul of P2")
    pdf = page.request.get(page.url.replace("/runs/", "/api/v1/runs/") + "pdf/").body()
    page_one = " ".join(pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert re.findall(r"(P\d) is worn", page_one) == ["P2"]
    assert re.search(r"[Oo]verhaul (of )?P2", page_one)
    [pump] = page.request.get(f"{server.url}/api/v1/pumps/").json()["results"]
    assert "tests" not in pump["block"]
