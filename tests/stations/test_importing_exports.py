"""Historians' exports and price files through the importer's page and the API: asked, answered, stored, edited."""

import pytest
from django.urls import reverse

from stations.models import DemandProfile, Log, Tariff
from tests.intake.tables.samples import as_text, hourly
from tests.intake.tables.test_hidden_meanings import FLOWS, QUESTIONS, SAME_SERIES
from tests.needs import ROOT
from tests.stations.test_data_api import post, upload
from tests.stations.test_importer import send, submit

CASES = ROOT / "tests" / "field_cases"
VOLUME = 25_749.6
CURVE = "Flow (m3/h),Head (m),Efficiency (%)\n0,60,0\n100,55,60\n200,40,75\n300,15,50\n"


def saved_and_edited(client, model, page, **answers):
    """The stored object, after an edit that changes nothing has kept its block."""
    assert set(page.context["form"].errors) <= answers.keys()
    assert (answer := submit(client, page, **answers)).status_code == 302, answer.context["form"].errors
    source = model.objects.get()
    edit = client.get(reverse(f"{source.url_name}-edit", args=[source.pk]), follow=True)
    assert (answer := submit(client, edit)).status_code == 302, answer.context["form"].errors
    assert model.objects.get().block == source.block
    return source


@pytest.mark.parametrize(
    ("name", "answers", "volume", "told"),
    [
        ("tag_list.csv", {"flow": "FT101", "flow_unit": "m3/h"}, VOLUME, "sorted into 2 series"),
        ("tag_list_unnamed.csv", {"flow_unit": "m3/h"}, VOLUME, "sorted into 2 series"),
        ("time_column_for_each_tag.csv", {}, VOLUME, "its own column of time stamps"),
        ("days_across.xlsx", {"flow_unit": "m3/h"}, VOLUME, "days against hours"),
        ("quality_column.csv", {}, VOLUME, "marks as bad"),
        ("unit_with_a_multiplier.csv", {"flow_unit": "10 m3/h"}, VOLUME, "Nothing had to be mended"),
        ("rows_only_while_running.csv", {"gaps": "zero"}, 4026.5, "the value is zero"),
        ("total_that_flickers.csv", {}, 14_399.9, "flickering digit"),
    ],
)
def test_a_demand_is_read_on_the_page(signed_in, name, answers, volume, told):
    page = send(signed_in, "demand", name, (CASES / name).read_bytes())
    demand = saved_and_edited(signed_in, DemandProfile, page, **answers)
    assert demand.figures["volume_m3"] == pytest.approx(volume, rel=0.005)
    assert told in signed_in.get(demand.get_absolute_url()).text


def test_rows_are_picked_from_a_list_of_what_the_file_holds(signed_in):
    page = send(signed_in, "prices", "auctions.csv", (CASES / "price_two_sequences.csv").read_bytes())
    assert "Several columns could be meant" in page.context["form"].errors["price"][0]
    choices = {label: value for value, label in page.context["form"].fields["where"].choices}
    page = submit(signed_in, page, "reread", where=choices["Sequence = Sequence 2"])
    tariff = saved_and_edited(signed_in, Tariff, page)
    assert tariff.block["prices"]["where"] == {"Sequence": "Sequence 2"}
    assert tariff.profile["price"][0] == pytest.approx(0.07776)


def test_the_preview_names_unused_columns_and_warns_of_another_currency(signed_in):
    page = send(signed_in, "prices", "spot.csv", hourly(["300,7", "320,9"], "Cena (zł/MWh),Volume (MWh)"))
    assert page.context["form"].data["currency"] == "PLN" and "Not used: Volume (MWh)" in page.text
    page = submit(signed_in, page, "preview", currency="EUR")
    assert '<div class="alert warning">The prices in “Cena (zł/MWh)” are in PLN' in page.text


def test_a_logs_tags_are_guessed_and_a_factor_is_asked_for_its_column_alone(signed_in):
    tags = {"Flow 1 (m3/h x10)": 30, "Power 1 (kW)": 40, "Flow 2 (m3/h)": 200, "Power 2 (kW)": 35}
    lines = [[f"2024-01-15 0{hour}:00", tag, value + hour] for hour in range(4) for tag, value in tags.items()]
    page = send(signed_in, "log", "tags.csv", as_text([["Time", "Tag", "Value"], *lines]))
    log = saved_and_edited(signed_in, Log, page, flow_unit="10 m3/h")
    assert log.figures == {"hours": 4, "volume_m3": 1260 + 806, "energy_kwh": 166 + 146}


def test_the_api_lists_tags_asks_and_stores_the_answers(api):
    file = upload(api, "tags.csv", (CASES / "tag_list.csv").read_text())
    assert api.get(f"/api/v1/uploads/{file['id']}/preview/").json()["sheets"][0]["series"] == ["FT101", "PT101"]
    block = {"file": "tags.csv", "flow_unit": "m3/h"}
    [error] = post(api, "demand-profiles", name="Town", block=block).json()["errors"]
    assert (error["field"], error["choices"]) == ("block.flow", ["FT101", "PT101"])
    block |= {"where": {"TagName": "FT101"}, "gaps": "hold"}
    made = post(api, "demand-profiles", name="Town", block=block).json()
    assert made["block"] == block and made["figures"]["volume_m3"] == pytest.approx(VOLUME)


def test_a_pump_table_posted_as_a_demand_is_told_where_it_belongs(api):
    upload(api, "curve.csv", CURVE)
    [error] = post(api, "demand-profiles", name="Town", block={"file": "curve.csv"}).json()["errors"]
    assert error["code"] == "wrong_kind" and "/api/v1/imports/pumps/" in error["message"]


def test_a_sheet_for_each_day_is_read_whole_on_the_page(signed_in):
    page = send(signed_in, "demand", "days.xlsx", SAME_SERIES["a sheet for each day"])
    assert saved_and_edited(signed_in, DemandProfile, page).figures["volume_m3"] == pytest.approx(sum(FLOWS))


def test_a_multiplier_in_a_column_is_offered_as_a_unit(signed_in):
    page = send(signed_in, "demand", "meter.csv", as_text(QUESTIONS["a multiplier"][0]))
    demand = saved_and_edited(signed_in, DemandProfile, page, flow_unit="40 m3")
    assert demand.figures["volume_m3"] == pytest.approx(40 * sum(FLOWS))


def test_a_run_signal_in_words_is_guessed(signed_in):
    text = hourly(["300,50,ON", "0,0,OFF", "310,51,ON"], "Total flow (m3/h),Power 1 (kW),Run 1")
    log = saved_and_edited(signed_in, Log, send(signed_in, "log", "log.csv", text))
    assert log.block["units"]["P1"]["running"] == "Run 1"
