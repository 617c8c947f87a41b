"""The `pumpaudit` command. Only the chosen command's module is imported, so `run` never loads Django."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from modeling.messages import InputError
from modeling.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130
COMMANDS = {
    "run": "compute an audit file, with no server",
    "import-epanet": "print the pumps of an EPANET file, or its whole station, for an audit file",
    "import-urdb": "print a record of OpenEI's Utility Rate Database as the tariff block of an audit file",
    "serve": "start the web app and its workers",
    "worker": "start workers only",
    "token": "print a new API token for a user",
    "sign-in-link": "print a one-time sign-in link for a user",
    "backup": "write the whole installation to a file",
    "restore": "load a backup into an empty installation",
}


class CommandFailure(Exception):
    """A command cannot go on, for a reason that its text gives in full."""


def collect_garbage_seldom() -> None:
    """At Python's default, a seventh of the time goes into searching the libraries' long-lived objects."""
    gc.set_threshold(20_000, 20, 20)


def main(arguments: Sequence[str] | None = None) -> int:
    collect_garbage_seldom()
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="pumpaudit", description="Energy audits of pump stations.")
    parser.add_argument("--version", action="version", version=f"PumpAudit {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name in arguments[:1]:
            module = import_module(f"pumpaudit.commands.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(execute=module.execute)
    args = parser.parse_args(arguments)
    try:
        return args.execute(args)
    except (InputError, CommandFailure) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
