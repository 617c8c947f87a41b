"""Keeps one worker process running for each kind of run, so that a long search never holds up an audit."""

import logging
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Self

RESTART_PAUSE_S = 1.0
STOP_WAIT_S = 5.0

logger = logging.getLogger(__name__)


class Supervisor:
    """A worker stops when its standard input closes, so none outlives this process, however it ends."""

    def __init__(self, name: str, kinds: Sequence[str]) -> None:
        self.name, self.kinds = name, kinds
        self.stopping = threading.Event()
        self.watcher = threading.Thread(target=self._restart_stopped, daemon=True)

    def __enter__(self) -> Self:
        self.workers = {kind: self._start(kind) for kind in self.kinds}
        self.watcher.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stopping.set()
        self.watcher.join()
        for worker in self.workers.values():
            _close_input(worker)
        for worker in self.workers.values():
            with suppress(subprocess.TimeoutExpired):
                worker.wait(STOP_WAIT_S)
            worker.kill()

    def _start(self, kind: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            # -P keeps files in the current folder from shadowing the product's modules.
            [sys.executable, "-P", "-m", "pumpaudit.celery_worker", kind, self.name],
            stdin=subprocess.PIPE,
            # Ctrl-C must reach this process alone, which then has the workers hand their runs back.
            start_new_session=True,
            creationflags=_windows_flags(kind),
        )

    def _restart_stopped(self) -> None:
        while not self.stopping.wait(RESTART_PAUSE_S):
            for kind, worker in self.workers.items():
                if worker.poll() is not None:
                    logger.warning("worker restarted", extra={"details": {"kind": kind, "exit": worker.returncode}})
                    _close_input(worker)
                    try:
                        self.workers[kind] = self._start(kind)
                    except OSError as error:
                        logger.warning("a worker cannot be started: %s", error)


def _close_input(worker: subprocess.Popen[bytes]) -> None:
    if worker.stdin:
        worker.stdin.close()


def _windows_flags(kind: str) -> int:
    """Windows ignores `start_new_session`, and has no `os.nice` by which a search would give way."""
    if sys.platform != "win32":
        return 0
    priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if kind == "retrofit-search" else 0
    return subprocess.CREATE_NEW_PROCESS_GROUP | priority
