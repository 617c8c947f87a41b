"""`pumpaudit import-epanet`: an EPANET file's pumps as JSON, and what was left out on standard error."""

import argparse
import json
import sys
from pathlib import Path

from intake.epanet import read_epanet
from intake.tables.limits import MAX_BYTES
from languages.locale import Locale
from pumpaudit.cli import CommandFailure


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.inp")
    parser.add_argument("--all", action="store_true", help="print the pumps, fluid and tariff blocks together")


def execute(args: argparse.Namespace) -> int:
    try:
        with args.file.open("rb") as file:
            imported = read_epanet(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise CommandFailure(f"Cannot read {args.file}: {error.strerror}.") from None
    notes = [Locale().render(note) for note in imported.notes]
    blocks = {"fluid": imported.fluid, "pumps": imported.pumps}
    if imported.tariffs:
        payers, blocks["tariff"] = next(iter(imported.tariffs.items()))
        if not args.all:
            notes.append("Prices were left out. Add --all to print the tariff too.")
        elif len(imported.tariffs) > 1:
            notes.append(f"The tariff is that of {payers}; the other pumps' prices were left out.")
    print(json.dumps(blocks if args.all else imported.pumps, indent=2))
    print(*notes, sep="\n", file=sys.stderr)
    return 0
