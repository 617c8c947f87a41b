"""The Celery app."""

from celery import Celery
from kombu.transport import TRANSPORT_ALIASES

TRANSPORT_ALIASES["folder"] = "pumpaudit.serving.file_queue:Transport"

app = Celery("pumpaudit", fixups=[])
app.config_from_object("django.conf:settings", namespace="CELERY")
