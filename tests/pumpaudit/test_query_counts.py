"""Lists make as many queries for 1,000 stations as for two."""

import uuid
from copy import copy
from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.models import Change, WorkspaceObject
from audits.models import Run
from tests.conftest import api_of, client_of
from tests.pumpaudit.routes import all_routes, furnish

STATIONS = 1000


def multiply(original, count, **parents):
    """Copies of a row; the nth refers to the nth of each list in `parents`."""
    rows = [copy(original) for _ in range(count)]
    for position, row in enumerate(rows):
        row.pk = uuid.uuid4() if isinstance(original.pk, uuid.UUID) else None
        if isinstance(row, WorkspaceObject):
            row.name = f"{original.name} {row.pk}"
        for field, values in parents.items():
            setattr(row, field, values[position])
    return type(original).objects.bulk_create(rows)


def add_stations(things, count):
    pumps, stations = multiply(things["pump"], count), multiply(things["station"], count)
    multiply(things["station"].units.get(), count, station=stations, pump=pumps)
    sources = {kind: multiply(things[kind], count) for kind in ("demand", "tariff")}
    audits = multiply(things["audit"], count, station=stations, **sources)
    run = Run.objects.get(pk=things["run"].pk)
    # No list needs a whole result, so the copies do without one and are older than the two that have it.
    run.result = run.result if count == 1 else None
    copies = multiply(run, count, audit=audits)
    Run.objects.filter(pk__in=[each.pk for each in copies]).update(created_at=run.created_at - timedelta(seconds=count))
    for other in (things["log"], things["upload"], Change.objects.first()):
        multiply(other, min(count, 60))


def query_counts(user):
    pages, api, counts = client_of(user), api_of(user), {}
    api.get("/api/v1/history/")
    for route in all_routes():
        if not route.parameters and "get" in route.methods and route.name not in {"api:schema", "ready"}:
            with CaptureQueriesContext(connection) as queries:
                (api if route.is_api else pages).get(route.url())
            counts[route.name] = len(queries)
    return counts


def test_no_list_asks_the_database_once_for_each_row(workspace, admin):
    things = furnish(workspace, "Listed")
    add_stations(things, 1)
    few = query_counts(admin)
    add_stations(things, STATIONS - 2)
    assert query_counts(admin) == few
    assert {"stations:list", "audits:home", "audits:portfolio", "api:station-list", "api:run-list"} <= few.keys()
