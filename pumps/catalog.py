"""What the pages and the API both do with the catalog: search by duty, import, export, and adopt a calibration."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from accounts.models import Workspace
from intake.document.base import Name, Spec, require_known
from intake.document.speed_models import AUTO
from intake.tables.limits import MAX_PUMPS
from modeling.messages import InputError, message, within
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.pump import Pump as PumpModel
from modeling.pumps.zones import USABLE_ZONES
from pumps.models import Pump
from study.pumps.workbench import study_duty
from study.result.pump_study import DutyResult

MAX_SEARCHED_BY_DUTY = 1000


class _Named(Spec):
    name: Name


def duty_met(pump: PumpModel, flow: float, head: float) -> DutyResult | None:
    """The duty on water, if the pump meets it inside its field at an allowed speed."""
    duty = study_duty(pump, flow, head, WATER_DENSITY_KG_M3)
    return duty if duty.zone in USABLE_ZONES else None


def pumps_for_duty(pumps: QuerySet[Pump], flow: float, head: float) -> list[tuple[Pump, DutyResult]]:
    """The most efficient first."""
    likely = list(
        pumps.filter(top_flow_m3h__gte=0.999 * flow, top_head_m__gte=0.999 * head)[: MAX_SEARCHED_BY_DUTY + 1]
    )
    if len(likely) > MAX_SEARCHED_BY_DUTY:
        text = message("More than {limit} pumps might fit. Narrow the search by name.", limit=MAX_SEARCHED_BY_DUTY)
        raise InputError("flow_m3h", text, "too_large")
    found = [(pump, duty) for pump in likely if (duty := duty_met(pump.build().pump, flow, head))]
    return sorted(found, key=lambda pair: -(pair[1].efficiency_pct or 0))


def exported(pumps: Iterable[Pump]) -> dict[str, Any]:
    return {"pumps": {pump.name: pump.block() for pump in pumps}}


@transaction.atomic
def import_pumps(workspace: Workspace, data: Any) -> list[Pump]:
    """All or none of the pumps in an export, an audit file, or a bare `pumps` block."""
    path = "pumps" if isinstance(data, dict) and "pumps" in data else ""
    blocks = data[path] if path else data
    if not isinstance(blocks, dict) or not blocks:
        raise InputError(path, message("No pumps were found. They belong under “pumps”, each under its name."))
    if len(blocks) > MAX_PUMPS:
        raise InputError(path, message("The file has more than {limit} pumps.", limit=MAX_PUMPS), "too_large")
    pumps = []
    for key, block in blocks.items():
        with within(path):
            name = _Named.parse({"name": key}).name
        with within(path, name):
            pumps.append(Pump.create_from_block(workspace, name, block))
    return pumps


def adopt_speed_model(pump: Pump, name: str) -> None:
    """Save the pump with `auto`, or with the named model and the parameters that its tests give."""
    fitted = {fit.model.name: fit.model.as_data() for fit in pump.build().calibration.fits if fit.wear is None}
    choices = {AUTO: {"name": AUTO}} | fitted
    require_known("speed_model", name, choices)
    pump.spec = pump.block() | {"speed_model": choices[name]}
    pump.save()
