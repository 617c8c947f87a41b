"""The installations that releases left behind (see make.py), and the check that one has opened whole."""

import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import psycopg

from tests.needs import ROOT
from tests.servers import Installation

STORED = ROOT / "tests" / "stored"
RELEASES = sorted(path.stem for path in STORED.glob("[0-9]*.zip"))
NEXT_RELEASE = [sys.executable, str(STORED / "next_release.py")]


class Site(Installation):
    """An empty installation of the next release, with a release's stored files unpacked beside it."""

    def __init__(self, folder, release=RELEASES[0], database=None):
        super().__init__(folder, NEXT_RELEASE, PUMPAUDIT_URL="http://localhost", DATABASE_URL=database or "")
        self.database, self.stored, self.data = database, folder / "stored", folder / "data"
        with zipfile.ZipFile(STORED / f"{release}.zip") as kept:
            kept.extractall(self.stored)

    def as_the_release_left_it(self):
        if self.database:
            with psycopg.connect(self.database) as connection:
                connection.execute((self.stored / "postgresql.sql").read_text("utf-8"))
        else:
            (self.stored / "data").rename(self.data)
        return self

    def connect(self):
        if self.database:
            return psycopg.connect(self.database)
        return closing(sqlite3.connect(self.data / "pumpaudit.sqlite3"))

    def column(self, query):
        with self.connect() as connection:
            return [row[0] for row in connection.execute(query)]

    def dump(self):
        """Every table with its rows, and the sequences that number users' rows in PostgreSQL."""
        if not self.database:
            with self.connect() as connection:
                return list(connection.iterdump())
        tables = self.column("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        rows = {table: self.column(f"SELECT t::text FROM {table} t ORDER BY 1") for table in tables}
        return rows, self.column("SELECT s::text FROM pg_sequences s WHERE sequencename !~ '^django_' ORDER BY 1")

    def safety_copies(self):
        return sorted(self.data.glob("before-*"))

    def assert_whole(self, *options):
        assert sorted(self.column("SELECT text FROM audits_runname")) == sorted(
            self.column("SELECT name FROM audits_run")
        )
        assert self.column("SELECT name FROM stations_upload WHERE is_generated AND readings_id IS NULL") == []
        command = [sys.executable, STORED / "visit.py", self.stored / "keys.json", *options]
        visit = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert visit.returncode == 0, visit.stderr
        assert list(differences(json.loads((self.stored / "seen.json").read_text()), json.loads(visit.stdout))) == []


def differences(before, after, path=""):
    """A later release may add keys to an object, and nothing else."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key, value in before.items():
            yield from differences(value, after.get(key, "(missing)"), f"{path}/{key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for index, pair in enumerate(zip(before, after, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif before != after:
        yield f"{path}: {before!r:.200} became {after!r:.200}"
