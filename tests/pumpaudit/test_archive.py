import io
import json
import zipfile

import pypdf
import pytest

from accounts.models import User
from pumpaudit.archive import restore_backup
from pumpaudit.cli import CommandFailure
from tests.servers import Installation
from tests.services import postgres_database
from tests.stored.releases import STORED

LISTS = ("pumps", "stations", "demand-profiles", "logs", "tariffs", "uploads", "audits", "runs", "history")


def contents(site, api):
    """All that the API lists, with every run's result and document, and the text of one report."""

    def get(url):
        response = api.get(url)
        assert response.ok, response.text
        return json.loads(response.text.replace(site.url, ""))

    seen = {name: get(f"{site.url}/api/v1/{name}/") for name in LISTS}
    for run in seen["runs"]["results"]:
        # As text, since a run keeps even the order of its keys.
        seen[run["id"]] = [json.dumps(get(site.url + run[key])) for key in ("url", "audit_file_url")]
    report_url = next(run["pdf_url"] for run in seen["runs"]["results"] if run["status"] == "done")
    pages = pypdf.PdfReader(io.BytesIO(api.get(site.url + report_url).content)).pages
    return seen | {"report": [page.extract_text() for page in pages]}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A backup taken beside a running server, its token, and what that server showed."""
    with Installation(tmp_path_factory.mktemp("original")) as site:
        site.serve("--demo", "--no-worker")
        api, backup = site.api("demo"), site.folder / "backup.zip"
        site.output("backup", backup)
        return backup, api, contents(site, api)


@pytest.mark.end_to_end
def test_a_backup_moves_to_postgresql_and_back_with_the_same_audits_and_reports(original, tmp_path):
    backup, api, before = original
    with postgres_database() as database, Installation(tmp_path / "postgresql", DATABASE_URL=database) as site:
        site.output("restore", backup)
        site.serve("--no-worker")
        after = contents(site, api)
        site.output("backup", tmp_path / "again.zip")
        assert site.api("newcomer").get(f"{site.url}/api/v1/history/").json()["count"] == 1
    assert after == before
    assert "Restored" in Installation(tmp_path / "embedded").output("restore", tmp_path / "again.zip")


@pytest.mark.end_to_end
def test_a_backup_restores_whole_or_not_at_all_and_erases_nothing_unasked(original, tmp_path):
    backup, api, before = original
    with zipfile.ZipFile(backup) as whole, zipfile.ZipFile(tmp_path / "damaged.zip", "w") as damaged:
        damaged.writestr("manifest.json", whole.read("manifest.json"))
        damaged.writestr("records.jsonl", whole.read("records.jsonl")[:-50])
    with Installation(tmp_path / "new") as site:
        assert "is damaged" in site.call("restore", tmp_path / "damaged.zip").stderr
        site.output("restore", backup)
        assert "is not empty" in site.call("restore", backup).stderr
        assert not list(site.folder.glob("data/before-*"))
        replaced = site.call("restore", backup, "--replace")
        (copy,) = site.folder.glob("data/before-*")
        assert (replaced.returncode, f"A safety copy of it is in {copy}" in replaced.stderr) == (0, True)
        site.serve("--no-worker")
        assert contents(site, api) == before


def without(model):
    return lambda lines: [line for line in lines if json.loads(line)["model"] != model]


@pytest.mark.parametrize(
    ("manifest", "edit", "refusal"),
    [
        ({"version": "0.1000.0"}, list, "PumpAudit 0.1000.0.* a later release"),
        ({"version": "nightly"}, list, "release is unknown"),
        ({"format": "pumpaudit-backup/99"}, list, "format pumpaudit-backup/99 is unknown"),
        ({"migrations": ["pumps.0099_later"]}, list, "migration pumps.0099_later is unknown"),
        ({"format": "other"}, list, "not a PumpAudit backup"),
        ({"migrations": None}, list, "damaged"),
        ({"migrations": []}, list, "damaged"),
        ({}, lambda lines: lines[:-1], "damaged"),
        ({}, lambda lines: [*lines, b"[]"], "damaged"),
        ({"records": 58}, without("accounts.workspace"), "damaged"),
    ],
)
def test_a_refused_backup_leaves_the_installation_as_it_was(manifest, edit, refusal, tmp_path, transactional_db):
    User.objects.create(username="kept")
    with zipfile.ZipFile(STORED / "backup-0.1.0.zip") as whole, zipfile.ZipFile(tmp_path / "odd.zip", "w") as odd:
        odd.writestr("manifest.json", json.dumps(json.loads(whole.read("manifest.json")) | manifest))
        odd.writestr("records.jsonl", b"\n".join(edit(whole.read("records.jsonl").splitlines())))
    with pytest.raises(CommandFailure, match=refusal):
        restore_backup(tmp_path / "odd.zip", replace=True)
    assert [user.username for user in User.objects.all()] == ["kept"]
