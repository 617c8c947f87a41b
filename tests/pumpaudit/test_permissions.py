"""Every route, with no sign-in, from another workspace and with each role. A new route is strict unless listed here."""

import json
import re
import uuid
from html.parser import HTMLParser

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from accounts.models import Role
from tests.conftest import add_member, api_of, client_of
from tests.pumpaudit.routes import all_routes, furnish, stored_rows, undone

SECRET = "Confidential"
UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}")
PUBLIC = {"health", "ready", "api:schema", "api:docs"} | {
    f"accounts:{name}"
    for name in ("sign-in", "sign-in-link", "sign-out", "reset", "reset-sent", "reset-confirm", "join")
}
PERSONAL = {
    f"accounts:{name}" for name in ("settings", "password", "tokens", "token-revoke", "workspaces", "workspace-open")
} | {"api:token-list", "api:token-detail"}
ADMIN_ONLY = {
    f"accounts:{name}" for name in ("team", "workspace-rename", "member-role", "member-remove", "invitation-withdraw")
} | {"api:member-detail", "api:invitation-list", "api:invitation-detail"}
# These take a POST from a viewer, and store nothing.
CALCULATORS = {"pumps:low-flow", "api:pump-low-flow", "api:survey-list", "api:survey-pdf"}
ROUTES = [route for route in all_routes() if route.name not in PUBLIC]


class Caller:
    """Calls pages with a session, and the API with a token or with that session."""

    def __init__(self, user, read_only=False, by_session=False):
        self.pages = client_of(user) if user else Client()
        self.api = api_of(user, read_only) if user and not by_session else APIClient()
        self.api.cookies = self.pages.cookies if by_session else self.api.cookies

    def call(self, route, method, url, data=None):
        if not route.is_api:
            return getattr(self.pages, method)(url, data or {})
        parsers = route.view.initkwargs.get("parser_classes", route.view.cls.parser_classes)
        is_form = method != "get" and parsers[0].media_type == "multipart/form-data"
        return getattr(self.api, method)(url, data or {}, **({"format": "multipart"} if is_form else {}))

    def status(self, route, method, url):
        with undone():
            return self.call(route, method, url).status_code


def addresses(owner, things):
    """Each route, with the address at which it reaches one of the workspace's objects."""
    for route in ROUTES:
        if "pk" not in route.parameters:
            yield route, route.url()
            continue
        # The kinds that the route's name mentions are tried first.
        urls = [route.url(things[kind].pk) for kind in sorted(things, key=lambda kind: kind not in route.name)]
        found = next((url for url in urls if reaches(owner, route, url)), None)
        assert found, f"no object of the workspace fits {route.name}"
        yield route, found


def reaches(owner, route, url):
    answers = (owner.status(route, method, url) for method in route.methods)
    return next(status for status in answers if status != 405) != 404


@pytest.fixture
def things(workspace):
    return furnish(workspace, SECRET)


@pytest.fixture
def requests(things, admin):
    """Every request that the workspace's admin may make."""
    owner = Caller(admin)
    every = [(route, method, url) for route, url in addresses(owner, things) for method in route.methods]
    answers = {each: owner.status(*each) for each in every}
    assert [each for each, status in answers.items() if status in {401, 403}] == []
    return [each for each, status in answers.items() if status != 405]


def statuses(caller, requests, keep):
    answers = {(route.name, method): caller.status(route, method, url) for route, method, url in requests}
    return {key: status for key, status in answers.items() if keep(*key, status)}


def test_every_listed_exception_is_a_route():
    assert {route.name for route in all_routes()} >= PUBLIC | PERSONAL | ADMIN_ONLY | CALCULATORS


def test_each_caller_gets_what_its_role_allows_and_no_more(requests, viewer, engineer, stranger):
    nobody = Caller(None)
    for route, method, url in requests:
        response = nobody.call(route, method, url)
        turned_away = response.status_code == 302 and response.url.startswith(reverse("accounts:sign-in"))
        assert response.status_code == 401 if route.is_api else turned_away, (route.name, method)

    reading = [each for each in requests if each[1] == "get"]
    changing = [each for each in requests if each[1] != "get" and each[0].name not in PERSONAL | CALCULATORS]
    api_changing = [each for each in changing if each[0].is_api]
    assert statuses(Caller(viewer), changing, lambda name, method, status: status != 403) == {}
    assert statuses(Caller(viewer, by_session=True), api_changing, lambda name, method, status: status != 403) == {}
    assert statuses(Caller(engineer, read_only=True), api_changing, lambda name, method, status: status != 403) == {}
    hidden = statuses(Caller(viewer), reading, lambda name, method, status: name.startswith("api:") and status == 403)
    assert set(hidden) == {("api:invitation-list", "get"), ("api:invitation-detail", "get")}
    refused = statuses(Caller(engineer), requests, lambda name, method, status: status == 403)
    for_admins = {(route.name, method) for route, method, _ in requests if route.name in ADMIN_ONLY}
    assert set(refused) == for_admins - {("accounts:team", "get"), ("api:member-detail", "get")}

    reader = Caller(viewer)
    before = stored_rows()
    for route, method, url in requests:
        with undone():
            response = stranger.call(route, method, url)
        assert SECRET.encode() not in response.content, (route.name, method)
        assert response.status_code == 404 or "pk" not in route.parameters, (route.name, method)
        if route.name not in PERSONAL:
            reader.call(route, method, url)
    assert stored_rows() == before


