"""A first assessment from an audit file or a dict."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, overload

from intake.document.on_disk import AnyPath, FileName, read_path
from intake.document.survey import SurveyDocument, parse_survey
from intake.tables.limits import MAX_BYTES
from languages.locale import Locale
from pumpaudit.scripting.audit import load
from pumpaudit.scripting.plain import plain
from pumpaudit.scripting.result import Target, delivered, report_locale
from reporting.survey_report import build_survey_report, render_survey_summary
from study.result.surveys import SurveyResult
from study.survey.assessment import assess_survey


class Assessment(SurveyResult):
    """Has every field of a first assessment, in SI units. Its methods are as those of an audit's result."""

    _document: SurveyDocument

    def summary(self, *, language: str = "en", units: str | None = None) -> str:
        """The text that `pumpaudit run` prints."""
        return render_survey_summary(self._document, self, self._locale(language, units))

    @overload
    def to_pdf(self, *, language: str = "en", units: str | None = None) -> bytes: ...
    @overload
    def to_pdf(self, path: Target, *, language: str = "en", units: str | None = None) -> None: ...
    def to_pdf(self, path: Target | None = None, *, language: str = "en", units: str | None = None) -> bytes | None:
        from reporting.pdf.document import report_pdf  # Slow to import.

        locale = self._locale(language, units)
        report = build_survey_report(self._document, self, locale)
        content = report_pdf(report, locale, self._document.report.auditor, self.version, self.fingerprint)
        return delivered(content, path)

    @overload
    def to_xlsx(self, *, language: str = "en", units: str | None = None) -> bytes: ...
    @overload
    def to_xlsx(self, path: Target, *, language: str = "en", units: str | None = None) -> None: ...
    def to_xlsx(self, path: Target | None = None, *, language: str = "en", units: str | None = None) -> bytes | None:
        from reporting.xlsx import report_xlsx

        locale = self._locale(language, units)
        return delivered(report_xlsx(build_survey_report(self._document, self, locale, complete=True), locale), path)

    @overload
    def to_json(self) -> str: ...
    @overload
    def to_json(self, path: AnyPath) -> None: ...
    def to_json(self, path: AnyPath | None = None) -> str | None:
        text = self.model_dump_json(indent=1)
        if path is None:
            return text
        delivered(text.encode(), path)
        return None

    def _locale(self, language: str, units: str | None) -> Locale:
        return report_locale(self._document.report, language, units)


def assess(survey: AnyPath | Mapping[str, Any]) -> Assessment:
    """What each unit wastes, from its `tests` and `running_hours`. It needs no demand, system curve or scenario.

    `survey` is the path of an audit file, or a dict of its keys. Bad input raises `InputError`.
    """
    data = plain(load(survey) if isinstance(survey, str | PathLike) else survey)
    document = parse_survey(data)

    def read_prices(name: str) -> bytes:
        written = data["tariff"]["prices"]["file"]
        return read_path("file", (written.folder if isinstance(written, FileName) else Path()) / name, MAX_BYTES)

    result = Assessment.model_construct(**dict(assess_survey(document, read_prices)))
    result._document = document
    return result
