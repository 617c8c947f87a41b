"""`pumpaudit worker`: workers without the web app."""

import argparse
import os
import time
from contextlib import suppress

from django.conf import settings

from pumpaudit import startup
from pumpaudit.supervisor import Supervisor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    startup.add_data_dir(parser)
    parser.add_argument(
        "--check", action="store_true", help="start nothing; exit 0 if this machine's workers are alive"
    )


def execute(args: argparse.Namespace) -> int:
    startup.stop_on_signals()
    startup.open_installation(args.data_dir)
    if args.check:
        from audits.models import Worker

        return 0 if Worker.objects.alive().on_this_machine().cover_every_kind() else 1
    with Supervisor(f"process-{os.getpid()}", list(settings.RUN_TIME_LIMITS_S)), suppress(KeyboardInterrupt):
        while True:
            time.sleep(1)  # On Windows only Ctrl-C cuts a sleep short, and Ctrl-Break waits for its end.
    return 0
