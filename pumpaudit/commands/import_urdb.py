"""`pumpaudit import-urdb`: a URDB record's tariff as JSON, and what is not modelled on standard error."""

import argparse
import json
import sys
from pathlib import Path

from intake.document.on_disk import read_path
from intake.document.tariff import UrdbOptions
from intake.urdb import read_urdb
from intake.urdb.record import MAX_URDB_MB
from languages.locale import Locale
from languages.tariffs import omission_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.json")
    parser.add_argument("--label", help="the record to take, where the file holds several")
    parser.add_argument("--tier", type=int, default=1, help="where a price has tiers, the one to take (default: 1)")
    parser.add_argument("--price-per-kwh", type=float, metavar="PRICE", help="add this to every price of energy")


def execute(args: argparse.Namespace) -> int:
    options = UrdbOptions.parse({"label": args.label, "tier": args.tier})
    tariff = read_urdb(read_path("", args.file, MAX_URDB_MB * 2**20), options, args.price_per_kwh)
    print(json.dumps(tariff.as_data(), indent=2))
    for each in tariff.not_modelled:
        print(Locale().render(omission_message(each.kind, each.detail)), file=sys.stderr)
    return 0
