"""The OpenAPI schema, and Schemathesis against it. `python -m benchmarks.fuzzing` searches for longer."""

import pytest
from django.core.management import call_command
from django.urls import reverse
from pytest_django.live_server_helper import LiveServer

from tests.pumpaudit import fuzzing
from tests.pumpaudit.fuzzing import operations
from tests.pumpaudit.routes import all_routes


def test_the_schema_is_valid_and_has_every_route(client, db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    routes = [route for route in all_routes() if hasattr(route.view, "actions")]
    assert len(operations(client.get(reverse("api:schema")).json())) == sum(len(route.methods) for route in routes)


def test_every_json_body_has_an_example(client, db):
    described = operations(client.get(reverse("api:schema")).json())
    bodies = {key: each.get("requestBody", {}).get("content", {}) for key, each in described.items()}
    assert [key for key, body in bodies.items() if "examples" not in body.get("application/json", ["examples"])] == []


@pytest.fixture
def unchanging_server(transactional_db, settings):
    """Not `live_server`, which has read its middleware already."""
    settings.MIDDLEWARE = [f"{fuzzing.__name__}.leaving_no_trace", *settings.MIDDLEWARE]
    server = LiveServer("127.0.0.1")
    yield server
    server.stop()


def test_schemathesis_gets_a_success_from_every_operation_and_finds_no_fault(unchanging_server, admin, tmp_path):
    schema, secret = fuzzing.prepare(admin.memberships.get())
    options = ["--phases", "examples,fuzzing", "--max-examples", "4", "--seed", "1"]
    searched, answers = fuzzing.search(schema, unchanging_server.url, secret, tmp_path, options)
    assert searched.returncode == 0, searched.stdout + searched.stderr
    refused = fuzzing.only_refused(answers)
    assert not refused, f"Give these a valid example, and its objects in fuzzing.py:\n{refused}"
