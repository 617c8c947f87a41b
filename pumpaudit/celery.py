"""The Celery app."""

from celery import Celery

app = Celery("pumpaudit", fixups=[])
app.config_from_object("django.conf:settings", namespace="CELERY")
