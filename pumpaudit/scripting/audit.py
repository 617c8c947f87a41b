"""From an audit file or a dict to its result."""

from collections.abc import Mapping
from os import PathLike
from os.path import expanduser
from pathlib import Path
from typing import Any

from intake.document import AuditDocument, load_document, parse_document
from intake.document.on_disk import AnyPath, FileName, folder_of, read_audit_file, read_path, with_folder
from intake.tables.limits import MAX_BYTES
from modeling.messages import InputError, message
from pumpaudit.scripting.plain import plain
from pumpaudit.scripting.result import Result
from study.audit import compute_audit


def load(path: AnyPath) -> dict[str, Any]:
    """An audit file as a dict to edit and pass to `run`, which checks it. Its files are still found beside it."""
    data = plain(read_audit_file(path))
    if not isinstance(data, dict):
        parse_document(data)
    return with_folder(data, folder_of(path))


def run(audit: AnyPath | Mapping[str, Any] | AuditDocument, *, folder: AnyPath | None = None) -> Result:
    """Compute an audit, or raise `InputError`. `audit` is the path of an audit file, or a dict of its keys.

    The files that it names are looked for in `folder`. Without one, they are beside the audit file that named them,
    or else in the working folder.
    """
    is_content = isinstance(audit, str) and "\n" in audit
    if is_content or not isinstance(audit, str | PathLike | Mapping | AuditDocument):
        raise InputError("", message("Give the path of an audit file, or its keys and values as a dict."))
    if isinstance(audit, str | PathLike):
        audit = load_document(audit)
    given = plain(audit)
    document = parse_document(given)
    paths = _paths(document, given, folder)
    return Result.of(document, compute_audit(document, lambda name: read_path("file", paths[name], MAX_BYTES)))


def _paths(document: AuditDocument, given: Any, folder: AnyPath | None) -> dict[str, Path]:
    paths: dict[str, Path] = {}
    for field, name in document.file_names().items():
        written = given
        for key in field.split("."):
            written = written[key] if isinstance(written, dict) else getattr(written, key)
        home = written.folder if isinstance(written, FileName) else ""
        path = _expanded(home if folder is None else folder).absolute() / _expanded(name)
        if paths.setdefault(name, path) != path:
            raise InputError(field, message("“{name}” names files in two folders. Give a full path.", name=name))
    return paths


def _expanded(path: AnyPath) -> Path:
    return Path(expanduser(path))  # noqa: PTH111  Path.expanduser raises on a name such as ~flow.csv.
