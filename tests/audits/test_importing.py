import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from audits.importing import import_audit
from audits.models import Audit
from intake.document import parse_document
from pumps.models import Pump
from stations.models import Station
from study.audit import compute_audit
from tests.audits.every_key import every_key
from tests.audits.run_documents import case
from tests.conftest import client_of

FLOWS = b"time,flow (m3/h)\n" + b"".join(b"2024-01-01 %02d:00,%d\n" % (hour, 400 + 10 * hour) for hour in range(24))


def upload(client, content, **data_files):
    files = [SimpleUploadedFile(f"{name}.csv", data) for name, data in data_files.items()]
    return client.post(reverse("audits:import"), {"audit_file": SimpleUploadedFile("a", content), "data_files": files})


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_every_key_survives_import_and_export(workspace):
    exported = import_audit(workspace, every_key(), {}).document()
    assert parse_document(exported).model_dump() == parse_document(every_key()).model_dump()


def test_an_imported_audit_gives_the_files_own_result(workspace, finish):
    run = finish(import_audit(workspace, case("mixed_three"), {}))
    assert run.parsed_result == compute_audit(parse_document(case("mixed_three")))


def test_an_equal_pump_is_reused_and_a_different_namesake_is_left_alone(workspace, audit):
    [pump] = audit.station.pumps
    assert import_audit(workspace, case("single_sarbu_borza"), {}).station.pumps == [pump]
    other = case("single_sarbu_borza")
    other["pumps"][pump.name]["rated_speed_rpm"] = 990
    assert import_audit(workspace, other, {}).station.pumps[0].name == f"{pump.name} (2)"
    assert Pump.objects.get(pk=pump.pk).spec == pump.spec


def test_an_export_with_its_data_file_gives_the_same_result_elsewhere(signed_in, outsider, finish):
    document = case() | {"demand": {"file": "data/flows.csv"}}
    assert upload(signed_in, json.dumps(document).encode(), flows=FLOWS).status_code == 302
    run = finish(Audit.objects.get())
    bundle = signed_in.get(reverse("audits:run-audit-file", args=[run.pk])).content
    assert zipfile.ZipFile(io.BytesIO(bundle)).read("flows.csv") == FLOWS
    assert upload(client_of(outsider), bundle).status_code == 302
    assert finish(Audit.objects.exclude(pk=run.audit_id).get()).result == run.result


def test_a_missing_data_file_is_named_and_nothing_is_stored(signed_in):
    response = upload(signed_in, json.dumps(case() | {"demand": {"file": "flows.csv"}}).encode())
    assert "demand.file: This workspace has no uploaded file named “flows.csv”" in response.text
    assert not Pump.objects.exists() and not Station.objects.exists()


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"PK\x03\x04 and no more", "damaged"),
        (zipped({"a.json": "{}", "b.yaml": ""}), "must hold one audit file"),
        (zipped({f"{number}.csv": "" for number in range(21)}), "up to 20 files"),
        (zipped({"a.json": "{}"}, zipfile.ZIP_BZIP2), "unusual compression"),
        (b"format: pumpaudit/1\nnme: x", "Did you mean “name”"),
    ],
    ids=range(5),
)
def test_a_bad_file_gets_its_cause(signed_in, content, cause):
    assert cause in upload(signed_in, content).text
