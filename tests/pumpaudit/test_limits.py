"""Oversized and malformed bodies, on every API route that takes one."""

import json
import socket

import pytest
from django.conf import settings
from django.urls import reverse

from tests.conftest import api_of
from tests.pumpaudit.routes import all_routes

ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
BAD_BODIES = {
    "deep lists": '{"name": ' + "[" * 200_000 + "]" * 200_000 + "}",
    "moderately deep objects": '{"name": ' * 200 + "1" + "}" * 200,
    "deep YAML": "name: " + "[" * 200_000,
    "an alias bomb": ALIAS_BOMB,
    "a Python tag": "name: !!python/name:os.getcwd",
    "a huge integer": '{"name": ' + "9" * 100_000 + "}",
    "a NUL": json.dumps({"name": "a\x00b"}),
    "half a surrogate pair": '{"name": "\\ud800", "\\ud800": 1}',
    "not an object": "[1]",
    "not UTF-8": b'{"name": "\xff\xfe"}',
}


def posting_urls():
    routes = [route for route in all_routes() if hasattr(route.view, "actions") and not route.parameters]
    return [route.url() for route in routes if "post" in route.methods]


@pytest.mark.parametrize("body", BAD_BODIES)
def test_a_malformed_body_is_refused_in_the_one_error_format(admin, body):
    api = api_of(admin)
    for url in posting_urls():
        response = api.post(url, BAD_BODIES[body], content_type="application/json")
        assert response.status_code in {400, 415}, url
        assert set(response.json()["errors"][0]) == {"field", "code", "message", "choices"}


def test_an_alias_bomb_is_refused_for_its_size_without_being_expanded(api):
    response = api.post(reverse("api:run-list"), ALIAS_BOMB, content_type="application/yaml")
    assert response.json()["errors"][0]["code"] == "too_large"


def test_an_oversized_body_is_refused_unread(api, signed_in):
    claimed = {"content_type": "application/json", "CONTENT_LENGTH": str(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)}
    assert {api.post(url, "{}", **claimed).status_code for url in posting_urls()} == {413}
    assert signed_in.post(reverse("accounts:settings"), "{}", **claimed).status_code == 413


def test_the_server_refuses_an_oversized_upload_from_its_header(server):
    head = (
        f"POST /api/v1/uploads/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: {settings.MAX_UPLOAD_REQUEST_BYTES + 1}"
    )
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
        connection.sendall(f"{head}\r\n\r\n".encode())
        assert b" 413 " in connection.recv(100)


def test_pages_allow_only_the_servers_own_scripts(client, db):
    policy = client.get(reverse("accounts:sign-in"))["Content-Security-Policy"]
    assert "default-src 'self';" in policy
    assert "script-src" not in policy


def test_a_session_cannot_post_without_its_csrf_token(signed_in):
    signed_in.handler.enforce_csrf_checks = True
    urls = [reverse("accounts:tokens"), *posting_urls()]
    assert {signed_in.post(url, "", "application/json").status_code for url in urls} == {403}
