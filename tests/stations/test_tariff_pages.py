import json
import re

import pytest
from django.urls import reverse

from audits.importing import import_audit
from intake.document.tariff import TariffSpec
from pumpaudit.cli import main
from stations.models import Tariff, Upload
from tests.documents import station_t
from tests.html_forms import form_values
from tests.intake.tables.samples import hourly
from tests.intake.urdb.records import as_file, record
from tests.stations.test_data_pages import create
from tests.stations.test_import_routing import AUDIT, SERIES, give

CHARGES = {
    "demand_charges": [
        {"name": "<b>Peak</b>", "price_per_kw_month": 1100.123456, "from_hour": 8.25, "to_hour": 12, "days": "weekdays"}
        | {"more_hours": [{"from_hour": 22, "to_hour": 2, "months": [6, 7]}], "interval_minutes": 30},
        {"price_per_kw_month": [4, *[5.5] * 11], "ratchet_pct": 80, "ratchet_months": 6, "ratchet_set_in": [7, 8]},
        {"price_per_kw_month": 3, "basis": "mean-load"},
    ],
    "fixed_charge_per_month": 120,
    "holidays": ["12-25", "2025-11-27"],
    "period_repeats": True,
    "source": "A bill",
    "not_modelled": [{"kind": "minimum-bill", "detail": "<i>50</i>"}],
}
PERIOD = {"name": "night", "from_hour": 23, "to_hour": 7, "price_per_kwh": 0.05}
RECORD = as_file(record(mincharge=40))


def ticked(page):
    boxes = {}
    for name, value in re.findall(r'type="checkbox" name="([^"]+)" value="([^"]+)"[^>]* checked', page.text):
        boxes.setdefault(name, []).append(value)
    return boxes


def row(number, **values):
    usual = {"basis": "monthly-peak", "from_hour": "0", "to_hour": "24", "days": "all", "months": range(1, 13)}
    rows = {f"charges-{number}-{key}": value for key, value in (usual | values).items()}
    return rows | {"charges-TOTAL_FORMS": number + 1, "charges-INITIAL_FORMS": 0}


@pytest.mark.parametrize("prices", [{"periods": [PERIOD]}, {"prices": {"file": "p.csv"}}], ids=["typed", "hourly"])
def test_saving_a_tariff_unchanged_keeps_every_key(signed_in, workspace, prices):
    block = {"currency": "EUR", "price_per_kwh": 0.1} | prices | CHARGES
    tariff = Tariff.create_from(workspace, "T", block, {"p.csv": hourly([5, 7, 6], "Price (EUR/MWh)").encode()})
    page = signed_in.get(reverse("stations:tariff-edit", args=[tariff.pk]), follow=True)
    sent = form_values(page) | ticked(page) | {"save": "", "charges-3-price_per_kw_month": "3,5"}
    saved = signed_in.post(page.wsgi_request.get_full_path(), sent, follow=True)
    block["demand_charges"] = [*CHARGES["demand_charges"][:2], {"price_per_kw_month": 3.5, "basis": "mean-load"}]
    stored, expected = (
        TariffSpec.parse(each).model_dump(exclude={"prices"}) for each in (Tariff.objects.get().block, block)
    )
    assert stored == expected
    assert "&lt;b&gt;Peak" in saved.text and "&lt;i&gt;50" in saved.text and "Feb–Dec: 5.5" in saved.text


def test_holidays_may_be_typed_with_points(signed_in):
    create(signed_in, "tariff", kind="flat", price_per_kwh="5", holidays="1.01, 09.05.2025\n12-31")
    assert Tariff.objects.get().block["holidays"] == ["01-01", "2025-05-09", "12-31"]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (row(0), "This is required."),
        (row(0, price_per_kw_month="1; 2"), "or twelve"),
        (row(0, price_per_kw_month="4", ratchet_pct="0.8"), "looks like a fraction"),
        (row(0, basis="more-hours"), "no charge above"),
        ({"holidays": "31.02"}, "is not a date"),
    ],
    ids=range(5),
)
def test_a_fault_is_shown_and_nothing_is_saved(signed_in, typed, words):
    assert words in create(signed_in, "tariff", kind="flat", price_per_kwh="5", **typed).text
    assert not Tariff.objects.exists()


@pytest.mark.parametrize("page", ["urdb", "audit", "prices", "epanet"])
def test_every_page_sends_a_record_to_its_preview(signed_in, page):
    opened = give(signed_in, page, RECORD if page == "urdb" else json.dumps([record(mincharge=40)], indent=1).encode())
    assert "08:00–12:00, 18:00–23:00 weekdays, Jun–Sep" in opened.text and "mincharge = 40" in opened.text
    signed_in.post(opened.wsgi_request.get_full_path(), form_values(opened) | {"save": "", "holidays": "07-04"})
    tariff = Tariff.objects.get(name="Pumping", upload=None)
    assert (tariff.currency, tariff.block["holidays"], len(tariff.block["demand_charges"])) == ("USD", ["07-04"], 3)


def test_the_page_for_records_sends_other_files_on_and_asks_among_several(signed_in):
    assert give(signed_in, "urdb", SERIES).wsgi_request.GET["kind"] == "demand"
    assert "already uploaded" in give(signed_in, "urdb", AUDIT).text
    opened = give(signed_in, "urdb", as_file(record(), record(label="other", fixedchargefirstmeter=7)))
    assert "preview" not in opened.context
    signed_in.post(opened.wsgi_request.get_full_path(), form_values(opened) | {"save": "", "record": "other"})
    assert Tariff.objects.get().block["fixed_charge_per_month"] == 7


def test_the_api_and_an_audit_file_store_the_same_tariff(api, workspace):
    upload = Upload.store(workspace, "rate.json", RECORD)
    answer = api.post(
        "/api/v1/imports/urdb/", {"upload": upload.pk, "options": {"label": "example"}}, format="json"
    ).json()
    assert len(answer["notes"]) == 1 and "minimum bill" in answer["notes"][0]
    data = station_t([50], [{"control": "throttle"}], tariff={"urdb": {"file": "rates/mine.json"}})
    audit = import_audit(workspace, data, {"mine.json": RECORD})
    assert audit.document()["tariff"] == api.get(f"/api/v1/tariffs/{answer['tariffs'][0]}/").json()["block"]
    assert "imports/urdb" in api.post("/api/v1/imports/pumps/", {"upload": upload.pk}, format="json").text


def test_the_command_says_where_a_record_belongs(tmp_path, capsys):
    (tmp_path / "rate.json").write_bytes(RECORD)
    assert main(["run", str(tmp_path / "rate.json")]) == 2
    assert "import-urdb" in capsys.readouterr().err
