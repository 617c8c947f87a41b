"""`pumpaudit sign-in-link NAME`: the way in for the first user, and for one who has lost a password."""

import argparse
import os

from django.conf import settings

from pumpaudit import startup
from pumpaudit.cli import CommandFailure


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the user, who is made, with a workspace, if missing")
    startup.add_data_dir(parser)


def execute(args: argparse.Namespace) -> int:
    startup.open_installation(args.data_dir)
    from accounts.onboarding import member_named, sign_in_path

    if os.environ.get("PUMPAUDIT_URL"):
        address = settings.SITE_URL
    elif startup.served_address_file().exists():
        address = startup.served_address_file().read_text(encoding="utf-8", errors="replace")
    else:
        raise CommandFailure("The server's address is not known. Run `pumpaudit serve` first, or set PUMPAUDIT_URL.")
    with startup.plain_failures():
        print(address + sign_in_path(member_named(args.name).user))
    return 0
