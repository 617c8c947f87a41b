"""The audit document: one description of a whole audit, for the file, the API and the forms alike."""

from typing import Any

from intake.document.audit import FORMAT, AuditDocument
from intake.document.syntax import read_data

__all__ = ["FORMAT", "AuditDocument", "load_document", "parse_document"]


def parse_document(data: Any) -> AuditDocument:
    """Check plain data as an audit document, or raise `InputError`."""
    return AuditDocument.parse(data)


def load_document(raw: bytes) -> AuditDocument:
    """Read an audit file, JSON or YAML, or raise `InputError`."""
    return parse_document(read_data(raw))
