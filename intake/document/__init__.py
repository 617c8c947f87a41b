"""The audit document: one description of a whole audit, for the file, the API and the forms alike."""

from os import PathLike
from typing import Any

from intake.document.audit import FORMAT, AuditDocument
from intake.document.on_disk import folder_of, read_audit_file, with_folder
from intake.document.survey import is_survey
from intake.document.syntax import read_data
from modeling.messages import InputError, message

__all__ = ["FORMAT", "AuditDocument", "load_document", "parse_document"]


def parse_document(data: Any) -> AuditDocument:
    """Check plain data as an audit document, or raise `InputError`."""
    if is_survey(data):
        text = message(
            "An audit needs a demand or a log. Readings alone give a first assessment, by `pumpaudit run`, "
            "`pumpaudit.assess` or POST /api/v1/surveys/."
        )
        raise InputError("demand", text, "required")
    return AuditDocument.parse(data)


def load_document(raw: bytes | str | PathLike[str]) -> AuditDocument:
    """Read an audit file, JSON or YAML, from its bytes or its path, or raise `InputError`."""
    if isinstance(raw, str | PathLike):
        return with_folder(parse_document(read_audit_file(raw)), folder_of(raw))
    return parse_document(read_data(raw))
