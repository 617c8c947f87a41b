"""A copy of a SQLite database as it was before an upgrade or a restore."""

import filecmp
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from modeling.version import __version__
from pumpaudit.cli import CommandFailure


def take_safety_copy(database: Path) -> Path:
    """Write one self-contained file beside the database. An earlier copy is never overwritten."""
    stem = f"before-{__version__}"
    partial = database.with_name(f"{stem}.partial")
    try:
        _copy(database, partial)
        # An upgrade that fails at every restart must not fill the disk with equal copies.
        earlier = sorted(database.parent.glob(f"{stem}-*.sqlite3"))
        copy = next((each for each in earlier if filecmp.cmp(each, partial, shallow=False)), None)
        copy = copy or partial.rename(database.with_name(f"{stem}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.sqlite3"))
    except (OSError, sqlite3.Error) as error:
        raise CommandFailure(
            f"The database must be changed, but its safety copy cannot be written in {database.parent}: {error}. "
            f"Nothing was changed. The copy takes about {database.stat().st_size // 2**20 + 1} MB."
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()
    return copy


def _copy(database: Path, target: Path) -> None:
    """Through SQLite, since the newest rows may be in the write-ahead log and not yet in the database's file."""
    for leftover in ("", "-journal", "-wal", "-shm"):
        Path(f"{target}{leftover}").unlink(missing_ok=True)
    target.touch(mode=0o600)
    with closing(sqlite3.connect(database)) as source, closing(sqlite3.connect(target)) as copy:
        source.backup(copy)
        copy.execute("PRAGMA journal_mode=DELETE")
