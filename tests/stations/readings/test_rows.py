"""Looking at rows, downloading them and deleting them."""

import csv
import io
import re
from html import unescape

import pytest

from accounts.models import Change
from stations.models import Upload
from tests.audits.run_documents import FLOWS
from tests.conftest import client_of
from tests.html_forms import form_values
from tests.stations.readings.feeds import Feed, minutes
from tests.stations.readings.test_repeated_hour import night


@pytest.fixture
def feed(api, workspace):
    return Feed.of_file(api, workspace, FLOWS.decode())


def test_a_row_and_a_span_are_deleted_and_the_upload_and_an_earlier_run_keep_them(feed, workspace):
    feed.send(["2024-01-02T00:00"], [500], "flow")
    run, before = feed.run(), feed.csv()
    assert feed.delete(start="2024-01-02T00:00", end="2024-01-02T00:00").json() == {"deleted": 1, "version": 3}
    for deleted in (4, 0):
        assert feed.delete(start="2023-01-01T00:00", end="2024-01-01T03:00").json() == {
            "deleted": deleted,
            "version": 4,
        }
    assert feed.get()["figures"]["volume_m3"] == 20 * 500
    assert (feed.file_of(run), Upload.named(workspace, "export.csv").read()) == (before, FLOWS)
    line = Change.objects.first()
    assert (line.type_label, line.object_name) == ("Readings", "Town: 2024-01-01 00:00:00 – 2024-01-01 03:00:00")


@pytest.mark.parametrize(
    ("span", "field"),
    [
        ({"start": "2024-01-01T03:00"}, "end"),
        ({"start": "2024-01-01T03:00", "end": "2024-01-01"}, "end"),
        ({"start": "2024-01-01T03:00", "end": "2024-01-01T02:00"}, "end"),
        ({"start": "2024-01-01T03:00Z", "end": "2024-01-01T04:00Z"}, "start"),
        ({"start": "0001-01-01T00:00", "end": "2024-01-01T04:00"}, "start"),
        ({"start": "2024-01-01T01:00", "end": "2024-01-02T00:00"}, ""),
    ],
)
def test_a_faulty_span_deletes_nothing(span, field, feed):
    assert feed.delete(**span).json()["errors"][0]["field"] == field
    assert len(feed.rows()) == 24


def test_a_span_is_on_the_stations_clock_unless_it_has_offsets(api):
    feed = Feed.started(api, [time.isoformat() for time in night()])
    assert len(feed.rows(start="2024-10-27T02:00", end="2024-10-27T02:15")) == 4
    assert feed.delete(start="2024-10-27T01:00Z", end="2024-10-27T02:15+01:00").json()["deleted"] == 2
    assert [time[11:] for time, _ in feed.rows(start="2024-10-27T02:00", end="2024-10-27T02:15")] == [
        "02:00:00+02:00",
        "02:15:00+02:00",
    ]


def test_rows_are_paged_and_deleted_in_the_browser_after_a_question(api, signed_in, viewer):
    feed = Feed.started(api, minutes(60))
    url = f"/data/demand/{feed.id}/readings/"
    assert re.findall(r'"row">[-\d]+ 00:(\d\d)', signed_in.get(url, {"page": 2}).text) == [
        f"0{9 - n}" for n in range(10)
    ]
    assert "/delete/" not in client_of(viewer).get(url).text
    page = signed_in.get(url, {"start": "2024-01-01T00:10", "end": "2024-01-01T00:19"}).text
    span, newest, *_ = map(unescape, re.findall(r'href="([^"]*readings/delete/[^"]*)"', page))
    assert "Rows to delete: 10." in signed_in.get(span).text
    signed_in.post(f"{url}delete/")
    signed_in.post(newest)
    assert [time for time, _ in feed.rows()] == minutes(19) + minutes(40, 20)
    signed_in.post(span)
    assert [time for time, _ in feed.rows()] == minutes(10) + minutes(40, 20)


def test_a_form_that_was_open_while_readings_came_is_saved_and_keeps_them(api, signed_in):
    feed = Feed.started(api, minutes(10))
    feed.send(minutes(1, 10), [600])
    url = signed_in.get(f"/data/demand/{feed.id}/edit/").url
    values = form_values(signed_in.get(url)) | {"name": "City", "save": "1"}
    feed.send(minutes(1, 11), [601])
    assert signed_in.post(url, values).status_code == 302
    assert (feed.get()["name"], len(feed.rows())) == ("City", 12)
    assert "Someone else changed this" in signed_in.post(url, values).text


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-", "@SUM(A1)", "a;=1+1;"])
def test_a_formula_in_a_name_stays_text_and_still_names_its_column(name, api):
    feed = Feed.started(api, minutes(2), column=name, flow=name, flow_unit="m3/h")
    files = [api.get(f"/api/v1/uploads/{feed.get()['upload']}/content/").content]
    assert feed.send(minutes(1, 2), [600], name)["added"] == 1
    files += [feed.csv(), feed.file_of(feed.run())]
    for content in files:
        cells = [cell for mark in ",;" for cell in next(csv.reader(io.StringIO(content.decode()), delimiter=mark))]
        assert name in cells[1].replace("'", "") and not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
