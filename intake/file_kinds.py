"""What a file is, by its content, and where a file of each kind belongs."""

import io
import re
import zipfile
import zlib
from collections.abc import Collection

from modeling.messages import InputError, Message, gettext_noop

_HEAD_BYTES = 2 * 2**20
_SECTION = re.compile(rb"(?:^|[\r\n])[ \t]*\[([A-Za-z_]{3,20})\][ \t]*(?=[;\r\n]|$)")
_SWMM_SECTIONS = {b"CONDUITS", b"SUBCATCHMENTS", b"OUTFALLS", b"XSECTIONS", b"RAINGAGES", b"STORAGE", b"EVAPORATION"}
_EPANET_SECTIONS = {b"JUNCTIONS", b"RESERVOIRS", b"TANKS", b"PIPES", b"PUMPS", b"CURVES"}
_JSON_KEY = re.compile(rb'"(pumps|station|scenarios|tariff|demand|format)"\s*:')
_URDB_KEY = re.compile(rb'"(?:energyrate|demandrate|flatdemand)structure"\s*:')
_YAML_KEY = re.compile(rb"\n(pumps|station|scenarios|tariff|demand|format):")
_ROW_OF_NUMBERS = re.compile(rb'[^:#{\[]{0,80}?\d[-\d.:/ T+Z"]{0,30}[,;\t|][ "]{0,3}-?\d')
_BELONGS = {
    "audit": gettext_noop(
        "This is an audit file. Import it under Audits → Import, post it to /api/v1/runs/, or use “pumpaudit run”."
    ),
    "bundle": gettext_noop(
        "This is an archive with an audit file. Import it under Audits → Import, or unpack it for “pumpaudit run”."
    ),
    "catalog": gettext_noop("This is a file of exported pumps. Import it under Audits → Import."),
    "backup": gettext_noop(
        "This is a backup of a whole installation. An administrator restores it with “pumpaudit restore”."
    ),
    "epanet": gettext_noop(
        "This is an EPANET network. Import it under Data → Import a file, through /api/v1/imports/epanet/, or with "
        "“pumpaudit import-epanet”."
    ),
    "urdb": gettext_noop(
        "This is a tariff from OpenEI's URDB. Import it under Data → Import a file, through /api/v1/imports/urdb/, or "
        "with “pumpaudit import-urdb”. An audit file names it under “tariff.urdb.file”."
    ),
    "swmm": gettext_noop(
        "This is a SWMM model, not an EPANET network, and is not read. Copy the pump's curve into a table of flow, "
        "head and efficiency, and import that."
    ),
    "table": gettext_noop(
        "This is a table. Import it under Data → Import a file, or name it under “file” in an audit file. In the API, "
        "a table of pump points goes to /api/v1/imports/pumps/."
    ),
    "points": gettext_noop(
        "This is a table of a pump's points, with no time stamps. Import it as pumps: under Data → Import a file, or "
        "through /api/v1/imports/pumps/."
    ),
    "prices": gettext_noop(
        "This is a table of prices, with no flows. Import it as hourly prices: under Data → Import a file, or through "
        "/api/v1/tariffs/. An audit file names it under “tariff.prices.file”."
    ),
    "series": gettext_noop(
        "This is a time series. Import it as a demand, a log or prices: under Data → Import a file, or through "
        "/api/v1/demand-profiles/, /api/v1/logs/ or /api/v1/tariffs/."
    ),
}


def file_kind(content: bytes) -> str | None:
    """`audit`, `bundle`, `catalog`, `backup`, `epanet`, `swmm`, `urdb` or `table`; None where nothing shows it."""
    if content.startswith(b"PK\x03\x04"):
        return _archive_kind(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "table"
    # All that is looked for is ASCII, so dropping zeros and the byte-order mark serves for every encoding.
    head = content[:_HEAD_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if head.startswith((b"{", b"[")) and _URDB_KEY.search(head) and b'"scenarios"' not in head:
        return "urdb"
    if head.startswith(b"{"):
        return _document_kind(set(_JSON_KEY.findall(head)))
    if b"pumps:" in head and (kind := _document_kind(set(_YAML_KEY.findall(b"\n" + head)))):
        return kind
    if b"[" in head[:65536] and re.search(rb"(?:^|[\r\n])[ \t]*\[", head[:65536]):
        sections = {name.upper() for name in _SECTION.findall(head)}
        if sections & _SWMM_SECTIONS or (b"OPTIONS" in sections and re.search(rb"(?im)^FLOW_UNITS\s", head)):
            return "swmm"
        if b"JUNCTIONS" in sections or len(sections & _EPANET_SECTIONS) > 1:
            return "epanet"
    lines = [line for line in head[:65536].splitlines()[:200] if line.strip()]
    rows = sum(bool(_ROW_OF_NUMBERS.match(line)) for line in lines)
    return "table" if rows >= 2 and 2 * rows >= len(lines) and not head.startswith(b"[\n") else None


def _document_kind(keys: set[bytes]) -> str | None:
    if keys & {b"station", b"scenarios", b"tariff", b"demand", b"format"}:
        return "audit"
    return "catalog" if b"pumps" in keys else None


def _archive_kind(content: bytes) -> str | None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name.lower() for name in archive.namelist()]
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        return None
    if {"manifest.json", "records.jsonl"} <= set(names):
        return "backup"
    if "content.xml" in names or any(name.endswith("workbook.xml") for name in names):
        return "table"
    return "bundle" if any(name.endswith((".json", ".yaml", ".yml")) for name in names) else None


def misplaced(kind: str, field: str = "file") -> InputError:
    return InputError(field, Message(_BELONGS[kind], {}), "wrong_kind")


def refuse_other_kinds(content: bytes, wanted: Collection[str], field: str = "file") -> None:
    if (kind := file_kind(content)) and kind not in wanted:
        raise misplaced(kind, field)
