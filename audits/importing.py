"""An audit file, or an EPANET network, into stored pumps, a station, a demand, a tariff and an audit."""

from collections.abc import Mapping
from pathlib import PureWindowsPath
from typing import Any

from django.db import transaction

from accounts.api.parsers import check_storable
from accounts.context import current_locale
from accounts.models import Workspace
from audits.models import Audit
from audits.models.audit import OwnBlocks
from audits.pump_references import with_pumps_renamed
from intake.document import AuditDocument, parse_document
from intake.epanet.station import ANY_TARIFF, read_station
from modeling.messages import within
from pumps.models import Pump
from stations.models import DemandProfile, Log, Station, Tariff
from study.audit import check_audit

_SOURCES = {"demand": DemandProfile, "log": Log, "tariff": Tariff}


@transaction.atomic
def import_audit(workspace: Workspace, data: Any, files: Mapping[str, bytes]) -> Audit:
    """A file that the document names is one of `files`, whatever its folder, or else an upload of the workspace."""
    document = parse_document(data)
    return _stored_audit(workspace, document, document.as_data(), files)


@transaction.atomic
def import_network(workspace: Workspace, content: bytes, name: str, currency: str = "") -> Audit:
    """An EPANET network in which one station fills one tank. If the file has no price, the audit asks for it."""
    data = read_station(content, name, current_locale(), currency).document
    check_storable(data)
    document = parse_document(ANY_TARIFF | data)
    return _stored_audit(
        workspace, document, {key: each for key, each in document.as_data().items() if key in data}, {}
    )


def _stored_audit(
    workspace: Workspace, document: AuditDocument, blocks: Mapping[str, Any], files: Mapping[str, bytes]
) -> Audit:
    check_audit(document)
    pumps = {name: stored_pump(workspace, name, block) for name, block in blocks["pumps"].items()}
    station = Station(workspace=workspace, name=document.name, fluid=blocks.get("fluid", {}))
    units = [unit | {"pump": pumps[unit["pump"]]} for unit in blocks["station"]["units"]]
    station.store(blocks["station"] | {"units": units})
    own = {key: block for key, block in blocks.items() if key in OwnBlocks.model_fields}
    audit = Audit(workspace=workspace, station=station, **with_pumps_renamed(own, lambda name: str(pumps[name].pk)))
    named_files = _matched(list(document.file_names().values()), files)
    for key in _SOURCES.keys() & blocks.keys():
        with within(key):
            setattr(audit, key, _SOURCES[key].create_from(workspace, document.name, blocks[key], named_files))
    audit.save()
    return audit


def stored_pump(workspace: Workspace, name: str, block: dict[str, Any]) -> Pump:
    namesake = Pump.objects.of(workspace).filter(name=name).first()
    if namesake and namesake.spec == block:
        return namesake
    with within("pumps", name):
        return Pump.create_from_block(workspace, name, block)


def _matched(names: list[str], files: Mapping[str, bytes]) -> dict[str, bytes]:
    # A browser sends a file's name without its folder. Windows paths take either kind of slash.
    bare = {PureWindowsPath(name).name: content for name, content in files.items()}
    found = {name: files.get(name, bare.get(PureWindowsPath(name).name)) for name in names}
    return {name: content for name, content in found.items() if content is not None}
