"""What a release stored opens whole in every later one: through the product's migrations, and then two more.

tests/stored/make.py adds a release's files. Never replace them.
"""

import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from modeling.version import __version__
from tests.needs import ROOT
from tests.servers import COMMAND, Installation
from tests.services import postgres_database
from tests.stored.releases import RELEASES, STORED, Site

pytestmark = pytest.mark.end_to_end
every_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture
def database():
    with postgres_database() as address:
        yield address


@every_release
def test_a_sqlite_folder_opens_in_place_after_a_safety_copy_and_then_refuses_older_code(release, tmp_path):
    site = Site(tmp_path, release).as_the_release_left_it()
    with site.connect() as left_open:
        left_open.execute("INSERT INTO django_session VALUES ('only in the write-ahead log', '', '2025-01-01')")
        left_open.commit()
        before = site.dump()
        opened = site.call("sign-in-link", "ada")
    [copy] = site.safety_copies()
    assert str(copy) in opened.stderr and opened.stdout.startswith("http://localhost/sign-in/")
    assert copy.stat().st_mode & 0o777 == 0o600
    with closing(sqlite3.connect(shutil.copy(copy, tmp_path / "alone"))) as alone:
        assert list(alone.iterdump()) == before
    site.assert_whole("--pdf")

    upgraded, site.command = site.dump(), COMMAND
    refused = site.call("token", "ada")
    assert refused.returncode == 2 and "upgraded by a later release" in refused.stderr
    assert site.dump() == upgraded and site.safety_copies() == [copy]


@every_release
def test_a_postgresql_database_opens_in_place(release, tmp_path, database):
    site = Site(tmp_path, release, database).as_the_release_left_it()
    site.output("sign-in-link", "ada")
    site.assert_whole("--pdf")


@every_release
def test_a_backup_of_postgresql_restores_into_a_new_folder(release, tmp_path):
    site = Site(tmp_path, release)
    site.output("restore", site.stored / "postgresql-backup.zip")
    site.assert_whole()
    assert site.safety_copies() == []


@every_release
def test_a_backup_of_sqlite_restores_into_postgresql_that_is_already_migrated(release, tmp_path, database):
    site = Site(tmp_path, release, database)
    assert site.call("worker", "--check").stderr.startswith("Created a new installation in the PostgreSQL database")
    assert site.column("SELECT count(*) FROM audits_runname") == [0]
    site.output("restore", site.stored / "sqlite-backup.zip")
    site.assert_whole()


@pytest.mark.parametrize("on_postgresql", [False, True], ids=["sqlite", "postgresql"])
def test_a_failed_migration_changes_nothing_and_the_restore_can_be_tried_again(on_postgresql, tmp_path, request):
    site = Site(tmp_path, database=request.getfixturevalue("database") if on_postgresql else None)
    with site.as_the_release_left_it().connect() as connection:
        if on_postgresql:
            connection.execute("SELECT setval('accounts_change_id_seq', 5000)")
    restore, before = ("restore", site.stored / "sqlite-backup.zip", "--replace"), site.dump()
    site.environment["MIGRATION_FAILS"] = "yes"
    for command in (("token", "ada"), restore):
        failed = site.call(*command)
        assert failed.returncode == 2 and "failed at migration audits.9002_remake_names" in failed.stderr
        assert site.dump() == before
    assert len(site.safety_copies()) == (0 if on_postgresql else 1)
    del site.environment["MIGRATION_FAILS"]
    site.output(*restore)
    assert site.column("SELECT count(*) FROM audits_runname") == [6]


def test_no_upgrade_without_its_safety_copy_and_none_for_a_backup(tmp_path):
    site = Site(tmp_path).as_the_release_left_it()
    before = site.dump()
    (site.data / f"before-{__version__}.partial").mkdir()
    refused = site.call("token", "ada")
    assert (refused.returncode, refused.stdout) == (2, "") and "safety copy cannot be written" in refused.stderr
    site.output("backup", tmp_path / "again.zip")
    assert site.dump() == before
    again, released = (unpacked(path) for path in (tmp_path / "again.zip", site.stored / "sqlite-backup.zip"))
    assert again == released


def test_djangos_own_migrate_takes_a_safety_copy_too(tmp_path):
    site = Site(tmp_path).as_the_release_left_it()
    before, site.command = site.dump(), [COMMAND[0], str(ROOT / "manage.py")]
    migrated = site.call("migrate", "accounts")
    [copy] = site.safety_copies()
    assert migrated.returncode == 0 and str(copy) in migrated.stderr
    with closing(sqlite3.connect(copy)) as kept:
        assert list(kept.iterdump()) == before != site.dump()


def unpacked(backup):
    with zipfile.ZipFile(backup) as archive:
        rows = sorted(json.dumps(json.loads(line)["fields"], sort_keys=True) for line in archive.open("records.jsonl"))
        return json.loads(archive.read("manifest.json"))["migrations"], rows


@pytest.mark.parametrize("backup", sorted(STORED.glob("backup-*.zip")), ids=lambda path: path.stem)
def test_a_backup_of_an_earlier_demo_opens_with_its_audits_and_reports(backup, tmp_path):
    with Installation(tmp_path / "site") as site:
        site.output("restore", backup)
        site.serve("--no-worker")
        api = site.api("demo")
        audits, runs = (api.get(f"{site.url}/api/v1/{name}/").json()["results"] for name in ("audits", "runs"))
        assert [(audit["missing"], audit["is_out_of_date"]) for audit in audits] == [([], False)] * 3
        assert [run["status"] for run in runs] == ["done"] * 4
        for run in runs:
            assert api.get(run["url"]).json()["result"]["scenarios"][0]["energy_kwh"] > 0
            assert api.get(run["pdf_url"]).content.startswith(b"%PDF")
