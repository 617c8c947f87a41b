"""A backup that cannot be a good one leaves the earlier file alone."""

import errno
import os
import sqlite3
import zipfile
from contextlib import closing

import pytest
from django.db import connections

from pumpaudit import archive, cli, startup
from tests.servers import Installation
from tests.services import postgres_database

GOOD = b"last night's backup"


@pytest.fixture
def earlier(tmp_path, monkeypatch):
    monkeypatch.setenv("PUMPAUDIT_DATA_DIR", os.environ["PUMPAUDIT_DATA_DIR"])  # So that it is put back.
    (tmp_path / "backups").mkdir()
    (file := tmp_path / "backups" / "nightly.zip").write_bytes(GOOD)
    yield file
    assert [each.read_bytes() for each in file.parent.iterdir()] == [GOOD]


def with_no_users(folder):
    with closing(sqlite3.connect(folder / "pumpaudit.sqlite3")) as database:
        database.execute("CREATE TABLE accounts_user (id)")


@pytest.mark.parametrize(
    ("prepare", "refusal"),
    [
        (lambda folder: folder.rmdir(), "There is no installation"),
        (lambda folder: None, "There is no installation"),
        (with_no_users, "There is no installation"),
        (lambda folder: (folder / "pumpaudit.sqlite3").write_text("damaged" * 99), "cannot be used"),
        (lambda folder: (folder / startup.POSTGRESQL_NOTE).touch(), "DATABASE_URL is not set"),
    ],
)
def test_a_wrong_data_directory_is_refused_and_nothing_is_made(prepare, refusal, earlier, tmp_path, capsys):
    (folder := tmp_path / "mistyped").mkdir()
    prepare(folder)
    before = set(tmp_path.rglob("*"))
    assert cli.main(["backup", str(earlier), "--data-dir", str(folder)]) == 2
    said = capsys.readouterr().err
    assert refusal in said and str(folder) in said
    assert set(tmp_path.rglob("*")) == before


def test_an_empty_or_missing_postgresql_database_is_refused(earlier, monkeypatch, capsys):
    with postgres_database() as address:
        for url, refusal in {address: "There is no installation", address + "x": "DATABASE_URL leads to no"}.items():
            monkeypatch.setenv("DATABASE_URL", url)
            assert cli.main(["backup", str(earlier)]) == 2
            assert refusal in capsys.readouterr().err


def test_a_damaged_database_is_left_alone_and_the_way_out_is_named(tmp_path):
    with Installation(tmp_path) as site:
        (tmp_path / "data").mkdir()
        (database := tmp_path / "data" / "pumpaudit.sqlite3").write_text("damaged" * 99)
        refused = site.call("token", "ada")
    assert refused.returncode == 2 and "restore a backup into a new one" in refused.stderr
    assert database.read_text() == "damaged" * 99


def fail_with(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize(
    ("owner", "name", "fault", "ending"),
    [
        (os, "fsync", fail_with(OSError(errno.ENOSPC, "No space left on device")), cli.CommandFailure),
        (zipfile.ZipFile, "testzip", lambda _: archive.RECORDS, cli.CommandFailure),
        (archive.serializers, "serialize", fail_with(archive.DatabaseError("gone")), cli.CommandFailure),
        (archive.serializers, "serialize", fail_with(KeyboardInterrupt), KeyboardInterrupt),
    ],
)
def test_a_backup_that_breaks_off_replaces_nothing(owner, name, fault, ending, earlier, admin, monkeypatch):
    monkeypatch.setattr(connections["default"], "transaction_mode", "IMMEDIATE")  # So that it is put back.
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(ending):
        archive.write_backup(earlier)


def test_a_restore_from_a_mistyped_file_makes_no_installation(earlier, tmp_path, capsys):
    assert cli.main(["restore", f"{earlier}x", "--data-dir", str(tmp_path / "new")]) == 2
    assert "no such file" in capsys.readouterr().err and not (tmp_path / "new").exists()
