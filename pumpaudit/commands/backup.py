"""`pumpaudit backup FILE`."""

import argparse
from pathlib import Path

from pumpaudit import archive, startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write; the server may be running")
    startup.add_data_dir(parser)


def execute(args: argparse.Namespace) -> int:
    startup.open_installation(args.data_dir)
    print(f"Wrote {archive.write_backup(args.file)} records to {args.file}.")
    return 0
