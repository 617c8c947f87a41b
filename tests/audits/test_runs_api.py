import io
import json

import openpyxl
import pypdf
import pytest
import yaml
from django.urls import reverse
from rest_framework.throttling import UserRateThrottle

from audits.jobs.execution import compute_run
from audits.models import Run, Snapshot
from stations.models import Upload
from tests.audits.run_documents import FLOWS, case

RUNS = "/api/v1/runs/"


def send(api, text, content_type="application/json", **headers):
    return api.post(RUNS, text, content_type=content_type, headers=headers)


def computed(api, document):
    accepted = api.post(RUNS, document)
    assert accepted.status_code == 202, accepted.text
    compute_run(accepted.json()["id"])
    return api.get(accepted.json()["url"]).json()


def first_error(response):
    error = response.json()["errors"][0]
    return response.status_code, error["field"], error["code"]


def test_a_queued_run_has_no_result_and_no_report(api):
    accepted = api.post(RUNS, case())
    run = api.get(accepted["Location"]).json()
    assert (accepted.status_code, run["status"], run["result"], run["pdf_url"]) == (202, "queued", None, None)
    assert first_error(api.get(f"{run['url']}pdf/")) == (409, "", "not_done")


def test_reports_come_in_the_language_asked_for_under_a_safe_name(api, signed_in):
    run = computed(api, case() | {"name": 'Насосная "1"\r\n/..'})
    pdf = api.get(run["pdf_url"], {"language": "ru"}, headers={"Accept": "application/pdf"})
    assert "кВт" in pypdf.PdfReader(io.BytesIO(pdf.content)).pages[0].extract_text()
    assert pdf["Content-Disposition"].endswith("%20_1____...pdf")
    assert openpyxl.load_workbook(io.BytesIO(signed_in.get(run["xlsx_url"]).content)).sheetnames
    assert first_error(api.get(run["pdf_url"], {"language": "xx"})) == (400, "language", "invalid_choice")


def test_the_audit_file_gives_the_same_result_also_as_yaml(api):
    run = computed(api, case())
    again = send(api, yaml.safe_dump(api.get(run["audit_file_url"]).json()), "application/yaml").json()
    compute_run(again["id"])
    assert api.get(again["url"]).json()["result"] == run["result"]


@pytest.mark.parametrize(
    ("key", "values", "field"),
    [
        ("flow_m3h", [0, -400, 800, 1200], "flow_m3h[1]"),
        ("head_m", [70, 66], "head_m"),
        ("head_m", [10, 20, 30, 40], "head_m"),
        ("head_m", [70, float("nan"), 56, 38], "head_m[1]"),
        ("head_ft", [70, 66, 56, 38], "head_ft"),
    ],
)
def test_a_bad_document_is_refused_at_once_naming_the_field(api, key, values, field):
    document = case()
    (name,) = document["pumps"]
    curve = {"flow_m3h": [0, 400, 800, 1200], "head_m": [70, 66, 56, 38], "efficiency_pct": [0, 62, 83, 62]}
    document["pumps"][name]["curve"] = curve | {key: values}
    assert first_error(send(api, json.dumps(document)))[:2] == (400, f"pumps.{name}.curve.{field}")
    assert not Run.objects.exists()


def test_a_file_names_only_an_upload_of_the_workspace(api, other_workspace, tmp_path):
    Upload.store(other_workspace, "theirs.csv", FLOWS)
    (tmp_path / "flows.csv").write_bytes(FLOWS)
    for name in ("theirs.csv", str(tmp_path / "flows.csv"), (tmp_path / "flows.csv").as_uri()):
        assert first_error(api.post(RUNS, case() | {"demand": {"file": name}})) == (400, "demand.file", "unknown_file")
    assert not Run.objects.exists()


def test_a_run_keeps_its_files_until_it_is_deleted(api, workspace):
    upload = Upload.store(workspace, "flows.csv", FLOWS)
    first, second = (api.post(RUNS, case() | {"demand": {"file": "flows.csv"}}).json() for _ in range(2))
    upload.delete()
    api.delete(first["url"])
    compute_run(second["id"])
    assert api.get(second["url"]).json()["result"]["scenarios"][0]["volume_m3"] == pytest.approx(24 * 500)
    assert api.get(f"{second['url']}file/", {"name": "flows.csv"}).content == FLOWS
    api.delete(second["url"])
    assert not Snapshot.objects.exists()


def test_a_fault_in_a_file_fails_the_run_naming_the_field(api, workspace):
    Upload.store(workspace, "flows.csv", FLOWS)
    run = computed(api, case() | {"demand": {"file": "flows.csv", "flow": "no such column"}})
    assert (run["status"], run["errors"][0]["field"]) == ("failed", "demand.flow")


def test_a_cancelled_run_is_never_computed_and_a_done_one_stays_done(api):
    waiting, done = api.post(RUNS, case()).json(), computed(api, case())
    assert [api.post(f"{run['url']}cancel/").json()["status"] for run in (waiting, done)] == ["cancelled", "done"]
    compute_run(waiting["id"])
    assert [run["id"] for run in api.get(RUNS, {"status": "cancelled"}).json()["results"]] == [waiting["id"]]


def test_an_idempotency_key_makes_a_repeat_harmless(api):
    key = {"Idempotency-Key": "night-1"}
    assert send(api, "{}", **key).status_code == 400
    first, again = (send(api, json.dumps(case()), **key) for _ in range(2))
    assert (again.status_code, again.json(), Run.objects.count()) == (202, first.json(), 1)
    assert first_error(send(api, json.dumps(case() | {"name": "other"}), **key)) == (
        409,
        "Idempotency-Key",
        "key_reused",
    )


def test_lists_come_in_pages(api):
    for _ in range(3):
        api.post(RUNS, case())
    page = api.get(RUNS, {"page_size": 2}).json()
    assert (page["count"], len(page["results"]), len(api.get(page["next"]).json()["results"])) == (3, 2, 1)


def test_runs_are_filtered_by_a_time_with_any_offset(api):
    api.post(RUNS, case())
    moments = ("0596-08-29T13:51:08-18:45", "9000-01-01T00:00:00Z", "0001-01-01T00:00:00+05:00")
    early, late, impossible = (api.get(RUNS, {"created_after": moment}) for moment in moments)
    assert (early.json()["count"], late.json()["count"], impossible.status_code) == (1, 0, 400)


def test_too_many_requests_are_told_when_to_return(api, monkeypatch):
    monkeypatch.setattr(UserRateThrottle, "THROTTLE_RATES", {"user": "2/min"})
    *allowed, refused = (api.get(reverse("api:run-list")) for _ in range(3))
    assert [each.status_code for each in allowed] == [200, 200]
    assert first_error(refused) == (429, "", "throttled")
    assert 0 < int(refused["Retry-After"]) <= 60
