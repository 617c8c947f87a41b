"""What the commands that use the database have in common: finding it, and bringing it up to date."""

import argparse
import os
import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection

from pumpaudit.cli import CommandFailure
from pumpaudit.database.migrating import upgrade
from pumpaudit.environment import exclusively

MIGRATION_LOCK_ID = 0x70756D70


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    text = "where the database, the queue and the secret key are kept (default: $PUMPAUDIT_DATA_DIR or ~/.pumpaudit)"
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help=text)


def load_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "pumpaudit.settings"
    # The engine's matrices are small, and more threads only take the cores from other requests and workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandFailure(str(error)) from None


def open_installation(data_dir: Path | None) -> None:
    """Load Django and migrate. Models can be imported only after this."""
    with database_as_it_is(data_dir):
        upgrade()


@contextmanager
def database_as_it_is(data_dir: Path | None) -> Iterator[None]:
    """Load Django without migrating. Other commands wait to start until the block ends."""
    if data_dir:
        os.environ["PUMPAUDIT_DATA_DIR"] = str(data_dir.expanduser().resolve())
    load_django()
    try:
        with _migration_lock():
            yield
    except DatabaseError as error:
        raise CommandFailure(f"The database cannot be used: {error}") from None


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
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, signal.default_int_handler)


def served_address_file() -> Path:
    """Where `serve` notes its address, for commands that print links to it."""
    return settings.DATA_DIR / "address"
