"""Probes for a process manager or a load balancer."""

from django.http import HttpRequest, JsonResponse

from modeling.version import __version__


def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok", "version": __version__})
