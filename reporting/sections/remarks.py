"""The sections that are words alone: remarks, warnings and assumptions."""

from collections.abc import Iterator

from reporting.blocks import Block, Notes, Paragraph
from reporting.scope import Scope
from reporting.sections import questions


def paragraphs(text: str) -> list[Paragraph]:
    return [Paragraph(line.strip()) for line in text.splitlines()]


def auditor_blocks(scope: Scope) -> list[Paragraph]:
    return paragraphs(scope.document.report.remarks)


def warning_blocks(scope: Scope) -> Iterator[Block]:
    yield from questions.further_blocks(scope)
    decisive, others = (scope.warnings(scope.result.scenarios, each) for each in (True, False))
    decisive = [text for text in decisive if text not in scope.leading_warnings]
    yield Notes(decisive, "warning", scope.locale.gettext("These can change the decision"))
    yield Notes(others, title=scope.locale.gettext("Also worth knowing") if decisive else "")


def assumption_blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    always = [
        _("Demand that the station cannot meet is reported as unmet, and never counted as a saving."),
        _("Figures are rounded to three or four significant digits, so parts may not add up exactly."),
    ]
    yield Notes(scope.notes(scope.result.assumptions) + always)
