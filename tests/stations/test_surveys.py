"""Stored surveys: over the API, as the page sends them, and on into an audit."""

import io

import pytest
from django.core import serializers
from django.urls import reverse
from PIL import Image
from pytest import approx

from accounts.models import Change
from audits.from_survey import audit_from_survey
from audits.jobs.execution import compute_run
from audits.models import Audit, Run
from languages.locale import Locale
from pumpaudit.database.layout import Layout
from pumps.models import Pump
from stations.models import Survey, SurveyPhoto
from stations.surveys import fields
from stations.surveys.assessing import assess_units, survey_data
from stations.surveys.live import page_state
from tests.stations.surveys import US_UNIT, photo

SURVEYS, PHOTOS = "/api/v1/site-surveys/", "/api/v1/survey-photos/"


@pytest.fixture
def survey(workspace):
    units = [US_UNIT, US_UNIT | {"name": "P2", "readings": []}]
    return Survey.objects.create(workspace=workspace, name="Hill", sheet={"price_per_kwh": 0.1, "units": units})


@pytest.fixture
def send(signed_in, survey):
    def post(changes):
        answer = signed_in.post(reverse("stations:survey-entries", args=[survey.pk]), changes).json()
        survey.refresh_from_db()
        return answer

    return post


def test_readings_in_us_units_give_measurs_head_and_a_gap_in_money(api):
    made = api.post(SURVEYS, {"name": "Hill", "sheet": {"price_per_kwh": 0.1, "units": [US_UNIT]}}).json()
    [unit] = api.get(f"{SURVEYS}{made['id']}/assessment/").json()["surveys"]
    assert unit["readings"][0]["head_m"] / 0.3048 == approx(276.81, rel=1e-3)
    assert unit["gap"]["yearly_energy_cost"] == approx(135 * 4000 * 0.1)
    file = api.get(f"{SURVEYS}{made['id']}/audit-file/").json()
    assert api.post("/api/v1/surveys/", file).json()["surveys"] == [unit]


@pytest.mark.parametrize(
    ("name", "kpa"), [("kPa", 1), ("bar", 100), ("MPa", 1e3), ("kgf/cm2", 98.0665), ("psi", 6.8948)]
)
def test_a_gauge_is_read_in_its_own_unit(send, survey, name, kpa):
    assert (
        send({"u1.in.pressure": name, "u1.0.outlet_pressure": "2,5"})["state"]["values"]["u1.0.outlet_pressure"]
        == "2.5"
    )
    assert next(survey.unit_blocks()).series["outlet_pressure_kpa"] == [approx(2.5 * kpa, rel=1e-4)]


def test_a_drawdown_gives_the_flow_and_asks_for_what_it_lacks(send, survey):
    plate = {"u2.in.rated_flow": "m3/h", "u2.rated_flow": "160"}
    state = send(plate | {"u2.0.fall": "0.8", "u2.0.fall_seconds": "120"})["state"]
    assert {query["key"] for query in state["units"]["u2"]["queries"]} == {"well_diameter", "rise_seconds"}
    state = send({"u2.well_diameter": "2.5", "u2.0.rise_seconds": "360"})["state"]
    assert state["units"]["u2"]["readings"][0]["figures"]["flow_m3h"] == "157"


def test_an_impossible_value_stays_stored_and_is_queried_everywhere(send, survey, api):
    state = send({"u1.0.power_factor": "85", "u1.0.outlet_pressure": "1798"})["state"]
    assert {each["key"] for each in state["units"]["u1"]["queries"]} == {"power_factor", "outlet_pressure"}
    assert survey.units[0]["readings"][0].items() >= {"power_factor": 85, "outlet_pressure": 1798}.items()
    warnings = api.get(f"{SURVEYS}{survey.pk}/assessment/").json()["warnings"]
    assert warnings[0]["message"].startswith("P1, reading 1, Power factor: Must be at most 1")


def test_a_text_that_cannot_be_taken_does_not_hold_up_the_rest(send, survey):
    bad = {"u1.0.flow": "1..2", "u2.name": "P1", "date": "soon", "u1.20.flow": "1", "u1.pump": "x", "notes": "\0"}
    assert send(bad | {"u1.0.current_a": "190"})["refused"].keys() == bad.keys()
    assert survey.units[0]["readings"][0].items() >= {"flow": 2000, "current_a": 190}.items()


@pytest.mark.parametrize("number", [0, -1, 10**11])
def test_a_wild_number_in_any_field_is_queried_or_used_but_never_refused(survey, number):
    for key in (key for key, entry in fields.ENTRIES.items() if not entry.choices):
        reading = {"readings": [US_UNIT["readings"][0] | {key: number}]}
        survey.sheet["units"] = [US_UNIT | {"id": "u1"} | (reading if key in fields.OF_READING else {key: number})]
        shown = page_state(survey, Locale())["units"]["u1"]
        assert shown["readings"] or shown["queries"], key


