"""`pumpaudit restore FILE`."""

import argparse
from pathlib import Path

from pumpaudit import archive, startup
from pumpaudit.cli import CommandFailure


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a backup by this release or an earlier one")
    startup.add_data_dir(parser)
    parser.add_argument("--replace", action="store_true", help="first delete all that the installation holds")


def execute(args: argparse.Namespace) -> int:
    if not args.file.is_file():
        raise CommandFailure(f"Cannot read {args.file}: there is no such file.")
    with startup.database_as_it_is(args.data_dir), startup.saying_if_new():
        count = archive.restore_backup(args.file, args.replace)
    print(f"Restored {count} records from {args.file}.")
    return 0
