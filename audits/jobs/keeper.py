"""A worker's work, and the thread that watches over it."""

import logging
import os
import socket
import time
from contextlib import suppress
from typing import NoReturn

from django.db import Error as DatabaseError
from django.db import close_old_connections, connection
from django.db.models.functions import Now

from audits.jobs.execution import Attempt
from audits.jobs.queue import next_waiting, requeue_abandoned, waiting_in
from audits.jobs.submission import wake_worker
from audits.models import Worker
from audits.models.worker import silence_cutoff

TICK_S = 1.0
TICKS_TO_STOP = 10

logger = logging.getLogger(__name__)


class Keeper:
    """`work` runs in the Celery task, and `watch` in a thread beside it. `kind` is the queue that it serves."""

    def __init__(self, kind: str, name: str) -> None:
        self.kind, self.name = kind, f"{socket.gethostname()}/{name}/{kind}"
        self.attempt: Attempt | None = None
        self.ticks_overdue = self.calls_unheard = 0

    def work(self) -> None:
        """Compute queued runs until none is left."""
        close_old_connections()
        self.calls_unheard, workspace = 0, None
        while waiting := next_waiting(self.kind, workspace):
            run_id, workspace = waiting
            self.attempt = Attempt.begin(run_id, self.name)
            try:
                if self.attempt:
                    self.attempt.compute()
            finally:
                self.attempt = None

    def take_over(self) -> None:
        """Clear up after dead workers, without waiting in the case of the one that this process replaces."""
        requeue_abandoned(self.kind, dead_worker=self.name)
        Worker.objects.filter(seen_at__lt=silence_cutoff()).delete()

    def watch(self) -> NoReturn:
        logger.info("worker started", extra={"details": {"worker": self.name}})
        while True:
            try:
                self.tick()
            except DatabaseError as error:
                logger.warning("the database cannot be reached: %s", error)
                connection.close()
            time.sleep(TICK_S)

    def retire(self) -> NoReturn:
        """End the process now, and leave its run to another worker."""
        with suppress(DatabaseError):
            if attempt := self.attempt:
                attempt.hand_back()
            Worker.objects.filter(name=self.name).delete()
        os._exit(0)

    def tick(self) -> None:
        attempt = self.attempt
        self.ticks_overdue = self.ticks_overdue + 1 if attempt and not attempt.goes_on() else 0
        if self.ticks_overdue >= TICKS_TO_STOP:
            logger.warning("a stopped run is still computing, so its worker ends and is started anew")
            self.retire()
        if not Worker.objects.filter(name=self.name).update(seen_at=Now()):
            Worker.objects.create(name=self.name, kind=self.kind, seen_at=Now())
        requeue_abandoned(self.kind)
        was_called = attempt is None and waiting_in(self.kind).exists() and wake_worker(self.kind)
        self.calls_unheard = self.calls_unheard + 1 if was_called else 0
        if self.calls_unheard >= TICKS_TO_STOP:
            logger.warning("the worker no longer hears the broker, so it ends and is started anew")
            self.retire()
