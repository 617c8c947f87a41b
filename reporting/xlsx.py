"""The report as a workbook: a sheet for each section, with numbers as numbers."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from intake.document import AuditDocument
from languages.figures import MISSING, TOTAL_DIGITS, Amount, places_for
from languages.locale import Locale
from reporting.blocks import Block, Facts, Formula, Heading, KeyFigures, Notes, Paragraph, Report
from reporting.charts import titled
from reporting.charts.palette import ACCENT, MUTED
from reporting.outline import build_report
from reporting.printable import printable
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table
from study.result import AuditResult

_SHEET_NAME_CHARACTERS = 31
_TEXT_SPAN_COLUMNS = 7
_CHARACTERS_IN_A_LINE = 115
_LINE_HEIGHT = 15
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": ACCENT},
    "heading": {"bold": True},
    "text": {"text_wrap": True, "valign": "top"},
    "muted": {"font_color": MUTED, "valign": "top"},
    "column": {"bold": True, "text_wrap": True, "bg_color": "#e4f2f7", "bottom": 1},
    "number column": {"bold": True, "text_wrap": True, "bg_color": "#e4f2f7", "bottom": 1, "align": "right"},
}


def render_xlsx(document: AuditDocument, result: AuditResult, locale: Locale) -> bytes:
    return report_xlsx(build_report(Scope(document, result, locale, complete=True)), locale)


def report_xlsx(report: Report, locale: Locale) -> bytes:
    report, output = printable(report), io.BytesIO()
    with Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title})
        lead = [report.parties, *report.decision.blocks, Paragraph(report.imprint)]
        _Sheet(workbook, report.decision.title, locale).fill(report.title, lead)
        for section in report.sections:
            lists = [each for each in section.blocks if isinstance(each, Table) and each.own_sheet]
            for table in lists:
                _Sheet(workbook, table.title, locale).fill_with_list(table)
            if not lists:
                _Sheet(workbook, section.title, locale).fill(section.title, section.blocks)
    return output.getvalue()


def _split_spans(column: Column, cells: list[Cell], locale: Locale) -> Iterator[tuple[str, Sequence[Cell]]]:
    """A column of ranges becomes two of numbers."""
    if not any(isinstance(cell, tuple) for cell in cells):
        yield column.heading(locale), cells
        return
    for end, word in enumerate((locale.gettext("low end"), locale.gettext("high end"))):
        heading = titled(f"{column.label} ({word})", column.symbol(locale))
        yield heading, [cell[end] if isinstance(cell, tuple) else cell for cell in cells]


class _Sheet:
    """Writes downwards. Text goes through `write_string` alone, so none of it can become a formula or a link."""

    def __init__(self, workbook: Workbook, name: str, locale: Locale) -> None:
        self.sheet = workbook.add_worksheet(re.sub(r"[][:*?/\\']", "", name)[:_SHEET_NAME_CHARACTERS])
        self.locale = locale
        self.row = 0
        self.styles = {style: workbook.add_format(options) for style, options in _STYLES.items()}
        self.number_style = cache(
            lambda places: workbook.add_format({"num_format": f"#,##0.{'0' * places}".rstrip("."), "valign": "top"})
        )
        self.sheet.set_column(0, 0, 38)
        self.sheet.set_column(1, 70, 17)

    def fill(self, title: str, blocks: Sequence[Block]) -> None:
        self.sheet.hide_gridlines(2)
        self._line(title, "title")
        self.row += 1
        for block in blocks:
            start = self.row
            self._block(block)
            self.row += self.row > start and not isinstance(block, Heading)

    def fill_with_list(self, table: Table) -> None:
        """Headings in the first row, ready to filter."""
        width = self._grid(table)
        self.sheet.freeze_panes(1, 0)
        self.sheet.autofilter(0, 0, len(table.rows), width - 1)
        self._paragraph(table.caption)

    def _block(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._line(block.text, "heading")
        elif isinstance(block, Paragraph):
            self._paragraph(block.text)
        elif isinstance(block, Notes):
            self._line(block.title, "heading")
            for text in block.items:
                self._paragraph(text)
        elif isinstance(block, Formula):
            self._line(block.title, "heading")
            for text in (block.equation, block.text, block.source):
                self._paragraph(text)
        elif isinstance(block, KeyFigures):
            for figure in block.items:
                self._fact(figure.label, figure.amount, figure.note)
        elif isinstance(block, Facts):
            for label, value in block.items:
                self._fact(label, value)
        elif isinstance(block, Table):
            self._line(block.title, "heading")
            self._grid(block)
            self._paragraph(block.caption)

    def _line(self, text: str, style: str) -> None:
        if text:
            self.sheet.write_string(self.row, 0, text, self.styles[style])
            self.row += 1

    def _paragraph(self, text: str) -> None:
        if text:
            # A merged cell does not grow to fit its text.
            lines = sum(len(line) // _CHARACTERS_IN_A_LINE + 1 for line in text.splitlines())
            self.sheet.merge_range(self.row, 0, self.row, _TEXT_SPAN_COLUMNS - 1, "", self.styles["text"])
            self.sheet.set_row(self.row, min(_LINE_HEIGHT * lines, 400))
            self._line(text, "text")

    def _fact(self, label: str, value: Amount | str, note: str = "") -> None:
        self.sheet.write_string(self.row, 0, label, self.styles["text"])
        if isinstance(value, Amount) and value.value is not None:
            places = max(0, places_for(value.value, TOTAL_DIGITS)) if value.value % 1 else 0
            self.sheet.write_number(self.row, 1, value.value, self.number_style(places))
            self.sheet.write_string(self.row, 2, value.unit, self.styles["muted"])
        else:
            self.sheet.write_string(self.row, 1, str(value))
        if note:
            self.sheet.write_string(self.row, 3, note, self.styles["muted"])
        self.row += 1

    def _grid(self, table: Table) -> int:
        position = 0
        for column, stored in table.filled_columns():
            shown = column.shown(stored, self.locale)
            style = self.number_style(column.places(shown))
            for heading, cells in _split_spans(column, shown, self.locale):
                self.sheet.write_string(
                    self.row, position, heading, self.styles["number column" if column.is_numeric else "column"]
                )
                for row, cell in enumerate(cells, self.row + 1):
                    if isinstance(cell, int | float):
                        self.sheet.write_number(row, position, cell, style)
                    elif (text := column.missing if cell is None else cell) not in ("", MISSING):
                        self.sheet.write_string(row, position, text, self.styles["text"])
                position += 1
        self.row += len(table.rows) + 1
        return position
