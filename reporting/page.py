"""The report as data for the template `report/report.html`."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from intake.document import AuditDocument
from languages.locale import Locale
from reporting.blocks import Block, Report, Section
from reporting.charts import Chart, Sankey, page_chart
from reporting.outline import build_report
from reporting.scope import Scope
from reporting.tables import Table
from study.result import AuditResult


@dataclass(frozen=True)
class PageRow:
    cells: Sequence[tuple[str, bool]]
    color: str
    marked: bool
    option_rank: int | None


@dataclass(frozen=True)
class PageReport:
    """Each section has `anchor`, `number`, `title`, `folded` and `blocks`; each block a `kind` and a `value`."""

    parties: Sequence[tuple[str, Any]]
    logo_url: str
    decision: dict[str, Any]
    sections: Sequence[dict[str, Any]]
    imprint: str
    option_url: str


def render_page(document: AuditDocument, result: AuditResult, locale: Locale, option_url: str = "") -> PageReport:
    """With `option_url`, each retrofit option has a button that posts its `rank` there."""
    return page_of(build_report(Scope(document, result, locale)), locale, option_url)


def page_of(report: Report, locale: Locale, option_url: str = "") -> PageReport:
    return PageReport(
        parties=report.parties.items,
        logo_url=f"data:image/png;base64,{base64.b64encode(report.logo_png).decode()}" if report.logo_png else "",
        decision=_section(report.decision, locale),
        sections=[_section(each, locale) for each in report.sections],
        imprint=report.imprint,
        option_url=option_url,
    )


def _section(section: Section, locale: Locale) -> dict[str, Any]:
    return vars(section) | {"blocks": [_block(each, locale) for each in section.blocks]}


def _block(block: Block, locale: Locale) -> dict[str, Any]:
    if isinstance(block, Chart | Sankey):
        return {"kind": "Chart", "value": page_chart(block, locale)}
    return {"kind": type(block).__name__, "value": _table(block, locale) if isinstance(block, Table) else block}


def _table(table: Table, locale: Locale) -> dict[str, Any]:
    columns, rows = table.as_text(locale)
    numeric = [column.is_numeric for column in columns]
    return {
        "title": table.title,
        "caption": table.caption,
        "headings": [(column.label, column.symbol(locale), column.is_numeric) for column in columns],
        "has_options": bool(table.option_ranks),
        "rows": [
            PageRow(
                list(zip(row, numeric, strict=True)),
                table.colors[position] if table.colors and row[0] else "",
                position == table.marked,
                table.option_ranks.get(position),
            )
            for position, row in enumerate(rows)
        ],
    }
