"""`pumpaudit run`: an audit file to its result, with no database and no queue."""

import argparse
import sys
from pathlib import Path

from intake.document import AuditDocument, load_document
from intake.document.syntax import MAX_DOCUMENT_MB
from intake.tables.limits import MAX_BYTES
from languages.catalogs import LANGUAGES
from languages.locale import UNIT_SYSTEMS, Locale
from modeling.messages import InputError, message
from pumpaudit.cli import BAD_INPUT
from reporting.summary import render_summary
from study.audit import compute_audit
from study.result import AuditResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the audit file, JSON or YAML")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON in place of the summary")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report as a PDF")
    parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also write the report's tables as a workbook")
    parser.add_argument("--language", choices=LANGUAGES, default="en", help="of the summary, the report and errors")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, help="of the summary and the report; JSON is always in SI")


def execute(args: argparse.Namespace) -> int:
    locale = Locale(args.language, args.units or "si")
    try:
        document = load_document(_read("", args.file, MAX_DOCUMENT_MB * 2**20))
        locale = Locale(args.language, args.units or document.report.units or "si")
        result = compute_audit(document, lambda name: _read("file", args.file.parent / name, MAX_BYTES))
        _write_reports(args, document, result, locale)
    except InputError as error:
        print("\n".join(map(locale.problem, error.problems)), file=sys.stderr)
        return BAD_INPUT
    text = result.model_dump_json(indent=1) if args.json else render_summary(result, locale)
    # Whatever the console's code page, a pipe gets UTF-8.
    sys.stdout.buffer.write(text.rstrip("\n").encode() + b"\n")
    return 0


def _read(field: str, path: Path, limit: int) -> bytes:
    """One byte over the limit is enough for the reader to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(
            field, message("Cannot read “{path}”: {cause}.", path=str(path), cause=error.strerror)
        ) from None


def _write_reports(args: argparse.Namespace, document: AuditDocument, result: AuditResult, locale: Locale) -> None:
    # The renderers take longer to import than most audits take to compute.
    if args.pdf:
        from reporting.pdf import render_pdf

        _write("--pdf", args.pdf, render_pdf(document, result, locale))
    if args.xlsx:
        from reporting.xlsx import render_xlsx

        _write("--xlsx", args.xlsx, render_xlsx(document, result, locale))


def _write(flag: str, path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            flag, message("Cannot write “{path}”: {cause}.", path=str(path), cause=error.strerror)
        ) from None
