"""`pumpaudit run`: an audit file to its result, with no database and no queue."""

import argparse
import sys
from pathlib import Path

from intake.document import parse_document
from intake.document.on_disk import folder_of, read_audit_file, with_folder, write_path
from intake.document.survey import is_survey, parse_survey
from languages.catalogs import LANGUAGES
from languages.locale import UNIT_SYSTEMS, Locale
from modeling.messages import InputError, message, within
from pumpaudit.cli import BAD_INPUT
from pumpaudit.scripting.audit import run
from pumpaudit.scripting.survey import Assessment, assess


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the audit file, JSON or YAML")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON in place of the summary")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report as a PDF")
    parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also write the report's tables as a workbook")
    parser.add_argument("--schedule", type=Path, metavar="OUT", help="also write when each unit runs, as CSV")
    parser.add_argument("--language", choices=LANGUAGES, default="en", help="of the summary, the report and errors")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, help="of the summary and the report; JSON is always in SI")


def execute(args: argparse.Namespace) -> int:
    locale = Locale(args.language, args.units or "si")
    try:
        data = with_folder(read_audit_file(args.file), folder_of(args.file))
        document = parse_survey(data) if is_survey(data) else parse_document(data)
        locale = Locale(args.language, args.units or document.report.units or "si")
        result = assess(data) if is_survey(data) else run(data)
        for flag, path, render in (("--pdf", args.pdf, result.to_pdf), ("--xlsx", args.xlsx, result.to_xlsx)):
            if path:
                write_path(flag, path, render(language=locale.language, units=locale.units))
        if getattr(args, "schedule", None):
            with within("--schedule"):
                if isinstance(result, Assessment):
                    raise InputError("", message("A first assessment has no schedule. That takes a demand."))
                content = result.to_schedule()
            write_path("--schedule", args.schedule, content)
    except InputError as error:
        print("\n".join(map(locale.problem, error.problems)), file=sys.stderr)
        return BAD_INPUT
    text = result.to_json() if args.json else result.summary(language=locale.language, units=locale.units)
    # Whatever the console's code page, a pipe gets UTF-8.
    sys.stdout.buffer.write(text.rstrip("\n").encode() + b"\n")
    return 0
