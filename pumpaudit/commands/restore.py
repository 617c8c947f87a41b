"""`pumpaudit restore FILE`."""

import argparse
from pathlib import Path

from pumpaudit import archive, startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file written by `pumpaudit backup`")
    startup.add_data_dir(parser)
    parser.add_argument("--replace", action="store_true", help="first delete all that the installation holds")


def execute(args: argparse.Namespace) -> int:
    startup.open_installation(args.data_dir)
    print(f"Restored {archive.restore_backup(args.file, args.replace)} records from {args.file}.")
    return 0
