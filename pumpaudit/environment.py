"""The settings that an installation takes from its environment, checked as they are read."""

import logging
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult
from zoneinfo import available_timezones

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from pumpaudit.serving.addresses import address as address
from pumpaudit.serving.addresses import redis_url

SQLITE_FILE = "pumpaudit.sqlite3"
LOG_LEVELS = ("debug", "info", "warning", "error", "critical")
MAX_WHOLE_NUMBER = 10**9
MIN_SECRET_KEY_LENGTH = 50
LOCK_WAIT_S = 600


def named_data_dir() -> Path:
    """It need not exist."""
    return Path(os.path.expanduser(os.environ.get("PUMPAUDIT_DATA_DIR") or "~/.pumpaudit")).resolve()  # noqa: PTH111


def data_dir() -> Path:
    path = named_data_dir()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"The data directory {path} cannot be made: {error.strerror}.") from None
    return path


@contextmanager
def exclusively(folder: Path) -> Iterator[None]:
    """Commands may start side by side on a new installation. SQLite's lock is portable, and ends with its process."""
    with closing(sqlite3.connect(folder / "setup.lock", timeout=LOCK_WAIT_S)) as lock:
        lock.execute("PRAGMA journal_mode=MEMORY")  # So that a backup to another disk works when this one is full.
        lock.execute("BEGIN EXCLUSIVE")
        yield


def secret_key(folder: Path) -> str:
    """The given key, or else one that is generated once and kept in the data directory."""
    if given := os.environ.get("PUMPAUDIT_SECRET_KEY"):
        if len(given) < MIN_SECRET_KEY_LENGTH:
            raise ImproperlyConfigured(f"PUMPAUDIT_SECRET_KEY must have at least {MIN_SECRET_KEY_LENGTH} characters.")
        return given
    path = folder / "secret-key"
    if not path.exists() or not path.read_text().strip():
        with exclusively(folder):
            path.touch(mode=0o600)
            if not path.read_text().strip():
                path.write_text(secrets.token_urlsafe(48))
    return path.read_text().strip()


def site_address() -> SplitResult:
    parts = address("PUMPAUDIT_URL", ("https", "http"), "https://localhost")
    if parts is None or not parts.hostname or parts.path.strip("/") or parts.username or parts.query:
        raise ImproperlyConfigured("PUMPAUDIT_URL must be a scheme and a host, such as https://audit.example.org.")
    return parts


def positive_integer(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or not 0 < float(text) <= MAX_WHOLE_NUMBER:
        raise ImproperlyConfigured(f"{name} must be a whole number from 1 to {MAX_WHOLE_NUMBER}, not {text!r}.")
    return int(text)


def time_zone() -> str:
    name = os.environ.get("PUMPAUDIT_TIME_ZONE") or "UTC"
    # By the list, since on Windows and macOS the zone's file would be found in any case of letters.
    if name != "UTC" and name not in (zones := available_timezones()):
        example = next(iter(get_close_matches(name.title(), zones, n=1)), "Europe/Rome")
        raise ImproperlyConfigured(f"PUMPAUDIT_TIME_ZONE must name a time zone, such as {example}, not {name!r}.")
    return name


def log_level() -> str:
    level = os.environ.get("PUMPAUDIT_LOG_LEVEL") or "warning"
    if level.upper() not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured(f"PUMPAUDIT_LOG_LEVEL must be one of {', '.join(LOG_LEVELS)}, not {level!r}.")
    return level.upper()


def database(folder: Path) -> dict[str, Any]:
    if address("DATABASE_URL", ("postgresql", "postgres")):
        try:
            config = dj_database_url.parse(os.environ["DATABASE_URL"], conn_max_age=600, conn_health_checks=True)
        except ValueError:
            config = {}
        if not (config.get("NAME") or config.get("OPTIONS", {}).get("service")):
            raise ImproperlyConfigured("DATABASE_URL must name a database, as in postgresql://user:password@host/name.")
        return {**config, "OPTIONS": {"connect_timeout": 5, **config.get("OPTIONS", {})}}
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / SQLITE_FILE,
        "CONN_MAX_AGE": None,
        # Immediate transactions make the server and its workers wait for each other instead of failing.
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"},
    }


def broker(folder: Path) -> tuple[str, dict[str, Any]]:
    """Celery's broker address and transport options: Redis, or else a queue of files in the data directory."""
    if url := redis_url():
        return url, {"socket_connect_timeout": 2, "socket_timeout": 5, "max_retries": 0}
    return "folder://localhost", {"folder": str(folder / "queue"), "polling_interval": 0.1}
