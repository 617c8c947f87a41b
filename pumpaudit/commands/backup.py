"""`pumpaudit backup FILE`."""

import argparse
from pathlib import Path

from pumpaudit import archive, startup
from pumpaudit.database.layout import Layout
from pumpaudit.database.migrating import upgrade


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write; the server may be running")
    startup.add_data_dir(parser)


def execute(args: argparse.Namespace) -> int:
    with startup.database_as_it_is(args.data_dir):
        # Data are saved as they are, so that this can be the backup from before an upgrade.
        if not Layout.of_database().holds_data():
            upgrade()
    print(f"Wrote {archive.write_backup(args.file)} records to {args.file}.")
    return 0