def test_units_come_and_go_and_a_sitting_is_one_line_of_history(send, survey):
    send({"new.name": "P9", "new.1.flow": "5"})
    send({"u2.removed": "1"})
    assert [unit["name"] for unit in survey.units] == ["P1", "P9"]
    assert survey.units[1]["readings"] == [{}, {"flow": 5}]
    assert Change.objects.filter(object_id=survey.pk, action="changed").count() == 1
    assert list(send({f"x{number}.notes": "-" for number in range(15)})["refused"]) == ["x14.notes"]


def test_readings_are_their_units_tests_and_change_neither_the_pump_nor_its_twin(send, survey, api):
    audit = Audit.objects.get(pk=api.post(f"{SURVEYS}{survey.pk}/audit/").json()["id"])
    stored = Pump.objects.get().spec, audit.station.stored_block()
    send({"u1.0.electrical_power_kw": "150"})
    first, twin = audit.station.document_block()["units"]
    assert (first["tests"][0]["electrical_power_kw"], first["running_hours"]) == ([150], 4000)
    assert "tests" not in twin
    assert (Pump.objects.get().spec, audit.station.stored_block()) == stored
    assert audit.tariff.block["price_per_kwh"] == 0.1


def test_a_later_survey_starts_from_the_station_and_replaces_only_the_units_that_it_read(survey, api):
    station = audit_from_survey(survey).station
    later = api.post(SURVEYS, {"name": "Again", "station": str(station.pk), "date": "2099-01-01"}).json()
    assert [unit["motor_power"] for unit in later["sheet"]["units"]] == [150, 150]
    later["sheet"]["units"][1]["readings"] = [{"flow": 400}]
    assert api.put(f"{SURVEYS}{later['id']}/", later).status_code == 200
    dates = [unit["tests"][0]["date"] for unit in station.document_block()["units"]]
    assert dates == [survey.date.isoformat(), "2099-01-01"]
    again = Survey.objects.get(pk=later["id"])
    assert list(survey_data(again, assess_units(again))["pumps"]) == [Pump.objects.get().name]


@pytest.mark.parametrize(("control", "supply"), [("cycle", "mains"), ("bypass", ""), ("speed", "drive")])
def test_the_audit_starts_from_todays_control(send, survey, signed_in, control, supply):
    send({"u1.supply": supply, "u1.2.flow": "1900"})
    typed = {"range_min_flow_m3h": 300, "range_max_flow_m3h": 800, "range_hours": 8760, "control": control}
    signed_in.post(reverse("audits:from-survey", args=[survey.pk]), typed | {"static_head_m": 50, "needed_head_m": 70})
    run = Run.objects.get()
    compute_run(run.pk)
    run.refresh_from_db()
    today = run.document["scenarios"][0]
    assert (today["control"], today.get("drives")) == (control, ["P1"] if supply == "drive" else None)
    assert [each["flow_m3h"] for each in run.result["surveys"][0]["readings"]][::2] == approx(
        [454.25, 431.54], rel=1e-4
    )


def test_a_unit_with_no_nameplate_is_named_and_makes_no_station(send, survey, api):
    send({"u2.rated_head": ""})
    [error] = api.post(f"{SURVEYS}{survey.pk}/audit/").json()["errors"]
    assert (error["field"], Pump.objects.count()) == ("sheet.units[1].rated_head", 0)


def upload(api, survey, content):
    file = io.BytesIO(content)
    file.name = "plate.jpg"
    return api.post(PHOTOS, {"survey": survey.pk, "unit": "u1", "file": file}, format="multipart")


def test_a_photo_is_kept_once_upright_and_without_its_tags_and_is_backed_up(api, survey):
    tags = Image.Exif()
    tags[0x0112], tags[0x010F] = 6, "Camera maker"
    first, again = (upload(api, survey, photo((3000, 1500), exif=tags)).json() for _ in range(2))
    content = api.get(f"{PHOTOS}{first['id']}/content/").content
    assert (again["id"], Image.open(io.BytesIO(content)).size) == (first["id"], (1000, 2000))
    assert b"Camera maker" not in content
    [model] = [each for each in Layout.newest().models if each._meta.model_name == "surveyphoto"]
    [restored] = serializers.deserialize("jsonl", serializers.serialize("jsonl", model._base_manager.all()))
    assert bytes(restored.object.jpeg) == content


def test_only_real_pictures_within_the_limits_are_taken(api, survey, monkeypatch):
    for content in (b"<svg onload='x'/>", photo(kind="PNG")[:-40], photo(kind="GIF")):
        assert "undamaged" in upload(api, survey, content).text
    assert "20 MB" in upload(api, survey, photo() + bytes(20 * 2**20)).text
    huge = io.BytesIO()
    Image.new("1", (9000, 8000)).save(huge, "PNG")
    assert "megapixels" in upload(api, survey, huge.getvalue()).text
    monkeypatch.setattr("stations.models.survey.MAX_PHOTOS", 1)
    assert [upload(api, survey, photo(colour=each)).status_code for each in ("red", "blue")] == [201, 400]
    assert SurveyPhoto.objects.count() == 1
