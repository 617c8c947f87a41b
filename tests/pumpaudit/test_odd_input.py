"""Input that is legal in YAML or Unicode, but that JSON, XML or a database has no place for."""

import io
import json

import openpyxl
import pytest
import yaml
from django.urls import reverse

from audits.jobs.execution import compute_run
from tests.audits.run_documents import case

RUNS = "/api/v1/runs/"


def post_yaml(api, text, key):
    return api.post(RUNS, text, content_type="application/yaml", headers={"Idempotency-Key": key})


def test_pumps_named_by_a_number_and_by_a_word_are_audited_once_under_a_key(api):
    document = case()
    pump = next(iter(document["pumps"].values()))
    document["pumps"], document["station"]["units"][0]["pump"] = {261: pump, "large": pump}, "large"
    first, again = (post_yaml(api, yaml.safe_dump(document, sort_keys=False), "k") for _ in range(2))
    assert (first.status_code, again["Idempotent-Replay"]) == (202, "true"), first.text
    assert again.json()["id"] == first.json()["id"]
    document["pumps"] = {262: pump, "large": pump}
    assert post_yaml(api, yaml.safe_dump(document, sort_keys=False), "k").status_code == 409


@pytest.mark.parametrize(
    "odd",
    [
        "{1: a, b: c, null: d, 2025-01-01: e, true: f, 1.5: g}",
        "!!set {1, a}",
        "!!binary AAD/",
        "!!omap [a: 1]",
        "!!pairs [a: .nan]",
        "2025-01-01 10:00:00",
        "2025-13-45",
        '"\\ud800"',
        '{"\\ud800": 1}',
        "{[1]: 2}",
    ],
)
@pytest.mark.parametrize("key", ["", "k"])
def test_yaml_that_json_cannot_say_gets_no_server_error(api, odd, key):
    for place in ("name", "pumps", "unknown"):
        text = yaml.safe_dump(case() | {place: "HERE"}).replace("HERE", odd)
        assert post_yaml(api, text, key and place).status_code in ({202, 400} if place == "name" else {400}), place


@pytest.mark.parametrize("charset", ["utf-7", "unicode_escape", "rot13", "hex"])
def test_a_charset_that_is_no_text_encoding_is_refused(signed_in, charset):
    kind = f"application/x-www-form-urlencoded; charset={charset}"
    assert signed_in.generic("POST", reverse("accounts:tokens"), b"name=%2B2AA-", kind).status_code == 415


def test_characters_that_xml_lacks_reach_the_pdf_and_the_workbook_as_a_mark(api):
    document, odd = case(), "\uffff\ufffe"
    document["name"] += odd
    document["report"] = {"auditor": f"Ada{odd}"}
    document["scenarios"] = [each | {"name": f"{each['name']}{odd}"} for each in document["scenarios"][:2]]
    run = api.post(RUNS, json.dumps(document), content_type="application/json").json()
    compute_run(run["id"])
    pdf, xlsx = (api.get(f"{RUNS}{run['id']}/{kind}/").getvalue() for kind in ("pdf", "xlsx"))
    assert pdf.startswith(b"%PDF")
    cells = {cell for sheet in openpyxl.load_workbook(io.BytesIO(xlsx)) for row in sheet.values for cell in row}
    assert document["scenarios"][0]["name"].replace(odd, "\ufffd\ufffd") in cells
