"""An EPANET network becomes an audit, in the browser and over the API."""

import pytest
from django.urls import reverse

from audits.models import Audit
from stations.models import Upload
from tests.html_forms import form_values
from tests.intake.epanet.towers import tower

TWO_TANKS = tower(tank="T 50 4 1 6 16 0\nU 50 4 1 6 16 0")


def preview(client, upload):
    return client.get(reverse("stations:import-file", args=[upload.pk]), {"kind": "epanet"})


def test_the_importer_offers_the_whole_station_and_the_audit_runs(signed_in, workspace, finish):
    upload = Upload.store(workspace, "town.inp", tower())
    page, url = preview(signed_in, upload), reverse("audits:import-upload-epanet", args=[upload.pk])
    assert url in page.text and "P1 on at 4.5\u00a0m, off at 5.8\u00a0m" in page.text
    answer = signed_in.post(url, form_values(page) | {"name": "Town", "currency": "GBP"})
    audit = Audit.objects.get()
    assert (answer.url, audit.name, audit.currency) == (audit.get_absolute_url(), "Town", "GBP")
    audit.scenarios = audit.scenarios[:1]
    assert finish(audit).parsed_result.demand.mean_flow_m3h == pytest.approx(60 * 3.6)


def test_the_importer_says_why_a_network_gives_its_pumps_alone(signed_in, workspace):
    upload = Upload.store(workspace, "town.inp", TWO_TANKS)
    url = reverse("audits:import-upload-epanet", args=[upload.pk])
    assert url not in (text := preview(signed_in, upload).text) and "It has 2 tanks (T, U)" in text
    assert signed_in.post(url).status_code == 302 and not Audit.objects.exists()


def test_over_the_api_a_file_without_a_price_leaves_the_tariff_to_be_given(api, workspace):
    def send(route, name, content):
        return api.post(reverse(route), {"upload": Upload.store(workspace, name, content).pk}, format="json").json()

    created = send("api:audit-import-epanet", "free.inp", tower(energy="Global Price 0"))
    assert [each["field"] for each in created["missing"]] == ["tariff"] and "system curve" in created["description"]
    assert send("api:audit-import-epanet", "two.inp", TWO_TANKS)["errors"][0]["code"] == "not_one_station"
    assert "It has 2 tanks" in send("api:import-epanet", "both.inp", TWO_TANKS)["notes"][0]
