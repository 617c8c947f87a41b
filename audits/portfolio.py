"""All of a workspace's stations side by side, each by its latest result."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Window
from django.db.models.functions import RowNumber

from accounts.models import Workspace
from audits.figures import KeyFigures
from audits.models import Audit, Run
from audits.running import run_again
from modeling.messages import InputError, Problem, message
from stations.models import Station

MAX_STATIONS_AT_ONCE = 1000
RANKINGS: dict[str, Callable[[KeyFigures], float | None]] = {
    "saving": lambda figures: figures.ranked_saving_kwh,
    "specific-energy": lambda figures: figures.kwh_per_m3_per_100m,
}
DEFAULT_RANKING = "saving"


@dataclass
class Entry:
    """A station that has no result yet has only its name."""

    station: UUID
    name: str
    rank: int | None = None
    run: UUID | None = None
    audit: UUID | None = None
    computed_at: datetime | None = None
    figures: KeyFigures | None = None
    is_out_of_date: bool = False


def ranked_stations(workspace: Workspace, ranking: str) -> list[Entry]:
    """The highest first, in two queries."""
    age = Window(RowNumber(), partition_by="audit__station", order_by="-created_at")
    latest = Run.objects.of(workspace).filter(status=Run.Status.DONE).annotate(age=age).filter(age=1)
    runs = latest.values_list("audit__station", "pk", "audit", "created_at", "figures")
    results: dict[UUID, tuple[Any, ...]] = {
        station: (*run, KeyFigures(**figures)) for station, *run, figures in runs if figures
    }
    stations = Station.objects.of(workspace).values_list("pk", "name")
    entries = [Entry(pk, name, None, *results.get(pk, ())) for pk, name in stations]
    scores = {entry.station: entry.figures and RANKINGS[ranking](entry.figures) for entry in entries}
    entries.sort(key=lambda entry: (scores[entry.station] is None, -(scores[entry.station] or 0)))
    for rank, entry in enumerate(entries, 1):
        entry.rank = None if scores[entry.station] is None else rank
    return entries


def mark_out_of_date(workspace: Workspace, entries: Sequence[Entry]) -> None:
    """For one page of entries, since it compares whole documents."""
    audits = Audit.objects.of(workspace).with_parts().in_bulk([entry.audit for entry in entries if entry.audit])
    runs = Run.objects.of(workspace).only("document").in_bulk([entry.run for entry in entries if entry.run])
    for entry in entries:
        if entry.audit in audits and entry.run in runs:
            entry.is_out_of_date = audits[entry.audit].has_changed_since(runs[entry.run])


@dataclass(frozen=True)
class Reaudit:
    """A station's new run, or why it has none."""

    station: Station
    audit: Audit | None = None
    run: Run | None = None
    problems: Sequence[Problem] = ()


def reaudit(workspace: Workspace, stations: Iterable[Station] | None) -> list[Reaudit]:
    """Repeat each station's latest run on today's inputs; by default, that of every station which has an audit."""
    stations = list(dict.fromkeys(Station.objects.of(workspace).exclude(audits=None) if stations is None else stations))
    if len(stations) > MAX_STATIONS_AT_ONCE:
        text = message("Up to {limit} stations can be audited at once. Choose some.", limit=MAX_STATIONS_AT_ONCE)
        raise InputError("stations", text, "too_large")
    audits = Audit.objects.of(workspace).filter(station__in=stations).with_parts()
    current = {audit.station_id: audit for audit in sorted(audits, key=_recency)}
    return [_reaudit(station, current.get(station.pk)) for station in stations]


def _recency(audit: Audit) -> tuple[Any, ...]:
    run = audit.latest_run
    return run is not None, not audit.missing(), run.created_at if run else audit.updated_at


def _reaudit(station: Station, audit: Audit | None) -> Reaudit:
    if audit is None:
        return Reaudit(station, problems=[Problem("audit", message("This station has no audit yet."), "required")])
    try:
        return Reaudit(station, audit, run_again(audit, audit.latest_run))
    except InputError as error:
        return Reaudit(station, audit, problems=error.problems)
