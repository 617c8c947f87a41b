"""Waitress, with proxies given as networks, and with an answer when a request's body finds no room on the disk."""

import json
import socket
import sys
from collections.abc import Callable, Sequence
from ipaddress import ip_address
from typing import Any

import waitress
from django.conf import settings
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.proxy_headers import proxy_headers_middleware
from waitress.utilities import Error

from pumpaudit.serving.addresses import Network
from pumpaudit.serving.outages import DISK_FULL, is_disk_full

THREADS = 8

Application = Callable[[dict[str, Any], Any], Any]


def create_server(application: Application, listener: socket.socket) -> Any:
    server = waitress.create_server(
        behind_proxies(application, settings.TRUSTED_PROXIES),
        sockets=[listener],
        threads=THREADS,
        ident="PumpAudit",
        url_scheme=settings.SITE_URL.partition(":")[0],
        max_request_body_size=settings.MAX_UPLOAD_REQUEST_BYTES,
        clear_untrusted_proxy_headers=False,  # `behind_proxies` does it.
        outbuf_overflow=sys.maxsize,  # An answer is in memory already, and a download must work on a full disk.
    )
    server.channel_class = _Channel
    return server


def behind_proxies(application: Application, proxies: Sequence[Network]) -> Application:
    """Believe `X-Forwarded-For` from these networks alone. Waitress itself compares with one address, as text."""
    trusting = proxy_headers_middleware(application, "*", trusted_proxy_headers={"x-forwarded-for"})
    wary = proxy_headers_middleware(application)

    def choose(environ: dict[str, Any], start_response: Any) -> Any:
        peer = ip_address(environ["REMOTE_ADDR"])
        return (trusting if any(peer in each for each in proxies) else wary)(environ, start_response)

    return choose


class _NoRoom(Error):
    code, reason = 507, "Insufficient Storage"

    def __init__(self, path: str) -> None:
        super().__init__(DISK_FULL)
        self.path = path

    def to_response(self, ident: str | None = None) -> Any:
        if not self.path.startswith("/api/"):
            return super().to_response(ident)
        from accounts.refusals import error_entry

        body = json.dumps({"errors": [error_entry(DISK_FULL, "insufficient_storage")]})
        return f"{self.code} {self.reason}", [("Content-Type", "application/json")], body.encode()


class _Parser(HTTPRequestParser):
    """A large body goes to a temporary file before Django sees the request."""

    has_room = True

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if self.completed and not self.has_room:
            self.error = _NoRoom(self.path)
        return consumed

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self._store, self.body_rcv.buf.append = self.body_rcv.buf.append, self._store_or_drop

    def _store_or_drop(self, data: bytes) -> None:
        # The rest is still read: a client that is cut off while sending never sees the answer.
        try:
            if self.has_room:
                self._store(data)
        except OSError as error:
            if not is_disk_full(error):
                raise
            self.has_room = False

    def close(self) -> None:
        try:
            super().close()
        except OSError as error:
            if not is_disk_full(error):
                raise


class _Channel(HTTPChannel):
    parser_class = _Parser
