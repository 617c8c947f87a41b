"""`pumpaudit restore FILE`."""

import argparse
from pathlib import Path

from pumpaudit import archive, startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a backup by this release or an earlier one")
    startup.add_data_dir(parser)
    parser.add_argument("--replace", action="store_true", help="first delete all that the installation holds")


def execute(args: argparse.Namespace) -> int:
    with startup.database_as_it_is(args.data_dir):
        count = archive.restore_backup(args.file, args.replace)
    print(f"Restored {count} records from {args.file}.")
    return 0
