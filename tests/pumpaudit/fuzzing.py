"""Schemathesis, with the schema's examples pointed at real objects so that requests get past the first refusal."""

import json
import re
import subprocess
import sys
from contextlib import nullcontext
from urllib.parse import urlsplit

from django.conf import settings
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

from accounts.models import Token
from audits.jobs.execution import compute_run
from stations.api.station import EXAMPLE_ID
from stations.models import Upload
from tests.conftest import api_of
from tests.intake.epanet.towers import tower
from tests.intake.urdb.records import record
from tests.pumpaudit.routes import furnish, undone
from tests.storage_documents import level, tank_t

API = "/api/v1/"
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,ignored_auth"
READINGS = "Time,Flow (m3/h),Power (kW)\n" + "".join(f"2025-02-01 {hour:02}:00Z,600,140\n" for hour in range(24))
TANK = tank_t([50] * 24, [level()])
# By the name that an example gives, or by the route that reads the file.
FILES = {
    "flows.csv": READINGS,
    "scada.csv": READINGS,
    "spare.csv": "a,b\n1,2\n",
    "pumps.csv": "Flow,Head (m),Power (kW)\n0,70,80\n111,66.5,117\n222,56,147\n333,38.5,203\n",
    "tests.csv": "Flow (m3/h),Head (m)\n400,65.5\n800,55\n",
    "import-epanet.inp": tower().decode(),
    "epanet.inp": "[PUMPS]\nP1 A B HEAD 1\n[CURVES]\n1 800 56\n[OPTIONS]\nUnits CMH\n",
    "urdb.json": json.dumps(record()),
}


def operations(schema):
    return {(method, path): each for path, methods in schema["paths"].items() for method, each in methods.items()}


def prepare(member):
    """Furnish the admin's workspace. Returns the schema with real ids in it, and a token."""
    schema = json.loads(OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True), renderer_context={}))
    workspace, api = member.workspace, api_of(member.user)
    things = {kind: str(each.pk) for kind, each in furnish(workspace, "Fuzzed").items()}
    uploads = {name.split(".")[0]: str(Upload.store(workspace, name, text.encode()).pk) for name, text in FILES.items()}
    for (_, path), operation in operations(schema).items():
        upload = uploads.get(path.split("/")[-2], things["upload"])
        for example in _examples(operation):
            example["value"] = _with_ids(example["value"], things | {"upload": upload, "survey": things["site-survey"]})

    def make(collection, name, **changes):
        body = _examples(schema["paths"][f"{API}{collection}/"]["post"])[-1]["value"] | {"name": name} | changes
        answer = api.post(
            f"{API}{collection}/", body, format="json", headers={"Host": urlsplit(settings.SITE_URL).netloc}
        )
        assert answer.status_code < 300, (collection, answer.text)
        return answer.json()["id"]

    targets = things | {"demand": make("demand-profiles", "Metered"), "log": make("logs", "Logged")}
    targets["run"] = make("runs", "Audited", demand={"file": "flows.csv"})
    with_tank = make("runs", "With a tank", **{key: TANK[key] for key in ("pumps", "station", "demand", "scenarios")})
    for run in (targets["run"], with_tank):
        compute_run(run)
    for (method, path), operation in operations(schema).items():
        collection, *rest = path.removeprefix(API).strip("/").split("/")
        parameters = {each["name"]: each for each in operation.get("parameters", [])}
        if "id" in parameters:
            (pk,) = (pk for kind, pk in targets.items() if collection.startswith(kind))
            pk = with_tank if rest[-1] == "schedule" else pk
            if (method, rest) == ("delete", ["{id}"]) and collection != "members":  # What is in use cannot be deleted.
                pk = uploads["spare"] if collection == "uploads" else make(collection, "Spare")
            parameters["id"] |= {"schema": {"type": "string", "enum": [pk]}, "example": pk}
        if "page" in parameters:
            parameters["page"]["example"] = 1
        if path.endswith("/file/"):
            parameters["name"]["example"] = "flows.csv"
    form = schema["paths"][f"{API}uploads/"]["post"]["requestBody"]["content"]["multipart/form-data"]
    form["example"] = {"file": READINGS}
    return schema, Token.issue(workspace=workspace, membership=member, name="fuzzing")[1]


def _examples(operation):
    bodies = operation.get("requestBody", {}).get("content", {}).values()
    return [example for body in bodies for example in body.get("examples", {}).values()]


def _with_ids(value, things, key=""):
    """A key such as `pump` or `stations` tells the kind of object."""
    if isinstance(value, dict):
        return {name: _with_ids(inner, things, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [_with_ids(each, things, key.removesuffix("s")) for each in value]
    return things[key] if value == EXAMPLE_ID else value


def leaving_no_trace(get_response):
    """Middleware. Requests find the same objects at the same versions, in whatever order Schemathesis sends them."""

    def middleware(request):
        with undone() if "X-Schemathesis-TestCaseId" in request.headers else nullcontext():
            return get_response(request)

    return middleware


def search(schema, url, secret, folder, options):
    """The finished process, and each operation's answers as (status, start of the body)."""
    (folder / "schema.json").write_text(json.dumps(schema))
    command = [sys.executable, "-m", "schemathesis.cli", "run", "schema.json", "--url", url, "--checks", CHECKS]
    more = ["--header", f"Authorization: Bearer {secret}", "--suppress-health-check", "all", "--max-redirects", "0"]
    more += ["--request-timeout", "60"]  # On a busy machine the first PDF can take over the usual 10 s.
    report = ["--report-har-path", "requests.har"]
    searched = subprocess.run([*command, *more, *report, *options], cwd=folder, capture_output=True, text=True)
    assert (folder / "requests.har").exists(), searched.stdout + searched.stderr
    answers = {key: [] for key in operations(schema)}
    for entry in json.loads((folder / "requests.har").read_text("utf-8"))["log"]["entries"]:
        request, response = entry["request"], entry["response"]
        path = re.sub("[0-9a-f-]{36}", "{id}", urlsplit(request["url"]).path)
        if (key := (request["method"].lower(), path)) in answers:
            answers[key].append((response["status"], (response["content"].get("text") or "")[:300]))
    return searched, answers


def only_refused(answers):
    """A line for each operation that never succeeded, with its first answer."""
    refused = (key for key, each in answers.items() if not any(200 <= status < 300 for status, _ in each))
    return "\n".join(f"{method} {path}: {answers[method, path][:1]}" for method, path in refused)
