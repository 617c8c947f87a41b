"""A booster of three pumps, read with gauges and a clamp meter, in the reports, the API and the command."""

import io

import pytest
from pypdf import PdfReader
from pytest import approx

import pumpaudit
from languages.locale import Locale
from reporting.sections.survey import SurveyScope, gap_table
from tests.documents import head_t, shaft_t, station_t
from tests.reporting.audits import computed, pdf_pages
from tests.surveys import KPA, PLATE, THROTTLE, motor_amps, motor_kw

MOTOR = PLATE | {"rated_power_kw": 18.5, "current_a": 34.9}
WASTED = motor_kw(1.2 * shaft_t(100), MOTOR) - motor_kw(shaft_t(100), MOTOR)


def booster():
    data = station_t([300], [THROTTLE], [8760], static_head=38, units=3, retrofit={"overhaul": {"fixed": 4000}})
    for unit, power in zip(data["station"]["units"], (1, 1.2, 1), strict=True):
        gauges = {"inlet_pressure_kpa": [100], "outlet_pressure_kpa": [100 + KPA * head_t(100)]}
        amps = {"voltage_v": [400], "current_a": [motor_amps(power * shaft_t(100), MOTOR)]}
        unit |= {"motor": MOTOR, "running_hours": 8760, "tests": {"flow_m3h": [100]} | gauges | amps}
    return data


def first_visit():
    data = booster()
    del data["demand"], data["scenarios"], data["retrofit"], data["station"]["system"]
    return data


def test_the_worn_unit_is_on_page_one_with_its_overhaul_ranked():
    document, result = computed(booster())
    assert [each.wear_factor for each in result.surveys] == [1, approx(1 / 1.2, 1e-3), 1]
    assert result.retrofits[0].scenario["changes"] == {"B": {"wear_factor": 1}}
    assert result.retrofits[0].yearly_saving_kwh == approx(WASTED * 8760, 2e-3)
    first = pdf_pages(document, result, Locale("en", "us"))[0]
    assert "B is worn" in first and "A is worn" not in first
    assert "does not come on top" in " ".join(first.split())


def test_the_api_assesses_from_readings_and_hours_alone(api):
    answer = api.post("/api/v1/surveys/", first_visit(), format="json")
    assert answer.status_code == 200, answer.text
    worn = answer.json()["surveys"][1]
    assert worn["overhaul"]["yearly_saving_kwh"] == approx(WASTED * 8760, 2e-3)
    assert sum(part["yearly_cost"] for part in worn["gap"]["parts"]) == approx(worn["gap"]["yearly_cost"])
    assert api.post("/api/v1/surveys/pdf/", first_visit(), format="json").content.startswith(b"%PDF")


@pytest.mark.parametrize("language, units, word", [("en", "us", "B is worn"), ("ru", "si", "изношен")])
def test_a_first_assessment_has_a_report_of_its_own(language, units, word):
    found = pumpaudit.assess(first_visit())
    page = PdfReader(io.BytesIO(found.to_pdf(language=language, units=units))).pages[0].extract_text()
    assert word in page and word in found.summary(language=language, units=units)
    assert found.to_xlsx(language=language, units=units).startswith(b"PK")


def test_an_assessment_writes_its_files_as_an_audit_does(tmp_path):
    found = pumpaudit.assess(first_visit())
    found.to_json(tmp_path / "a.json")
    found.to_xlsx(tmp_path / "a.xlsx", units="us")
    found.to_pdf(tmp_path / "a.pdf")
    assert (tmp_path / "a.json").read_text(encoding="utf-8") == found.to_json()
    assert [(tmp_path / name).read_bytes()[:2] for name in ("a.xlsx", "a.pdf")] == [b"PK", b"%P"]


def test_what_no_reading_shows_is_not_printed_as_zero():
    data = first_visit()
    del data["station"]["units"][0]["tests"]["flow_m3h"]
    found = pumpaudit.assess(data)
    table = gap_table(SurveyScope(found.surveys, found._document.station.units, Locale("en", "si"), "EUR"))
    labels = [each.label for each in table.columns]
    valve, wear = ([row[labels.index(label)] for row in table.rows] for label in ("Valve", "Wear"))
    assert (valve, wear[0], wear[2]) == ([None] * 3, None, 0)


def test_a_survey_whose_readings_give_no_gap_still_has_a_report(api):
    data = first_visit()
    for unit in data["station"]["units"]:
        unit["tests"] = {"flow_m3h": [100], "head_m": [40], "electrical_power_kw": [1]}
    assert {each["gap"] for each in api.post("/api/v1/surveys/", data, format="json").json()["surveys"]} == {None}
    assert api.post("/api/v1/surveys/pdf/", data, format="json").content.startswith(b"%PDF")