class FormValues(HTMLParser):
    """What a browser would send from a page's forms, left as they are."""

    def __init__(self, html):
        super().__init__()
        self.values, self.select, self.area, self.in_template = {}, None, None, False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.in_template |= tag == "template"
        if self.in_template:
            return
        if (
            tag == "input"
            and "name" in given
            and (given.get("type") not in {"checkbox", "radio"} or "checked" in given)
        ):
            self.values[given["name"]] = given.get("value", "on" if "checked" in given else "")
        elif tag == "select":
            self.select = given.get("name")
        elif tag == "textarea":
            self.area = given.get("name")
        elif tag == "option" and self.select and ("selected" in given or not self.values.get(self.select)):
            self.values[self.select] = given.get("value", "")

    def handle_data(self, text):
        if self.area:
            self.values[self.area] = text.strip()

    def handle_endtag(self, tag):
        self.in_template &= tag != "template"
        self.area = None


def own_body(caller, route, url):
    """A body that the route would take from the caller, with the ids of the caller's own objects."""
    if not route.is_api:
        return FormValues(caller.pages.get(url).content.decode(errors="replace")).values
    stored = caller.api.get(url).content
    body = json.loads(stored) if stored.startswith(b"{") else {}
    body = (body.get("results") or [{}])[0] if "results" in body else body
    return body if "version" in body else {}


@pytest.fixture
def stranger(other_workspace):
    return Caller(add_member(other_workspace, "stranger", Role.ADMIN))


def test_no_id_of_another_workspace_is_taken_in_a_body_or_a_query(things, other_workspace, stranger):
    own = furnish(other_workspace, "Own")
    foreign_ids = {str(own[kind].pk): str(things[kind].pk) for kind in things}
    under_likely_keys = {key: str(each.pk) for kind, each in things.items() for key in (kind, f"{kind}s")}
    trespass = re.compile("|".join([SECRET, *foreign_ids.values()]))
    before, swaps = stored_rows(), 0
    for route, url in addresses(stranger, own):
        body = json.dumps(own_body(stranger, route, url))
        swapped = [json.loads(body.replace(mine, theirs)) for mine, theirs in foreign_ids.items() if mine in body]
        swaps += len(swapped)
        for method in route.methods:
            for data in [under_likely_keys, *([] if method == "get" else swapped)]:
                with undone():
                    writes = connection.connection.total_changes
                    response = stranger.call(route, method, url, data)
                    after = before if connection.connection.total_changes == writes else stored_rows()
                assert SECRET.encode() not in response.content, (route.name, method, data)
                assert [row[:200] for row in before ^ after if trespass.search(row)] == [], (route.name, method, data)
    assert swaps > 20


def test_in_the_apis_examples_an_id_of_another_workspace_is_as_unknown_as_a_made_up_one(
    things, other_workspace, stranger
):
    own_audit, tried = furnish(other_workspace, "Own")["audit"], set()
    for path, operations in stranger.api.get(reverse("api:schema")).json()["paths"].items():
        content = operations.get("post", {}).get("requestBody", {}).get("content", {})
        for example in content.get("application/json", {}).get("examples", {}).values():
            url, body = path.format(id=own_audit.pk), json.dumps(example["value"])
            for each in things.values() if UUID.search(body) else []:
                answers = [
                    stranger.api.post(url, json.loads(UUID.sub(pk, body))).text.replace(pk, "")
                    for pk in (str(each.pk), str(uuid.uuid4()))
                ]
                assert answers[0] == answers[1], (path, each)
                assert '"errors"' in answers[0], path
                tried.add(path)
    assert {"/api/v1/stations/", "/api/v1/audits/", "/api/v1/portfolio/runs/"} <= tried
