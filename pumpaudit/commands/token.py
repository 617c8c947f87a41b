"""`pumpaudit token NAME`."""

import argparse

from pumpaudit import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the user, who is made, with a workspace, if missing")
    startup.add_data_dir(parser)
    parser.add_argument("--read-only", action="store_true", help="the token can read but change nothing")


def execute(args: argparse.Namespace) -> int:
    startup.open_installation(args.data_dir)
    from accounts.models import Token
    from accounts.onboarding import member_named

    with startup.plain_failures():
        member = member_named(args.name)
        _, secret = Token.issue(
            workspace=member.workspace, membership=member, name="pumpaudit token", read_only=args.read_only
        )
    print(secret)
    return 0
