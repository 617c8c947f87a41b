"""One Celery worker for one kind of run. The supervisor starts it as `python -m pumpaudit.celery_worker KIND NAME`."""

import os
import signal
import sys
import threading
import warnings
from importlib import import_module
from typing import Any

from celery.exceptions import SecurityWarning
from celery.signals import setup_logging

from pumpaudit.celery import app
from pumpaudit.cli import collect_garbage_seldom
from pumpaudit.startup import load_django

SEARCH_NICENESS = 10
WORKER_OPTIONS = {
    # The solo pool works on every platform, and the keeper enforces the limits that it lacks.
    "pool": "solo",
    # With its event loop, a worker that was computing while Redis restarted never listens again.
    "use_eventloop": False,
    "redirect_stdouts": False,
    "quiet": True,
    "without_mingle": True,
    "without_gossip": True,
    "without_heartbeat": True,
}
# The engine loads these on first use. Loading them now spares the first audit a second or two.
PRELOADED = ("scipy.optimize", "scipy.interpolate")


@setup_logging.connect
def keep_django_logging(**_: Any) -> None:
    """Having a receiver stops Celery from replacing the logging that the settings define."""


def _take_standard_input() -> int:
    """Move the supervisor's pipe to a descriptor of its own, and leave the null device as standard input.

    On Windows, a library that looks at standard input while it loads waits for any read that is pending on it, and
    SciPy's does (NumPy's issue 24290). Parts of SciPy load on first use, so importing early is not enough.
    """
    pipe, nothing = os.dup(0), os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    return pipe


def main(kind: str, name: str) -> None:
    supervisor = _take_standard_input()
    if hasattr(signal, "SIGBREAK"):
        # Ctrl-Break reaches every process of a Windows console. The supervisor stops this one in order.
        signal.signal(signal.SIGBREAK, signal.SIG_IGN)
    collect_garbage_seldom()
    load_django()
    from audits.jobs.keeper import Keeper
    from audits.jobs.submission import WAKE_TASK
    from audits.models import Run

    keeper = Keeper(kind, name)
    keeper.take_over()

    @app.task(name=WAKE_TASK)
    def compute_waiting_runs() -> None:
        keeper.work()

    def start_watching(consumer: Any) -> None:
        threading.Thread(target=keeper.watch, daemon=True).start()
        if kind == Run.Kind.RETROFIT_SEARCH and hasattr(os, "nice"):
            os.nice(SEARCH_NICENESS)  # Only now, so that on Linux the keeper's thread keeps its priority.

    def stop_with_supervisor() -> None:
        os.read(supervisor, 1)
        keeper.retire()

    for module in PRELOADED:
        import_module(module)
    threading.Thread(target=stop_with_supervisor, daemon=True).start()
    # Celery warns a root user of the danger of pickled messages, which this app does not accept.
    warnings.simplefilter("ignore", SecurityWarning)
    app.Worker(queues=[kind], ready_callback=start_watching, **WORKER_OPTIONS).start()


if __name__ == "__main__":
    main(*sys.argv[1:])
