"""An audit file together with the data files that it names, as one ZIP archive."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from django.http import HttpResponse

from accounts.api.downloads import attachment
from modeling.messages import InputError, message

AUDIT_FILE_NAME = "audit.json"
MAX_MEMBERS = 20
MAX_UNPACKED_MB = 512
_AUDIT_FILE_SUFFIXES = {".json", ".yaml", ".yml"}


def audit_file_download(document: Mapping[str, Any], files: Mapping[str, bytes]) -> HttpResponse:
    """The audit file alone where it names no file."""
    text = json.dumps(document, ensure_ascii=False, indent=2).encode()
    if not files:
        return attachment(text, f"{document['name']}.json", "application/json")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in {**files, AUDIT_FILE_NAME: text}.items():
            archive.writestr(name, content)
    return attachment(packed.getvalue(), f"{document['name']}.zip", "application/zip")


def unbundled(content: bytes) -> tuple[bytes, dict[str, bytes]]:
    """The audit file, and the files that came with it if `content` is an archive."""
    if not content.startswith(b"PK\x03\x04"):
        return content, {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [each for each in archive.infolist() if not each.is_dir() and not _is_hidden(each.filename)]
            _check_members(members)
            audit_file = _audit_file_among([each.filename for each in members])
            files = {each.filename: _read(archive, each) for each in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeDecodeError):
        raise InputError("", message("The archive is damaged, or has a password.")) from None
    return files.pop(audit_file), files


def _is_hidden(name: str) -> bool:
    return PurePosixPath(name).name.startswith(".")


def _check_members(members: list[zipfile.ZipInfo]) -> None:
    if len(members) > MAX_MEMBERS or sum(each.file_size for each in members) > MAX_UNPACKED_MB * 2**20:
        text = message(
            "An archive can hold up to {count} files and {size} MB unpacked.", count=MAX_MEMBERS, size=MAX_UNPACKED_MB
        )
        raise InputError("", text, "too_large")
    # The other methods unpack without bound, whatever size the archive declares.
    if any(each.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED} for each in members):
        raise InputError("", message("The archive uses an unusual compression. Save it as an ordinary ZIP."))


def _audit_file_among(names: list[str]) -> str:
    found = [name for name in names if PurePosixPath(name).suffix.lower() in _AUDIT_FILE_SUFFIXES]
    if len(found) != 1:
        text = message("The archive must hold one audit file, JSON or YAML; it has {count}.", count=len(found))
        raise InputError("", text)
    return found[0]


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size + 1)
