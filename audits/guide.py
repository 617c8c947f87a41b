"""The path from pumps to a report: which steps an audit has taken, and where each of its faults is mended."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from audits.models import Audit, Run
from intake.document import parse_document
from modeling.messages import InputError, Message, Problem
from pumps.models import Pump
from stations.models import Station
from study.audit import check_audit


@dataclass(frozen=True)
class Step:
    """`action` and `advice` are shown while this is the first step that is not done."""

    key: str
    label: str
    url: str
    done: bool
    action: str
    advice: str


def audit_url(name: str, audit: Audit, *arguments: int) -> str:
    return reverse(f"audits:{name}", args=[audit.pk, *arguments])


def steps_of(audit: Audit) -> list[Step]:
    choose_station = audit_url("station", audit)
    build_station = reverse("stations:create", query={"next": choose_station})
    has_stations = Station.objects.of(audit.workspace).exists()
    has_pumps = has_stations or Pump.objects.of(audit.workspace).exists()
    add_pump = reverse("pumps:create", query={"next": build_station})
    run = audit.latest_run
    is_reported = bool(run and run.status == Run.Status.DONE and not audit.has_changed_since(run))
    return [
        Step(
            "pumps",
            _("Pumps"),
            reverse("pumps:list") if audit.station else add_pump,
            has_pumps,
            _("Add a pump"),
            _("Have the data sheet at hand: four or five points of head and efficiency are enough."),
        ),
        Step(
            "station",
            _("Station"),
            choose_station if has_stations else build_station,
            bool(audit.station),
            _("Choose the station") if has_stations else _("Build the station"),
            _("Its units, the static head, and the head needed at one known flow."),
        ),
        Step(
            "demand",
            _("Demand"),
            audit_url("demand", audit),
            bool(audit.demand or audit.log),
            _("Give the demand"),
            _("A flow export, the station's log, or just the least and the most flow."),
        ),
        Step(
            "tariff",
            _("Price"),
            audit_url("tariff", audit),
            bool(audit.tariff),
            _("Give the price"),
            _("One price for each kWh will do. Time-of-use and hourly prices work too."),
        ),
        Step(
            "scenarios",
            _("Scenarios"),
            audit_url("scenarios", audit),
            bool(audit.scenarios),
            _("Set the scenarios"),
            _("How the station runs today, and what to compare that with."),
        ),
        Step(
            "report",
            _("Report"),
            reverse("audits:run", args=[run.pk]) if run else audit.get_absolute_url(),
            is_reported,
            _("Run the audit"),
            _("Everything is in place. A run takes a few seconds."),
        ),
    ]


def url_after(audit: Audit, key: str) -> str:
    """Where saving a step leads: on along the path until the first run, and after that back to the audit."""
    if audit.latest_run:
        return audit.get_absolute_url()
    open_steps = [step for step in steps_of(audit) if not step.done or step.key == "scenarios"]
    return next(step.url for step in open_steps if step.key != key)


@dataclass(frozen=True)
class Fault:
    """A problem, with the name and the page of the input that has it."""

    place: str
    text: Message
    url: str


def faults_of(audit: Audit) -> list[Fault]:
    """What would stop a run of a complete audit, such as a scenario that names a unit which has since been removed."""
    try:
        check_audit(parse_document(audit.document()))
    except InputError as error:
        return located(audit, [problem for problem in error.problems if problem not in audit.missing()])
    return []


def located(audit: Audit | None, problems: Iterable[Problem]) -> list[Fault]:
    faults = []
    for problem in problems:
        place, url = _place(audit, problem.field) if audit else (problem.field, "")
        faults.append(Fault(place, problem.message, url))
    return faults


def _place(audit: Audit, field: str) -> tuple[str, str]:
    for pump in sorted(audit.pumps, key=lambda pump: -len(pump.name)):
        if f"{field}.".startswith(f"pumps.{pump.name}."):
            return _("Pump “%(name)s”") % {"name": pump}, pump.get_absolute_url()
    if (match := re.match(r"scenarios\[(\d+)\]", field)) and int(match[1]) < len(audit.scenarios):
        name = audit.scenarios[int(match[1])]["name"]
        return _("Scenario “%(name)s”") % {"name": name}, audit_url("scenario", audit, int(match[1]) + 1)
    station = audit_url("station", audit)
    if audit.station:
        station = reverse("stations:edit", args=[audit.station.pk], query={"next": audit.get_absolute_url()})
    assumptions = (_("Assumptions"), audit_url("assumptions", audit))
    places = {
        "station": (_("Station"), station),
        "fluid": (_("Liquid"), station),
        "demand": (_("Demand"), audit_url("demand", audit)),
        "log": (_("Station log"), audit.log.get_absolute_url() if audit.log else audit_url("demand", audit)),
        "tariff": (_("Price"), audit_url("tariff", audit)),
        "scenarios": (_("Scenarios"), audit_url("scenarios", audit)),
        "bills": (_("Monthly bills"), audit_url("bills", audit)),
        "retrofit": (_("Retrofit prices"), audit_url("retrofit", audit)),
        "report": (_("Report details"), audit_url("edit", audit)),
        "economics": assumptions,
        "uncertainty": assumptions,
        "classic": assumptions,
    }
    return places.get(re.split(r"[.\[]", field)[0], ("", ""))
