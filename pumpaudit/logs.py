"""Logs as one JSON object a line."""

import json
import logging
from datetime import UTC, datetime


class JsonFormatter(logging.Formatter):
    """Keys of `extra={"details": {...}}` become keys of the line."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "details", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class RouteForPath(logging.Filter):
    """Django names a failed request by its path, and a sign-in or invitation link that failed still works."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", None) in (503, 507):
            return False  # An outage has its own line.
        if request := getattr(record, "request", None):
            route = request.resolver_match.view_name if request.resolver_match else "(no route)"
            record.msg, record.args = record.getMessage().partition(": /")[0] + ": %s", (route,)
        return True
