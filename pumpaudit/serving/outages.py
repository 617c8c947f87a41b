"""Failures that are neither the input's fault nor the product's: a full disk, and a database that is away."""

import errno
import sqlite3
from collections.abc import Iterator

import psycopg

from modeling.messages import gettext_noop

DISK_FULL = gettext_noop(
    "The server's disk is full, so this was not saved. Tell whoever runs the server, and then try again."
)
DATABASE_AWAY = gettext_noop("The server cannot use its database just now. Try again in a minute.")

_SQLITE_AWAY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
# SQLSTATE classes: connection, rolled back, resources, operator's intervention, system error.
_POSTGRESQL_AWAY = ("08", "40", "53", "57", "58")


def is_disk_full(error: BaseException | None) -> bool:
    return any(
        (isinstance(each, OSError) and each.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))
        or getattr(each, "sqlite_errorcode", None) in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE)
        or isinstance(each, psycopg.errors.DiskFull)
        for each in _causes(error)
    )


def is_database_away(error: BaseException | None) -> bool:
    return any(
        (getattr(each, "sqlite_errorcode", 0) & 0xFF) in _SQLITE_AWAY
        or (isinstance(each, psycopg.OperationalError) and (each.sqlstate or "08").startswith(_POSTGRESQL_AWAY))
        for each in _causes(error)
    )


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """Django wraps a driver's errors, and a rollback or the saving of a session raises one of its own over them."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__
