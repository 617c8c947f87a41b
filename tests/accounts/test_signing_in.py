import re
from datetime import timedelta

from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse

from accounts.onboarding import member_named, sign_in_path
from tests.conftest import PASSWORD, client_of

NEW_PASSWORD = {"new_password1": "another pass phrase", "new_password2": "another pass phrase"}


def is_signed_in(client):
    return client.get(reverse("accounts:settings")).status_code == 200


def try_password(password, name="engineer", address="127.0.0.1"):
    client = Client(REMOTE_ADDR=address)
    response = client.post(reverse("accounts:sign-in"), {"username": name, "password": password})
    return response.status_code, is_signed_in(client)


def test_five_wrong_passwords_pause_that_name_from_that_address_for_a_while(engineer, viewer):
    for _ in range(5):
        try_password("wrong")
    assert try_password(PASSWORD) == (429, False)
    assert try_password(PASSWORD, name="viewer") == (302, True)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert try_password(PASSWORD) == (302, True)


def test_a_lockout_does_not_reach_other_addresses(engineer):
    for _ in range(5):
        try_password("wrong")
    assert try_password(PASSWORD, address="127.0.0.2") == (302, True)


def test_a_new_user_has_no_password_and_a_link_that_works_once(db):
    user = member_named("ada").user
    link, first, second = sign_in_path(user), Client(), Client()
    assert not user.has_usable_password()
    assert first.get(link).status_code == 302
    assert second.get(link).status_code == 403
    assert (is_signed_in(first), is_signed_in(second)) == (True, False)


def test_a_link_of_one_user_does_not_open_another(engineer, admin, client):
    forged = sign_in_path(engineer).replace(f"/{engineer.pk}/", f"/{admin.pk}/")
    assert client.get(forged).status_code == 403


def test_changing_a_password_takes_the_old_one_and_ends_other_sessions(engineer, signed_in):
    elsewhere = client_of(engineer)
    assert signed_in.post(reverse("accounts:password"), NEW_PASSWORD).status_code == 200
    assert signed_in.post(reverse("accounts:password"), {"old_password": PASSWORD, **NEW_PASSWORD}).status_code == 302
    assert (is_signed_in(signed_in), is_signed_in(elsewhere)) == (True, False)


def test_a_sign_in_link_replaces_a_lost_password(engineer, client):
    client.get(sign_in_path(engineer))
    client.post(reverse("accounts:password"), NEW_PASSWORD)
    assert try_password("another pass phrase") == (302, True)


def test_a_password_is_reset_by_one_mail(engineer, client, settings, mailoutbox):
    settings.SENDS_MAIL, engineer.email = True, "engineer@example.org"
    engineer.save()
    for _ in range(3):
        client.post(reverse("accounts:reset"), {"email": engineer.email})
    (mail,) = mailoutbox
    link = re.search(r"http://testserver(\S+)", mail.body)[1]
    client.post(client.get(link).url, NEW_PASSWORD)
    assert try_password("another pass phrase") == (302, True)
    assert "has been used" in Client().get(link).text


def test_without_mail_the_reset_page_names_the_command(client, db):
    assert "pumpaudit sign-in-link" in client.get(reverse("accounts:reset")).text


def test_settings_change_the_language_at_once(signed_in):
    response = signed_in.post(reverse("accounts:settings"), {"language": "ru", "units": "us"}, follow=True)
    assert "Настройки сохранены" in response.text
    assert response.wsgi_request.locale.units == "us"
