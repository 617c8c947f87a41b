"""Every route of the URL configuration, and a workspace with an object for each of them."""

import base64
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import yaml
from django.apps import apps
from django.db import transaction
from django.urls import get_resolver, reverse

from accounts.models import Invitation, Role, Token
from audits.api.site_surveys import EXAMPLE_SHEET
from audits.importing import import_audit
from audits.jobs.execution import compute_run
from audits.jobs.submission import start_run
from stations.api.photos import ONE_PIXEL
from stations.models import Log, Survey
from tests.audits.run_documents import FLOWS, case
from tests.conftest import add_member
from tests.needs import ROOT

OWN_APPS = ("accounts", "pumps", "stations", "audits")
# A route with a parameter that is not listed here fails the tests until it is.
SAMPLE_PARAMETERS = {"number": 1, "user_id": 1, "secret": "x", "uidb64": "x", "token": "x"}


@dataclass(frozen=True)
class Route:
    name: str
    parameters: tuple[str, ...]
    view: Any

    @property
    def is_api(self):
        return self.name.startswith("api:")

    @property
    def methods(self):
        actions = getattr(self.view, "actions", None)
        return [method for method in actions if method != "head"] if actions else ["get", "post"]

    def url(self, pk=None):
        return reverse(
            self.name, kwargs={name: pk if name == "pk" else SAMPLE_PARAMETERS[name] for name in self.parameters}
        )


def all_routes(patterns=None, namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(each, "url_patterns"):
            yield from all_routes(each.url_patterns, f"{each.namespace}:" if each.namespace else namespace)
        else:
            yield Route(namespace + each.name, tuple(each.pattern.regex.groupindex), each.callback)


def furnish(workspace, word):
    """One object of each kind, by kind. Each has `word` in its name."""
    document = case() | {
        "name": f"{word} audit",
        "demand": {"file": f"{word}.csv"},
        "retrofit": {"drive": {"fixed": 1}},
    }
    document["pumps"] = {f"{word} pump": next(iter(document["pumps"].values()))}
    document["station"]["units"][0]["pump"] = f"{word} pump"
    audit = import_audit(workspace, document, {f"{word}.csv": FLOWS})
    run = start_run(workspace, audit.document(), audit)
    compute_run(run.pk)
    block = yaml.safe_load((ROOT / "examples" / "lift_station.yaml").read_text())["log"]
    log = Log.create_from(
        workspace, f"{word} log", block, {block["file"]: (ROOT / "examples" / block["file"]).read_bytes()}
    )
    survey = Survey.objects.create(workspace=workspace, name=f"{word} survey", sheet=EXAMPLE_SHEET)
    member = add_member(workspace, f"{word}-member", Role.VIEWER).memberships.get()
    return {
        "pump": audit.station.units.get().pump,
        "station": audit.station,
        "demand": audit.demand,
        "log": log,
        "tariff": audit.tariff,
        "upload": audit.demand.upload,
        "audit": audit,
        "run": run,
        "site-survey": survey,
        "survey-photo": survey.add_photo(f"{word}.png", base64.b64decode(ONE_PIXEL)),
        "member": member,
        "token": Token.issue(workspace=workspace, membership=member, name=f"{word} token")[0],
        "invitation": Invitation.issue(workspace=workspace, name=f"{word} invitation")[0],
        "workspace": workspace,
    }


def stored_rows():
    """Every row of the product's tables as text, apart from when tokens were last used."""
    models = [model for label in OWN_APPS for model in apps.get_app_config(label).get_models(include_auto_created=True)]
    return {
        repr((model.__name__, row | {"last_used_at": None})) for model in models for row in model._base_manager.values()
    }


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
