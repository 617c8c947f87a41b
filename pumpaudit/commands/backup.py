"""`pumpaudit backup FILE`."""

import argparse
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
from django.conf import settings

from pumpaudit import archive, environment, startup
from pumpaudit.cli import CommandFailure

_ANY_USER = "SELECT 1 FROM accounts_user LIMIT 1"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write; the server may be running")
    startup.add_data_dir(parser)


def execute(args: argparse.Namespace) -> int:
    startup.choose_data_dir(args.data_dir)
    with startup.plain_failures():
        _require_installation()
    # Data are saved as they are, so that this can be the backup from before an upgrade.
    with startup.database_as_it_is(args.data_dir):
        _require_replaceable(args.file)
    print(f"Wrote {archive.write_backup(args.file)} records to {args.file}.")
    return 0


def _require_installation() -> None:
    """Looks without Django, whose settings would make the data directory and a secret key."""
    folder = environment.named_data_dir()
    if os.environ.get("DATABASE_URL"):
        has_data, advice = _postgresql_has_users(), "Check DATABASE_URL."
    elif (folder / startup.POSTGRESQL_NOTE).exists():
        raise CommandFailure(
            f"{folder} was last served with PostgreSQL, and DATABASE_URL is not set. Nothing was written. Set it as "
            f"for the server. If you do mean a SQLite database there, delete the file {startup.POSTGRESQL_NOTE} first."
        )
    else:
        has_data = _sqlite_has_users(folder / environment.SQLITE_FILE)
        advice = "Check --data-dir, or set DATABASE_URL if the data are in PostgreSQL."
    if not has_data:
        place = startup.place_of(environment.database(folder))
        raise CommandFailure(f"There is no installation with data in {place}. Nothing was written. {advice}")


def _sqlite_has_users(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with closing(sqlite3.connect(path, timeout=60)) as database:
            tables = database.execute("SELECT 1 FROM sqlite_master WHERE name = 'accounts_user'").fetchall()
            return bool(tables and database.execute(_ANY_USER).fetchall())
    except sqlite3.Error as error:
        raise CommandFailure(f"The database {path} cannot be used: {error}. Nothing was written.") from None


def _postgresql_has_users() -> bool:
    config = environment.database(environment.named_data_dir())
    keys = {"dbname": "NAME", "user": "USER", "password": "PASSWORD", "host": "HOST", "port": "PORT"}
    given = {key: config[name] for key, name in keys.items() if config.get(name)}
    try:
        with psycopg.connect(**given | config["OPTIONS"]) as database:
            return bool(database.execute(_ANY_USER).fetchall())
    except psycopg.errors.UndefinedTable:
        return False
    except psycopg.Error as error:
        raise CommandFailure(f"DATABASE_URL leads to no database that can be used: {error}") from None


def _require_replaceable(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise CommandFailure(f"Cannot write {path}: it is a folder or a device. Name a file, such as pumpaudit.zip.")
    is_ours = path.name.endswith((".sqlite3", ".sqlite3-wal", ".sqlite3-shm")) or path.name == "secret-key"
    if is_ours and path.resolve().parent == settings.DATA_DIR:
        raise CommandFailure(f"Cannot write {path}: it belongs to the installation. Name another file.")
