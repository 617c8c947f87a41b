"""The settings that an installation takes from its environment, checked as they are read."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

MIN_SECRET_KEY_LENGTH = 50
LOCK_WAIT_S = 600


def data_dir() -> Path:
    path = Path(os.environ.get("PUMPAUDIT_DATA_DIR") or "~/.pumpaudit").expanduser().resolve()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"The data directory {path} cannot be made: {error.strerror}.") from None
    return path


@contextmanager
def exclusively(folder: Path) -> Iterator[None]:
    """Commands may start side by side on a new installation. SQLite's lock is portable, and ends with its process."""
    with closing(sqlite3.connect(folder / "setup.lock", timeout=LOCK_WAIT_S)) as lock:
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


def address(name: str, schemes: tuple[str, ...], default: str = "") -> SplitResult | None:
    text = os.environ.get(name) or default
    if not text:
        return None
    parts = urlsplit(text)
    if parts.scheme not in schemes:
        raise ImproperlyConfigured(f"{name} must start with {' or '.join(f'{each}://' for each in schemes)}.")
    return parts


def site_address() -> SplitResult:
    parts = address("PUMPAUDIT_URL", ("https", "http"), "https://localhost")
    if parts is None or not parts.hostname or parts.path.strip("/"):
        raise ImproperlyConfigured("PUMPAUDIT_URL must be a scheme and a host, such as https://audit.example.org.")
    return parts


def positive_integer(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) == 0:
        raise ImproperlyConfigured(f"{name} must be a whole number above zero, not {text!r}.")
    return int(text)


def database(folder: Path) -> dict[str, Any]:
    if address("DATABASE_URL", ("postgresql", "postgres")):
        config = dj_database_url.parse(os.environ["DATABASE_URL"], conn_max_age=600, conn_health_checks=True)
        return {**config, "OPTIONS": {"connect_timeout": 5, **config.get("OPTIONS", {})}}
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "pumpaudit.sqlite3",
        "CONN_MAX_AGE": None,
        # Immediate transactions make the server and its workers wait for each other instead of failing.
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"},
    }


def broker(folder: Path) -> tuple[str, dict[str, Any]]:
    """Celery's broker address and transport options: Redis, or else a queue of files in the data directory."""
    if address("REDIS_URL", ("redis", "rediss")):
        return os.environ["REDIS_URL"], {"socket_connect_timeout": 2, "socket_timeout": 5, "max_retries": 0}
    queue = folder / "queue"
    queue.mkdir(exist_ok=True)
    folders = {"data_folder_in": str(queue), "data_folder_out": str(queue), "control_folder": str(queue / "control")}
    return "filesystem://localhost", {**folders, "polling_interval": 0.1}
