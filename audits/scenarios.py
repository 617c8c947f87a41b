"""The scenarios that an audit starts with, and those that it gains from a copy or a retrofit search."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from accounts.context import current_locale
from audits.models import Audit
from audits.pump_references import with_pumps_renamed
from intake.document.base import MAX_NAME_LENGTH
from intake.document.scenarios import AS_LOGGED
from intake.document.storage import StorageSpec
from intake.document.storage_rules import level_key
from intake.storage_scenarios import assumed_levels, storage_alternatives, without_equipment
from modeling.controls import CONTROLS
from modeling.messages import InputError, gettext_noop, message
from modeling.storage.controls import STORAGE_CONTROLS
from study.result import AuditResult

CONTROL_LABELS = {
    AS_LOGGED: gettext_noop("As logged"),
    **{name: control.label for name, control in CONTROLS.items()},
    **{name: control.label for name, control in STORAGE_CONTROLS.items()},
}


def throttling_against_drives(units: list[str]) -> list[dict[str, Any]]:
    return [
        {"name": _("Throttling"), "control": "throttle"},
        {"name": _("Drives on all units"), "control": "speed", "drives": units},
    ]


def starting_scenarios(audit: Audit) -> list[dict[str, Any]]:
    """Throttling against drives; with a log, the logged operation against the best that the same units could do;
    with storage, level control against better levels and a schedule.
    """
    if not audit.station:
        return []
    duty = [unit.name for unit in audit.station.units.all() if not unit.settings.get("standby")]
    storage = audit.station.settings.get("storage")
    if storage and not audit.log and not (audit.demand and audit.demand.kind in ("regimes", "range")):
        levels = assumed_levels(StorageSpec.parse(storage), duty)
        today = {"name": _("Today, at assumed levels"), "control": "level", "levels": levels}
        return [today, *storage_alternatives(duty, current_locale())]
    if not audit.log:
        return throttling_against_drives(duty)
    logged = audit.log.block.get("units", {})
    drives = [name for name in audit.unit_names if logged.get(name, {}).get("frequency")]
    scenarios = [
        {"name": _("As operated"), "control": AS_LOGGED, "drives": drives},
        {"name": _("Best dispatch"), "control": "optimal", "drives": drives},
    ]
    if storage and audit.log.block.get(level_key(StorageSpec.parse(storage))):
        others = storage_alternatives(duty, current_locale())
        scenarios[1:] = (
            [each | {"drives": drives} for each in without_equipment(current_locale())] if drives else others
        )
    elif not drives:
        scenarios.append({"name": _("Drives on all units"), "control": "optimal", "drives": duty})
    return [{key: value for key, value in scenario.items() if value} for scenario in scenarios]


@contextmanager
def scenarios_following(audit: Audit) -> Iterator[None]:
    """Around a change of station or demand: scenarios that nobody has touched are made anew to fit it."""
    untouched = audit.scenarios in ([], starting_scenarios(audit))
    yield
    if untouched:
        audit.scenarios = starting_scenarios(audit)


def append_scenario(audit: Audit, scenario: dict[str, Any]) -> None:
    """Add a scenario, with a number after its name if that is taken. Does not save."""
    taken, stem = {each["name"] for each in audit.scenarios}, scenario["name"][: MAX_NAME_LENGTH - 10]
    names = (scenario["name"] if number == 1 else f"{stem} ({number})" for number in count(1))
    audit.scenarios = [*audit.scenarios, scenario | {"name": next(name for name in names if name not in taken)}]


def adopt_option(audit: Audit, result: AuditResult, rank: int) -> None:
    """Make the retrofit option of that rank one of the audit's scenarios, and save."""
    option = next((each for each in result.retrofits if each.rank == rank and each.measures), None)
    if option is None:
        raise InputError("rank", message("The search has no option with measures at this rank."))
    ids = {pump.name: str(pump.pk) for pump in audit.pumps}

    def pump_id(name: str) -> str:
        if name not in ids:
            raise InputError("", message("The pump “{name}” is no longer part of this audit. Search again.", name=name))
        return ids[name]

    title = option.title.text(current_locale())[:MAX_NAME_LENGTH]
    [scenario] = with_pumps_renamed({"scenarios": [option.scenario]}, pump_id)["scenarios"]
    append_scenario(audit, scenario | {"name": title})
    audit.save()
