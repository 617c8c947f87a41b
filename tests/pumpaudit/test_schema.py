"""The OpenAPI schema, and Schemathesis against it. `SCHEMATHESIS_OPTIONS` adds options for a longer search."""

import os
import shlex
import subprocess
import sys

from django.core.management import call_command
from django.urls import reverse

from accounts.models import Token
from tests.pumpaudit.routes import all_routes, furnish

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,ignored_auth"


def operations(schema):
    return {(method, path): each for path, methods in schema["paths"].items() for method, each in methods.items()}


def test_the_schema_is_valid_and_has_every_route(client, db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    routes = [route for route in all_routes() if hasattr(route.view, "actions")]
    assert len(operations(client.get(reverse("api:schema")).json())) == sum(len(route.methods) for route in routes)


def test_every_json_body_has_an_example(client, db):
    described = operations(client.get(reverse("api:schema")).json())
    bodies = {key: each.get("requestBody", {}).get("content", {}) for key, each in described.items()}
    assert [key for key, body in bodies.items() if "examples" not in body.get("application/json", ["examples"])] == []


def test_schemathesis_finds_no_server_error_and_no_mismatch(live_server, workspace, engineer, tmp_path):
    things = furnish(workspace, "Fuzzed")
    secret = Token.issue(workspace=workspace, membership=engineer.memberships.get(), name="fuzzing")[1]
    # Real ids take requests past the 404. Deleting gets none, so that the objects last.
    (tmp_path / "schemathesis.toml").write_text(
        "".join(
            f'[[operations]]\ninclude-path-regex = "^/api/v1/{kind}[a-z-]*/[{{]id"\nexclude-method = "DELETE"\n'
            f'parameters = {{ "path.id" = "{each.pk}" }}\n'
            for kind, each in things.items()
        )
    )
    command = [sys.executable, "-m", "schemathesis.cli", "run", live_server.url + reverse("api:schema")]
    options = f"--checks {CHECKS} --phases examples,fuzzing --max-examples 4 --seed 1 --suppress-health-check all"
    more = ["--header", f"Authorization: Bearer {secret}", *shlex.split(os.environ.get("SCHEMATHESIS_OPTIONS", ""))]
    searched = subprocess.run([*command, *options.split(), *more], cwd=tmp_path, capture_output=True, text=True)
    assert searched.returncode == 0, searched.stdout + searched.stderr
    assert "generated" in searched.stdout
