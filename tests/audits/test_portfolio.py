from copy import copy
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from audits.importing import import_audit
from audits.models import Audit, Run
from stations.models import Station, Unit
from tests.audits.run_documents import case

PORTFOLIO = "/api/v1/portfolio/"


@pytest.fixture
def stations(workspace, finish):
    """`busy` can save the most; `worn` pumps the least efficiently; `idle` has no audit."""
    audits = {}
    for name, wear, drive_price in (("worn", 0.7, 1e9), ("busy", 1.0, 1000)):
        document = case("single_sarbu_borza") | {"name": name}
        document["station"]["units"][0]["wear_factor"] = wear
        document["scenarios"] = [document["scenarios"][0], document["scenarios"][1] | {"investment": drive_price}]
        audits[name] = import_audit(workspace, document, {})
        finish(audits[name])
    Station(workspace=workspace, name="idle").store(audits["busy"].station.stored_block())
    return audits


def ranking(api, by):
    return [(each["rank"], each["name"]) for each in api.get(PORTFOLIO, {"by": by}).json()["results"]]


def test_stations_are_ranked_by_saving_and_by_specific_energy(api, signed_in, stations):
    assert ranking(api, "saving") == [(1, "busy"), (2, "worn"), (None, "idle")]
    assert ranking(api, "specific-energy") == [(1, "worn"), (2, "busy"), (None, "idle")]
    busy, worn, _ = (each["figures"] for each in api.get(PORTFOLIO).json()["results"])
    assert busy["yearly_saving_kwh"] == stations["busy"].latest_run.parsed_result.scenarios[1].yearly_saving_kwh
    assert worn["yearly_saving_kwh"] == 0
    assert [entry.name for entry in signed_in.get(reverse("audits:portfolio")).context["page"]] == [
        "busy",
        "worn",
        "idle",
    ]


def test_a_changed_station_is_marked_until_it_is_audited_again(api, signed_in, stations, finish):
    station = stations["busy"].station
    station.store(station.stored_block() | {"system": {"static_head_m": 40}})
    assert [each["is_out_of_date"] for each in api.get(PORTFOLIO).json()["results"]] == [True, False, False]
    signed_in.post(reverse("audits:reaudit"), {"stations": [station.pk]})
    finish(Run.objects.get(status="queued"))
    assert not any(each["is_out_of_date"] for each in api.get(PORTFOLIO).json()["results"])


def test_one_call_audits_many_stations_and_one_fault_stops_no_other(api, stations):
    stations["worn"].tariff = None
    stations["worn"].save()
    answer = api.post(f"{PORTFOLIO}runs/", {"stations": [str(each.pk) for each in Station.objects.all()]})
    outcomes = [(bool(each["run"]), [error["field"] for error in each["errors"]]) for each in answer.json()["results"]]
    assert (answer.status_code, outcomes) == (202, [(True, []), (False, ["audit"]), (False, ["tariff"])])
    assert len(api.post(f"{PORTFOLIO}runs/", {}).json()["results"]) == 2


def test_too_many_stations_are_refused_before_any_is_looked_up(api):
    answer = api.post(f"{PORTFOLIO}runs/", {"stations": [str(uuid4()) for _ in range(1001)]})
    assert [(error["field"], error["code"]) for error in answer.json()["errors"]] == [("stations", "max_length")]


def multiply(audit, run, count):
    def twin(row, **changes):
        row = copy(row)
        for name, value in changes.items():
            setattr(row, name, value)
        return row

    stations = Station.objects.bulk_create(twin(audit.station, pk=uuid4(), name=f"S{at}") for at in range(count))
    unit = audit.station.units.get()
    Unit.objects.bulk_create(twin(unit, pk=None, station=each) for each in stations)
    audits = Audit.objects.bulk_create(twin(audit, pk=uuid4(), station=each) for each in stations)
    Run.objects.bulk_create(twin(run, pk=uuid4(), audit=each, result=None) for each in audits)


def test_lists_make_as_many_queries_with_1000_stations_as_with_one(api, signed_in, audit, finish):
    pages = [(signed_in, reverse(name)) for name in ("stations:list", "audits:home", "audits:runs", "audits:portfolio")]
    pages += [(api, f"/api/v1/{name}/") for name in ("stations", "audits", "portfolio")]

    def queries():
        counts = {}
        for client, url in pages * 2:
            with CaptureQueriesContext(connection) as made:
                assert client.get(url).status_code == 200
            counts[url] = len(made)
        return counts

    run = finish(audit)
    with_one = queries()
    multiply(audit, run, 999)
    assert queries() == with_one
    assert api.get(PORTFOLIO).json()["count"] == 1000
