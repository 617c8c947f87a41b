"""An audit's result, with its tables, figures and reports."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from typing import TYPE_CHECKING, BinaryIO, Self, TypeVar, overload

from intake.document import AuditDocument
from intake.document.base import require_known
from intake.document.on_disk import AnyPath, write_path
from intake.document.scenarios import ReportSpec
from languages.catalogs import LANGUAGES
from languages.locale import UNIT_SYSTEMS, Locale
from pumpaudit.scripting.brief import BriefPump, BriefRetrofit, BriefScenario, brief_text
from pumpaudit.scripting.pump import Pump
from pumpaudit.scripting.tables import TABLES, Row, flat_table
from reporting.schedule_csv import render_schedule
from reporting.scope import Scope
from reporting.summary import render_summary
from study.result import AuditResult, ScenarioResult

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Item = TypeVar("Item")
Target = AnyPath | BinaryIO


class ByName(Mapping[str, Item]):
    """Makes an item when it is asked for, and prints only the names."""

    def __init__(self, names: Iterable[str], make: Callable[[str], Item]) -> None:
        self._names, self._make = list(names), make

    def __getitem__(self, name: str) -> Item:
        if name not in self._names:
            raise KeyError(f"{name!r} is not among {self._names}")
        return self._make(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<by name: {', '.join(map(repr, self._names))}>"


class Result(AuditResult):
    """Has every field of the stored result, in SI units.

    `language` is "en" or "ru". `units` is "si" or "us", and by default that of the audit's `report` block.
    """

    _document: AuditDocument

    @classmethod
    def of(cls, document: AuditDocument, stored: AuditResult) -> Self:
        fields = dict(stored)
        for name, kind in (("scenarios", BriefScenario), ("retrofits", BriefRetrofit), ("pumps", BriefPump)):
            fields[name] = [kind.model_construct(**dict(each)) for each in fields[name]]
        result = cls.model_construct(**fields)
        result._document = document
        return result

    @property
    def document(self) -> AuditDocument:
        """The audit that was computed."""
        return self._document

    def __repr__(self) -> str:
        return brief_text(self, self._locale())

    __str__ = __repr__

    def scenario(self, name: str) -> ScenarioResult:
        scenarios = {each.name: each for each in self.scenarios}
        require_known("name", name, scenarios)
        return scenarios[name]

    def pump(self, name: str | None = None) -> Pump:
        """A pump of the audit, by its own name or a unit's; by default the first unit's."""
        document = self.document
        names = {unit.name: unit.pump for unit in document.station.units} | {each: each for each in document.pumps}
        if name is not None:
            require_known("name", name, names)
        name = document.station.units[0].pump if name is None else names[name]
        # A head for each step replaces the given curve; a log refits it, and moves it with the suction level.
        system = document.station.system if self.scenarios[0].system and not document.log else None
        in_series = document.station.arrangement == "series"
        return Pump(document.pumps[name], name=name, fluid=document.fluid, system=system, in_series=in_series)

    @property
    def tables(self) -> Mapping[str, list[Row]]:
        return ByName(TABLES, self.table)

    def table(self, name: str = "scenarios", *, language: str = "en") -> list[Row]:
        """Rows for `pandas.DataFrame` or `csv.DictWriter`, in SI units."""
        require_known("name", name, TABLES)
        return flat_table(self, name, self._locale(language, "si"))

    @property
    def figures(self) -> Mapping[str, "Figure"]:
        return self._figures(self._locale())

    def figure(self, name: str, *, language: str = "en", units: str | None = None) -> "Figure":
        """A chart of the report. `figures` lists those that this audit has."""
        figures = self._figures(self._locale(language, units))
        require_known("name", name, figures)
        return figures[name]

    def summary(self, *, language: str = "en", units: str | None = None) -> str:
        """The text that `pumpaudit run` prints."""
        return render_summary(self, self._locale(language, units))

    @overload
    def to_pdf(self, *, language: str = "en", units: str | None = None) -> bytes: ...
    @overload
    def to_pdf(self, path: Target, *, language: str = "en", units: str | None = None) -> None: ...
    def to_pdf(self, path: Target | None = None, *, language: str = "en", units: str | None = None) -> bytes | None:
        """Write the report to `path`, or without one return its bytes."""
        # The renderers take longer to import than most audits take to compute.
        from reporting.pdf import render_pdf

        return delivered(render_pdf(self.document, self, self._locale(language, units)), path)

    @overload
    def to_xlsx(self, *, language: str = "en", units: str | None = None) -> bytes: ...
    @overload
    def to_xlsx(self, path: Target, *, language: str = "en", units: str | None = None) -> None: ...
    def to_xlsx(self, path: Target | None = None, *, language: str = "en", units: str | None = None) -> bytes | None:
        """Write the report's tables to `path` as a workbook, or without one return its bytes."""
        from reporting.xlsx import render_xlsx

        return delivered(render_xlsx(self.document, self, self._locale(language, units)), path)

    @overload
    def to_schedule(self) -> bytes: ...
    @overload
    def to_schedule(self, path: AnyPath) -> None: ...
    def to_schedule(self, path: AnyPath | None = None) -> bytes | None:
        """Write each storage scenario's stretches of constant speeds to `path` as CSV, or return its bytes."""
        return delivered(render_schedule(self), path)

    @overload
    def to_json(self) -> str: ...
    @overload
    def to_json(self, path: AnyPath) -> None: ...
    def to_json(self, path: AnyPath | None = None) -> str | None:
        """Write the whole result to `path`, or without one return its text."""
        text = self.model_dump_json(indent=1)
        if path is None:
            return text
        write_path("path", path, text.encode())
        return None

    def _locale(self, language: str = "en", units: str | None = None) -> Locale:
        return report_locale(self.document.report, language, units)

    def _figures(self, locale: Locale) -> Mapping[str, "Figure"]:
        from pumpaudit.scripting.figures import as_figure, report_charts

        charts = report_charts(Scope(self.document, self, locale))
        return ByName(charts, lambda name: as_figure(charts[name], locale))


def report_locale(report: ReportSpec, language: str, units: str | None) -> Locale:
    units = units or report.units or "si"
    require_known("language", language, LANGUAGES)
    require_known("units", units, UNIT_SYSTEMS)
    return Locale(language, units)


def delivered(content: bytes, path: Target | None) -> bytes | None:
    if path is None:
        return content
    if isinstance(path, str | PathLike):
        write_path("path", path, content)
    else:
        path.write(content)
    return None
