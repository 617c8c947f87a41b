"""A full disk and an absent database get an answer that says so."""

import errno
import io
import json
import random
import sqlite3
from unittest.mock import Mock

import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse
from waitress.adjustments import Adjustments

from pumpaudit import environment
from pumpaudit.serving import outages, web_server
from stations.models import Upload


def test_a_full_database_is_named_and_reading_goes_on(transactional_db, api, signed_in):
    def upload():
        rows = "".join(f"{n},{random.Random(n).random()}\n" for n in range(5000))
        return api.post(reverse("api:upload-list"), {"file": SimpleUploadedFile("a.csv", rows.encode())}, "multipart")

    cursor = connection.cursor()
    cursor.execute("VACUUM")
    cursor.execute("PRAGMA max_page_count = 1")  # SQLite keeps the pages that it has, and finds no room for more.
    try:
        refused, listed = upload(), api.get(reverse("api:upload-list"))
    finally:
        cursor.execute("PRAGMA max_page_count = 1000000000")
    (error,) = refused.json()["errors"]
    assert (refused.status_code, error["code"], refused["Retry-After"]) == (507, "insufficient_storage", "60")
    assert "disk is full" in error["message"]
    assert (listed.json()["count"], upload().status_code, Upload.objects.count()) == (0, 201, 1)


def test_the_lock_of_the_commands_needs_no_room_on_the_disk(tmp_path):
    with environment.exclusively(tmp_path):
        assert [each.stat().st_size for each in tmp_path.iterdir()] == [0]


def busy():
    error = sqlite3.OperationalError("database is locked")
    error.sqlite_errorcode = sqlite3.SQLITE_BUSY
    return error


@pytest.mark.parametrize("place", ["accounts.team.issue_token", "accounts.middleware.enter"])
@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 507, "закончилось место"),
        (psycopg.errors.DiskFull(), 507, "закончилось место"),
        (psycopg.OperationalError("connection refused"), 503, "сейчас недоступна"),
        (busy(), 503, "сейчас недоступна"),
    ],
)
def test_a_page_says_so_in_the_users_language(place, error, status, words, signed_in, monkeypatch):
    monkeypatch.setattr(place, Mock(side_effect=error))
    signed_in.raise_request_exception = False
    answer = signed_in.post(reverse("accounts:tokens"), {"name": "x"}, headers={"Accept-Language": "ru"})
    assert answer.status_code == status
    assert words in answer.text


@pytest.mark.parametrize("error", [KeyError(), psycopg.errors.DiskFull()])
def test_a_link_that_failed_is_not_written_to_the_log(error, client, db, monkeypatch, caplog):
    monkeypatch.setattr("accounts.team.open_invitations", Mock(side_effect=error))
    client.raise_request_exception = False
    assert client.get(reverse("accounts:join", args=["still-valid"])).status_code >= 500
    (line,) = caplog.messages
    assert line.startswith(("the disk is full", "Internal Server Error: accounts:join")) and "still-valid" not in line


@pytest.mark.parametrize("fault", [KeyError(), FileNotFoundError(errno.ENOENT, ""), psycopg.errors.UndefinedTable()])
def test_a_fault_of_the_product_is_not_passed_off_as_an_outage(fault):
    assert not outages.is_disk_full(fault) and not outages.is_database_away(fault)


def test_a_body_with_no_room_on_the_disk_is_read_to_its_end_and_refused(monkeypatch):
    class FullFile(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.TemporaryFile", lambda *_: FullFile())
    parser = web_server._Parser(Adjustments())
    parser.received(b"POST /api/v1/uploads/ HTTP/1.1\r\nContent-Length: 1000000\r\n\r\n")
    assert [parser.received(bytes(100_000)) for _ in range(10)] == [100_000] * 10
    status, _, body = parser.error.to_response()
    assert (status[:3], json.loads(body)["errors"][0]["code"]) == ("507", "insufficient_storage")
