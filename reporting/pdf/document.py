"""The report as JSON for the Typst template. Users' text reaches Typst as data alone, and never as markup."""

import json
from pathlib import Path
from typing import Any

import typst

from intake.document import AuditDocument
from languages.locale import Locale
from reporting.blocks import Block, Facts, Formula, KeyFigures, Report, Section
from reporting.charts import Chart, Sankey
from reporting.charts.labels import shortened
from reporting.outline import build_report
from reporting.pdf.column_widths import UNBROKEN_CHARACTERS, fit_columns
from reporting.pdf.fonts import typst_fonts
from reporting.pdf.svg import chart_svg
from reporting.printable import printable
from reporting.scope import Scope
from reporting.tables import Table
from study.result import AuditResult

Json = dict[str, Any]

_TEMPLATE = Path(__file__).with_name("report.typ")
_UNBROKEN_LINES = 14


def render_pdf(document: AuditDocument, result: AuditResult, locale: Locale) -> bytes:
    report = build_report(Scope(document, result, locale))
    return report_pdf(report, locale, document.report.auditor, result.version, result.fingerprint)


def report_pdf(report: Report, locale: Locale, author: str, version: str, fingerprint: str) -> bytes:
    report, _ = printable(report), locale.gettext
    data = {
        "language": locale.language,
        "paper": "us-letter" if locale.units == "us" else "a4",
        "unbroken": UNBROKEN_CHARACTERS,
        "words": {
            "kind": _("Energy audit of a pump station"),
            "contents": _("Contents"),
            "appendix": _("Appendix"),
            "source": _("Source"),
            "more": _("More warnings follow after the contents."),
        },
        "title": report.title,
        "short_title": shortened(report.title, 60),
        "author": printable(author),
        "parties": _block(report.parties, locale)["items"],
        "logo": list(report.logo_png),
        "decision": _section(report.decision, locale),
        "sections": [_section(each, locale) for each in report.sections],
        "imprint": report.imprint,
        "footer": f"PumpAudit {version} · {fingerprint[:12]}",
    }
    pdf = typst.compile(
        str(_TEMPLATE), font_paths=typst_fonts(), ignore_system_fonts=True, sys_inputs={"report": json.dumps(data)}
    )
    assert isinstance(pdf, bytes)
    return pdf


def _section(section: Section, locale: Locale) -> Json:
    return vars(section) | {"blocks": [_block(each, locale) for each in section.blocks]}


def _block(block: Block, locale: Locale) -> Json:
    kind = {"kind": type(block).__name__}
    if isinstance(block, Chart | Sankey):
        return {"kind": "Chart", "title": block.title, "caption": block.caption, "svg": chart_svg(block, locale)}
    if isinstance(block, Table):
        return kind | _table(block, locale)
    if isinstance(block, Facts):
        return kind | {"items": [(label, str(value)) for label, value in block.items]}
    if isinstance(block, KeyFigures):
        return kind | {"items": [vars(each) | {"amount": vars(each.amount)} for each in block.items]}
    if isinstance(block, Formula):
        return kind | vars(block) | {"equation": block.equation_parts, "text": block.text_parts}
    return kind | vars(block)


def _table(table: Table, locale: Locale) -> Json:
    columns, rows = table.as_text(locale)
    numeric = [column.is_numeric for column in columns]
    headings = [(column.label, column.symbol(locale)) for column in columns]
    fit = fit_columns([" ".join(each) for each in headings], rows, numeric, bool(table.colors))
    lines = sum(1 + max(len(cell) // 30 + cell.count("\n") for cell in row) for row in rows)
    own = {"title": table.title, "caption": table.caption, "colors": table.colors, "marked": table.marked}
    return (
        own | vars(fit) | {"headings": headings, "numeric": numeric, "rows": rows, "breakable": lines > _UNBROKEN_LINES}
    )
