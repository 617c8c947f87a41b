"""Probes for a process manager or a load balancer."""

import logging
from collections.abc import Callable

from django.db import connection
from django.http import HttpRequest, JsonResponse

from audits.models import Worker
from modeling.version import __version__
from pumpaudit.celery import app

logger = logging.getLogger(__name__)


def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok", "version": __version__})


def ready(request: HttpRequest) -> JsonResponse:
    """200 only if a run sent now would be computed."""
    checks = {
        "database": _passes(_database_answers),
        "broker": _passes(_broker_answers),
        "worker": _passes(Worker.objects.alive().cover_every_kind),
    }
    is_ready = all(checks.values())
    return JsonResponse({"status": "ok" if is_ready else "unavailable", **checks}, status=200 if is_ready else 503)


def _passes(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception as error:
        logger.warning("readiness check failed: %s", error)
        return False


def _database_answers() -> bool:
    with connection.cursor() as cursor:  # Unlike `is_usable`, this replaces a connection that was dropped earlier.
        cursor.execute("SELECT 1")
        return cursor.fetchone() is not None


def _broker_answers() -> bool:
    with app.connection_for_write() as broker:
        return broker.ensure_connection(max_retries=0).connected
