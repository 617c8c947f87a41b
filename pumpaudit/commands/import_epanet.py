"""`pumpaudit import-epanet`: an EPANET file's pumps, or its whole station, as JSON, and notes on standard error."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from intake.document.tariff import TariffSpec
from intake.epanet import read_epanet
from intake.epanet.station import read_station, why_not_whole
from intake.tables.limits import MAX_BYTES
from languages.locale import Locale
from modeling.messages import within
from pumpaudit.cli import CommandFailure


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.inp")
    parser.add_argument("--all", action="store_true", help="print the pumps, fluid and tariff blocks together")
    parser.add_argument("--audit", action="store_true", help="print a whole audit file, where a station fills one tank")
    parser.add_argument("--price", type=float, metavar="PER_KWH", help="with --audit, in place of the file's prices")


def execute(args: argparse.Namespace) -> int:
    try:
        with args.file.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandFailure(f"Cannot read {args.file}: {error.strerror}.") from None
    if args.price is not None and not args.audit:
        raise CommandFailure("--price goes with --audit.")
    blocks, notes = _audit(content, args) if args.audit else _pumps(content, args)
    print(json.dumps(blocks, indent=2))
    print(*notes, sep="\n", file=sys.stderr)
    return 0


def _audit(content: bytes, args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    station = read_station(content, args.file.stem)
    document, notes = station.document, [Locale().render(note) for note in station.notes]
    if args.price is not None:
        with within("--price"):
            document["tariff"] = TariffSpec.parse({"price_per_kwh": args.price}).as_data()
    elif "tariff" not in document:
        notes.append("Before the audit can run, add a tariff block, or import it with --price.")
    return document, notes


def _pumps(content: bytes, args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    imported = read_epanet(content)
    notes = [Locale().render(note) for note in imported.notes]
    blocks = {"fluid": imported.fluid, "pumps": imported.pumps}
    if imported.tariffs:
        payers, blocks["tariff"] = next(iter(imported.tariffs.items()))
        if not args.all:
            notes.append("Prices were left out. Add --all to print the tariff too.")
        elif len(imported.tariffs) > 1:
            notes.append(f"The tariff is that of {payers}; the other pumps' prices were left out.")
    reason = why_not_whole(content)
    notes.append(Locale().render(reason) if reason else "This station fills one tank. Add --audit to import it whole.")
    return blocks if args.all else imported.pumps, notes
