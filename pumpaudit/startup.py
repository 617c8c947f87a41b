"""What the commands that use the database have in common: finding it, and bringing it up to date."""

import argparse
import io
import os
import signal
import sqlite3
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import django
from django.apps import AppConfig
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection

from pumpaudit.cli import CommandFailure
from pumpaudit.database.layout import Layout
from pumpaudit.database.migrating import protect, upgrade
from pumpaudit.environment import exclusively, named_data_dir
from pumpaudit.serving.outages import is_disk_full

MIGRATION_LOCK_ID = 0x70756D70
POSTGRESQL_NOTE = "uses-postgresql"


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    text = "where the database, the queue and the secret key are kept (default: $PUMPAUDIT_DATA_DIR or ~/.pumpaudit)"
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help=text)


def choose_data_dir(data_dir: Path | None) -> None:
    if data_dir:
        os.environ["PUMPAUDIT_DATA_DIR"] = str(data_dir)
        os.environ["PUMPAUDIT_DATA_DIR"] = str(named_data_dir())


@contextmanager
def plain_failures() -> Iterator[None]:
    """A fault of the settings, the database or the disk is the operator's to mend, so it gets no traceback."""
    try:
        yield
    except ImproperlyConfigured as error:
        raise CommandFailure(str(error)) from None
    except (DatabaseError, sqlite3.Error, OSError) as error:
        if is_disk_full(error):
            raise CommandFailure(f"The disk is full: {error}. Free some space, and try again.") from None
        if isinstance(error, DatabaseError) and connection.vendor == "postgresql":
            raise CommandFailure(f"DATABASE_URL leads to no database that can be used: {error}") from None
        if getattr(error.__cause__ or error, "sqlite_errorname", "").startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            raise CommandFailure(
                f"The database cannot be used: {error}. The one in {named_data_dir()} is damaged. Keep that directory, "
                "and restore a backup into a new one with `pumpaudit restore FILE --data-dir NEW`."
            ) from None
        subject = "A file" if isinstance(error, OSError) else "The database"
        raise CommandFailure(f"{subject} cannot be used: {error}") from None


def load_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "pumpaudit.settings"
    # The engine's matrices are small, and more threads only take the cores from other requests and workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows writes redirected output in the local code page, which may lack a letter of a path or a name.
        sys.stdout.reconfigure(errors="backslashreplace")
    with plain_failures():
        django.setup()


def open_installation(data_dir: Path | None) -> None:
    """Load Django and migrate. Models can be imported only after this."""
    with database_as_it_is(data_dir), saying_if_new():
        upgrade()


@contextmanager
def database_as_it_is(data_dir: Path | None) -> Iterator[None]:
    """Load Django without migrating. Other commands wait to start until the block ends."""
    choose_data_dir(data_dir)
    load_django()
    with plain_failures(), _migration_lock():
        yield


@contextmanager
def saying_if_new() -> Iterator[None]:
    """A mistyped directory or a forgotten DATABASE_URL would otherwise look like lost data."""
    is_new = not Layout.of_database().migrations
    yield
    if is_new:
        notify(f"Created a new installation in {place_of(connection.settings_dict)}")


def before_djangos_migrate(app_config: AppConfig, plan: Sequence[Any], **_: Any) -> None:
    """Gives `manage.py migrate` the product's precautions. Django sends the signal once for each app."""
    if app_config.label == "accounts" and plan:
        if not (present := Layout.of_database()).migrations:
            notify(f"Creating a new installation in {place_of(connection.settings_dict)}")
        protect(present)


def notify(text: str) -> None:
    print(text, file=sys.stderr, flush=True)  # Scripts read a token or a link from standard output.


def place_of(database: Mapping[str, Any]) -> str:
    if database["ENGINE"].endswith("sqlite3"):
        return str(Path(database["NAME"]).parent)
    return f"the PostgreSQL database {database['NAME']} on {database.get('HOST') or 'this machine'}"


@contextmanager
def _migration_lock() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with closing(connection), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK_ID])
            yield
    else:
        with exclusively(settings.DATA_DIR):
            yield


def stop_on_signals() -> None:
    """Make a process manager's request to stop act as Ctrl-C does, even where the shell has Ctrl-C ignored."""
    # Windows sends no SIGTERM. Ctrl-Break, and the service wrappers that imitate it, give SIGBREAK.
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)


def served_address_file() -> Path:
    """Where `serve` notes its address, for commands that print links to it."""
    return settings.DATA_DIR / "address"


def note_what_is_served() -> None:
    """For later commands in another shell. On a full disk the server starts without, so that data can be read."""
    with suppress(OSError):
        if connection.vendor == "postgresql":
            (settings.DATA_DIR / POSTGRESQL_NOTE).touch()
        else:
            (settings.DATA_DIR / POSTGRESQL_NOTE).unlink(missing_ok=True)
        partial = served_address_file().with_suffix(".partial")
        partial.write_text(settings.SITE_URL, encoding="utf-8")
        partial.replace(served_address_file())
