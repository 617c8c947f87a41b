"""The Celery app."""

from celery import Celery

app = Celery("pumpaudit", fixups=[], set_as_current=True)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
