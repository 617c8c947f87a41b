"""One attempt at computing a run."""

import logging
import time
import uuid
from dataclasses import dataclass, field
from typing import Any, Self

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.db.models import F
from django.db.models.functions import Now

from audits.figures import key_figures
from audits.jobs.queue import end_turn, waiting_in
from audits.models import Run
from audits.models.run import fault_of
from modeling.messages import InputError, Problem, message
from study.audit import compute_audit

PROGRESS_INTERVAL_S = 0.25
LONGEST_QUICK_TURN_S = 30.0

logger = logging.getLogger(__name__)


class Stopped(BaseException):
    """Raised through the engine when an attempt has lost its run. No `except Exception` there can swallow it."""


@dataclass
class Attempt:
    """Only the attempt whose claim a run holds can write to it, so a run is finished once, however often it starts."""

    run_id: uuid.UUID
    claim: uuid.UUID = field(default_factory=uuid.uuid4)
    started: float = field(default_factory=time.monotonic)
    reported: float = 0.0
    time_limit_s: float = float("inf")
    run: Run | None = None

    @classmethod
    def begin(cls, run_id: uuid.UUID, worker: str = "") -> Self | None:
        """None unless the run was still queued."""
        attempt = cls(run_id)
        won = Run.objects.filter(pk=run_id, status=Run.Status.QUEUED).update(
            status=Run.Status.RUNNING,
            claim=attempt.claim,
            worker=worker,
            attempts=F("attempts") + 1,
            started_at=Now(),
            heartbeat_at=Now(),
        )
        return attempt if won else None

    def compute(self) -> None:
        try:
            run = self.run = Run.objects.get(pk=self.run_id)
            self.time_limit_s = settings.RUN_TIME_LIMITS_S[run.kind]
            result = compute_audit(run.parsed_document, run.read_file, self._report)
            outcome = {"result": result.model_dump(mode="json"), "figures": key_figures(result).model_dump()}
            self._finish(Run.Status.DONE, progress=1.0, **outcome)
        except (Stopped, Run.DoesNotExist):
            logger.info("run stopped", extra={"details": {"run": self.run_id}})
        except InputError as error:
            self._fail(*error.problems)
        except (OperationalError, InterfaceError):
            # The database is away. The run's heartbeat stops, and it is queued again.
            raise
        except Exception:
            logger.exception("run crashed", extra={"details": {"run": self.run_id}})
            text = message("The calculation failed through a fault of the product. The server's log has the details.")
            self._fail(Problem("", text, "internal_error"))
        if self.run:
            end_turn(self.run)

    def goes_on(self, **changes: Any) -> bool:
        """Leave a heartbeat. False once the run is cancelled, deleted, given to another worker or out of time."""
        elapsed = time.monotonic() - self.started
        if elapsed > self.time_limit_s:
            text = message("The calculation was stopped at its time limit of {limit} s.", limit=self.time_limit_s)
            self._fail(Problem("", text, "time_limit"))
        elif elapsed > LONGEST_QUICK_TURN_S and self._holds_up_short_runs():
            self.hand_back(queue=Run.Queue.SLOW)
        return self._update(heartbeat_at=Now(), **changes)

    def hand_back(self, **changes: Any) -> None:
        """For a worker that is asked to stop, and for a run that was misjudged. This does not count against the run."""
        self._update(status=Run.Status.QUEUED, claim=None, progress=0.0, attempts=F("attempts") - 1, **changes)

    def _holds_up_short_runs(self) -> bool:
        return self.run is not None and self.run.queue == Run.Queue.QUICK and waiting_in(Run.Queue.QUICK).exists()

    def _report(self, share: float) -> None:
        if time.monotonic() - max(self.started, self.reported) >= PROGRESS_INTERVAL_S:
            self.reported = time.monotonic()
            if not self.goes_on(progress=min(max(float(share), 0.0), 1.0)):
                raise Stopped

    def _fail(self, *problems: Problem) -> None:
        self._finish(Run.Status.FAILED, faults=[fault_of(each) for each in problems])

    def _finish(self, status: str, **outcome: Any) -> None:
        if self._update(status=status, claim=None, finished_at=Now(), **outcome):
            seconds = round(time.monotonic() - self.started, 3)
            logger.info("run finished", extra={"details": {"run": self.run_id, "status": status, "seconds": seconds}})

    def _update(self, **changes: Any) -> bool:
        return bool(Run.objects.filter(pk=self.run_id, claim=self.claim).update(**changes))


def compute_run(run_id: uuid.UUID) -> None:
    """Compute a queued run in this process. Any other run is left as it is."""
    if attempt := Attempt.begin(run_id):
        attempt.compute()
