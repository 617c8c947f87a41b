"""The signs of life that workers leave for the readiness check."""

import socket
from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models.expressions import Combinable
from django.db.models.functions import Now


def silence_cutoff() -> Combinable:
    """A worker last heard from before this counts as dead. It uses the database's clock, which all machines share."""
    return Now() - timedelta(seconds=settings.WORKER_SILENCE_S)


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> Self:
        return self.filter(seen_at__gte=silence_cutoff())

    def on_this_machine(self) -> Self:
        return self.filter(name__startswith=f"{socket.gethostname()}/")

    def cover_every_kind(self) -> bool:
        return set(self.values_list("kind", flat=True)) >= set(settings.RUN_TIME_LIMITS_S)


class Worker(models.Model):
    name = models.CharField(primary_key=True, max_length=300)
    kind = models.CharField(max_length=20)
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name
