"""Members, invitations and tokens over the API, and the ways back in for somebody who was put out."""

from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from accounts import team
from accounts.models import Change, IdempotencyRecord, Invitation, Role
from accounts.onboarding import sign_in_path
from tests.conftest import add_member, api_of, client_of

MEMBERS, INVITATIONS, TOKENS = (f"/api/v1/{name}/" for name in ("members", "invitations", "tokens"))


def bearer(secret):
    return APIClient(headers={"Authorization": f"Bearer {secret}"})


def member_url(user):
    return f"{MEMBERS}{user.memberships.get().pk}/"


def invited_by(user):
    return client_of(user).post(reverse("accounts:team"), {"name": "me again", "role": "admin"}).context["link"]


@pytest.fixture
def eve(workspace):
    return add_member(workspace, "eve", Role.ADMIN)


PUTTING_OUT = {
    "removed on the page": lambda admin, pk: client_of(admin).post(reverse("accounts:member-remove", args=[pk])),
    "demoted on the page": lambda admin, pk: client_of(admin).post(
        reverse("accounts:member-role", args=[pk]), {"role": "engineer"}
    ),
    "removed in the API": lambda admin, pk: api_of(admin).delete(f"{MEMBERS}{pk}/"),
    "demoted in the API": lambda admin, pk: api_of(admin).patch(f"{MEMBERS}{pk}/", {"role": "engineer"}),
}


@pytest.mark.parametrize("how", PUTTING_OUT)
def test_an_admin_who_was_put_out_has_no_way_back(how, admin, eve):
    session, token, others = client_of(eve), api_of(eve), invited_by(admin)
    links = [invited_by(eve), token.post(INVITATIONS, {"name": "me", "role": "admin"}).json()["link"]]
    spare = bearer(token.post(TOKENS, {"name": "spare"}).json()["secret"])
    eve.refresh_from_db()
    sign_in_link, by_link = sign_in_path(eve), Client()
    PUTTING_OUT[how](admin, eve.memberships.get().pk)
    assert by_link.get(sign_in_link).status_code == 302
    assert [session.post(link).status_code for link in links] == [404, 404]
    for caller in (token, spare, session, by_link):
        assert caller.get(INVITATIONS).status_code in {401, 403}
    assert Client().get(others).status_code == 200


def test_promotion_does_not_revive_an_invitation(admin, eve):
    link = invited_by(eve)
    for role in ("viewer", "admin"):
        assert api_of(admin).put(member_url(eve), {"role": role}).json()["role"] == role
    assert Client().get(link).status_code == 404


def test_a_request_that_was_on_its_way_during_the_demotion_is_refused(admin, eve):
    as_read = eve.memberships.get()
    team.change_role(admin.memberships.get(), as_read.pk, Role.VIEWER)
    with pytest.raises(PermissionDenied):
        team.invite(as_read, "me again", Role.ADMIN)


@pytest.mark.parametrize(
    ("roles", "holds"), [([], True), (["viewer"], False), (["viewer", "admin"], False), (None, False)]
)
def test_an_invitation_stored_without_its_sender_is_judged_by_the_history(roles, holds, admin, eve):
    link = invited_by(eve)
    Invitation.objects.update(issued_by=None)
    for role in roles or []:
        api_of(admin).patch(member_url(eve), {"role": role})
    if roles is None:
        api_of(admin).delete(member_url(eve))
    import_module("accounts.migrations.0003_senders_of_invitations").find_senders(apps, None)
    assert (Client().get(link).status_code == 200) == holds
    assert [each.issued_by.user for each in Invitation.objects.all()] == [eve] * holds


def test_the_last_admin_stays(admin):
    api = api_of(admin)
    for answer in (api.delete(member_url(admin)), api.patch(member_url(admin), {"role": "viewer"})):
        assert (answer.status_code, answer.json()["errors"][0]["code"]) == (400, "last_admin")


def test_a_token_gains_nothing_by_making_another(admin, viewer):
    assert api_of(admin, read_only=True).post(TOKENS, {"name": "writes"}).status_code == 403
    api = api_of(viewer)
    assert api.post(TOKENS, {"name": "x", "membership": str(admin.memberships.get().pk)}).status_code == 400
    made = api.post(TOKENS, {"name": "x", "user": "admin"}).json()
    child = bearer(made["secret"])
    assert {each["user"] for each in child.get(TOKENS).json()["results"]} == {"viewer"}
    assert child.patch(member_url(viewer), {"role": "admin"}).status_code == 403
    assert "cannot make tokens" in child.post(TOKENS, {"name": "y"}).text


def test_what_a_token_made_ends_with_it(admin):
    api = api_of(admin)
    child, link = api.post(TOKENS, {"name": "child"}).json(), api.post(INVITATIONS, {"name": "guest"}).json()["link"]
    assert "Ends with “test”" in client_of(admin).get(reverse("accounts:tokens")).text
    assert api_of(admin).delete(f"{TOKENS}{child['issued_with']}/").status_code == 204
    assert (bearer(child["secret"]).get(MEMBERS).status_code, Client().get(link).status_code) == (401, 404)
    assert {each.object_name for each in Change.objects.filter(action="deleted")} == {"test", "child", "guest"}


@pytest.mark.parametrize(("url", "key"), [(TOKENS, "secret"), (INVITATIONS, "link")])
def test_a_secret_is_shown_once_even_under_an_idempotency_key(admin, url, key):
    api = api_of(admin)
    first, again = (api.post(url, {"name": "once"}, headers={"Idempotency-Key": "k"}).json() for _ in range(2))
    assert again == first | {key: None}
    assert "pa_" in first[key]
    assert "pa_" not in IdempotencyRecord.objects.get().body + api.get(url).text
