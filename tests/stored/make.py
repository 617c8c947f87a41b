"""`python -m tests.stored.make CHECKOUT` keeps what the release in that folder stores, as tests/stored/VERSION.zip.

It needs PostgreSQL and pg_dump. Only the release's own code writes the data and says what they should look like.
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.services import postgres_database

HERE = Path(__file__).resolve().parent


def make(checkout, folder, database):
    def python(*arguments, **environment):
        own = {"PYTHONPATH": checkout, "PUMPAUDIT_DATA_DIR": "data", "PUMPAUDIT_URL": "http://localhost"}
        environment = {"PATH": os.environ["PATH"], "PYTHONDONTWRITEBYTECODE": "1"} | own | environment
        return subprocess.check_output([sys.executable, *arguments], env=environment, cwd=folder, text=True)

    version = python("-m", "pumpaudit", "--version").split()[-1]
    (folder / "keys.json").write_text(python(HERE / "fill.py"))
    python("-m", "pumpaudit", "backup", "sqlite-backup.zip")
    python("-m", "pumpaudit", "restore", "sqlite-backup.zip", DATABASE_URL=database)
    python("-m", "pumpaudit", "backup", "postgresql-backup.zip", DATABASE_URL=database)
    dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges", database], text=True)
    statements = [line for line in dump.split("\n") if line and not line.startswith(("--", "\\"))]
    with zipfile.ZipFile(folder / "release.zip", "w", zipfile.ZIP_LZMA) as kept:
        kept.writestr("postgresql.sql", "\n".join(statements))
        for path in [*folder.glob("data/pumpaudit.sqlite3*"), *folder.glob("*-backup.zip"), folder / "keys.json"]:
            kept.write(path, path.relative_to(folder))
        kept.writestr("seen.json", python(HERE / "visit.py", "keys.json", "--pdf"))
    with (HERE / f"{version}.zip").open("xb") as file:
        file.write((folder / "release.zip").read_bytes())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, postgres_database() as address:
        make(str(Path(sys.argv[1]).resolve()), Path(temporary), address)
