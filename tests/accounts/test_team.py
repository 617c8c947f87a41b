import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from accounts.models import Change, Invitation, Role, Token, User, VersionConflict
from tests.conftest import PASSWORD, api_of, client_of

SIGN_UP = {"username": "newcomer", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def invitation_link(admin):
    return client_of(admin).post(reverse("accounts:team"), {"name": "A colleague", "role": "viewer"}).context["link"]


def test_an_invitation_lets_one_new_user_in_with_its_role(invitation_link, workspace):
    assert Client().post(invitation_link, SIGN_UP).status_code == 302
    assert workspace.memberships.get(user__username="newcomer").role == Role.VIEWER
    assert Client().post(invitation_link, SIGN_UP | {"username": "second"}).status_code == 404


def test_a_weak_password_does_not_use_the_invitation_up(invitation_link):
    assert Client().post(invitation_link, SIGN_UP | {"password1": "123", "password2": "123"}).status_code == 200
    assert Invitation.objects.exists()


def test_an_existing_user_joins_and_switches_between_workspaces(invitation_link, outsider, other_workspace, workspace):
    client = client_of(outsider)
    client.post(invitation_link)
    assert client.get(reverse("accounts:team")).wsgi_request.workspace == workspace
    client.post(reverse("accounts:workspace-open", args=[other_workspace.pk]))
    assert client.get(reverse("accounts:team")).wsgi_request.workspace == other_workspace


def test_an_expired_invitation_is_refused(invitation_link):
    Invitation.objects.update(expires_at=timezone.now())
    assert Client().post(invitation_link, SIGN_UP).status_code == 404
    assert not User.objects.filter(username="newcomer").exists()


@pytest.mark.parametrize("route", ["accounts:member-role", "accounts:member-remove"])
def test_the_last_admin_stays(admin, route):
    response = client_of(admin).post(reverse(route, args=[admin.memberships.get().pk]), {"role": "viewer"})
    assert "needs an admin" in response.text
    assert admin.memberships.get().role == Role.ADMIN


def test_a_token_follows_its_members_role_and_ends_with_the_membership(admin, engineer, api):
    member = engineer.memberships.get()
    client_of(admin).post(reverse("accounts:member-role", args=[member.pk]), {"role": "viewer"})
    assert api.post(reverse("api:run-list"), {}).status_code == 403
    client_of(admin).post(reverse("accounts:member-remove", args=[member.pk]))
    assert api.get(reverse("api:run-list")).status_code == 401
    assert client_of(engineer).get(reverse("accounts:team")).url == reverse("accounts:workspaces")


def test_a_token_is_shown_once_stored_hashed_and_revocable(signed_in):
    secret = signed_in.post(reverse("accounts:tokens"), {"name": "SCADA"}).context["secret"]
    api = APIClient(headers={"Authorization": f"Bearer {secret}"})
    assert secret not in str(Token.objects.values().get()) + signed_in.get(reverse("accounts:tokens")).text
    assert api.get(reverse("api:change-list")).status_code == 200
    signed_in.post(reverse("accounts:token-revoke", args=[Token.objects.get().pk]))
    assert api.get(reverse("api:change-list")).status_code == 401


def test_only_an_admin_revokes_another_members_token(viewer, engineer, admin):
    api_of(viewer)
    route = reverse("accounts:token-revoke", args=[Token.objects.get().pk])
    assert [client_of(user).post(route).status_code for user in (engineer, admin)] == [404, 302]


def test_the_second_of_two_saves_of_one_version_is_refused(workspace):
    first, _ = Invitation.issue(workspace=workspace, name="as read")
    second = Invitation.objects.get()
    first.name, second.name = "first", "second"
    first.save()
    with pytest.raises(VersionConflict):
        second.save()
    assert Invitation.objects.values_list("name", "version").get() == ("first", 2)
    assert Change.objects.first().fields == ["name"]


def test_the_history_says_who_changed_what(admin, viewer):
    client_of(admin).post(reverse("accounts:member-role", args=[viewer.memberships.get().pk]), {"role": "engineer"})
    (line,) = api_of(viewer).get(reverse("api:change-list"), {"action": "changed"}).json()["results"]
    assert (line["actor"], line["object_name"], line["changed_fields"]) == ("admin", "viewer", ["role"])
    assert "Member:" in client_of(viewer).get(reverse("accounts:history")).text
