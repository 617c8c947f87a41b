"""What every section of a report draws on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from intake.document import AuditDocument
from languages.figures import Figures
from languages.locale import Locale
from languages.notes import Note
from modeling.messages import Message, message
from reporting.charts import Style, scenario_style
from reporting.charts.labels import LEGEND_CHARACTERS, short_names
from reporting.charts.palette import OPTION_STYLE
from reporting.headline import Measure, at_stake, is_same, recommended, warning_texts
from reporting.tables import Cell, Column, Table
from study.result import AuditResult, ScenarioResult
from study.result.retrofits import RetrofitOption
from study.result.scenarios import RegimeResult

_UNIT_NAME_CHARACTERS = 28
_UNIT_LIST_CHARACTERS = 90


@dataclass(frozen=True)
class Scope:
    """A `complete` report, for a spreadsheet, has every row of the tables that a page or a PDF abridges."""

    document: AuditDocument
    result: AuditResult
    locale: Locale
    complete: bool = False

    @cached_property
    def figures(self) -> Figures:
        return Figures(self.locale, self.result.currency)

    @property
    def baseline(self) -> ScenarioResult:
        return self.result.scenarios[0]

    @cached_property
    def alternatives(self) -> list[ScenarioResult]:
        """The one that is recommended or at stake first, then by NPV."""
        first = recommended(self.result) or at_stake(self.result)
        return sorted(
            self.result.scenarios[1:], key=lambda each: (not is_same(each, first), -(each.as_reached() or each).npv)
        )

    @cached_property
    def chosen_option(self) -> list[RetrofitOption]:
        """The recommended retrofit option, if there is one. It is charted beside the scenarios."""
        measure = recommended(self.result)
        return [measure] if isinstance(measure, RetrofitOption) else []

    @cached_property
    def leading_option(self) -> list[RetrofitOption]:
        """The retrofit option that is recommended, or that an open question is about."""
        measure = at_stake(self.result)
        return [measure] if isinstance(measure, RetrofitOption) else self.chosen_option

    def leading(self, count: int) -> list[ScenarioResult]:
        """The baseline and the best alternatives, `count` in all, in the audit's order."""
        kept = {each.name for each in [self.baseline, *self.alternatives][:count]}
        return [each for each in self.result.scenarios if each.name in kept]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {each.name: position for position, each in enumerate(self.result.scenarios)}

    @cached_property
    def _scenario_names(self) -> dict[str, str]:
        return short_names(self._positions, LEGEND_CHARACTERS)

    @cached_property
    def _unit_names(self) -> dict[str, str]:
        given = [unit.name for unit in self.document.station.units]
        added = [unit.name for each in self.document.scenarios for unit in each.added_units]
        return short_names(given + added, _UNIT_NAME_CHARACTERS)

    def style(self, measure: Measure) -> Style:
        if isinstance(measure, RetrofitOption):
            return OPTION_STYLE
        return scenario_style(self._positions[measure.name])

    def name(self, measure: Measure) -> str:
        if isinstance(measure, RetrofitOption):
            return self.say(message("Retrofit option {rank}", rank=measure.rank))
        return measure.name if self.complete else self._scenario_names[measure.name]

    def units(self, *names: str, between: str = ", ") -> str:
        return between.join(name if self.complete else self._unit_names.get(name, name) for name in names)

    def unit_number(self, name: str) -> int:
        return list(self._unit_names).index(name) + 1

    def unit_list(self, names: Sequence[str]) -> str:
        """By number, where the names would fill lines."""
        text = self.units(*names)
        if self.complete or len(text) <= _UNIT_LIST_CHARACTERS:
            return text
        return self.say(message("units no. {numbers}", numbers=list(map(self.unit_number, names))))

    def say(self, text: Message) -> str:
        return self.locale.render(text)

    def abridged(self, text: str) -> str:
        """The text with long names in their short forms, so that a warning about eight units can still be read."""
        names = short_names(self.document.pumps, LEGEND_CHARACTERS) | self._scenario_names | self._unit_names
        for name in [] if self.complete else sorted(names, key=len, reverse=True):
            if len(name) > LEGEND_CHARACTERS:
                text = text.replace(name, names[name])
        return text

    def notes(self, notes: Iterable[Note | None]) -> list[str]:
        return list(dict.fromkeys(self.abridged(note.text(self.locale)) for note in notes if note))

    @cached_property
    def leading_warnings(self) -> list[str]:
        """Those that bear on the recommendation."""
        own = self.notes(note for option in self.leading_option for note in option.warnings if note.decisive)
        return list(dict.fromkeys(self.warnings(self.leading(1 if self.leading_option else 2), decisive=True) + own))

    def warnings(self, about: Sequence[ScenarioResult], decisive: bool) -> list[str]:
        names = {each.name: self.name(each) for each in self.result.scenarios}
        return list(map(self.abridged, warning_texts(self.result, self.locale, names, decisive, about)))

    def money_column(self, label: str, **options: Any) -> Column:
        return Column(label, "", self.result.currency, **options)

    def scenario_table(
        self,
        title: str,
        columns: Sequence[Column],
        rows: Iterable[tuple[Measure, Sequence[Cell]]],
        caption: str = "",
    ) -> Table:
        """A table whose rows start with a scenario in its colour. The recommended one is marked if it has one row."""
        listed = list(rows)
        advised = recommended(self.result)
        chosen = [at for at, (each, _) in enumerate(listed) if is_same(each, advised)]
        repeated = [not self.complete and at > 0 and each is listed[at - 1][0] for at, (each, _) in enumerate(listed)]
        return Table(
            title,
            [Column(self.locale.gettext("Scenario")), *columns],
            [["" if again else self.name(each), *cells] for again, (each, cells) in zip(repeated, listed, strict=True)],
            caption,
            colors=[self.style(each).color for each, _ in listed],
            marked=chosen[0] if len(chosen) == 1 and not any(repeated) else None,
        )


def sampled_regimes(scenario: ScenarioResult, limit: int) -> list[tuple[int, RegimeResult]]:
    """Regimes with their numbers. Of more than `limit`, the longest-lasting one in each of `limit` bands of flow."""
    numbered = list(enumerate(scenario.regimes, 1))
    if len(numbered) <= limit:
        return numbered
    numbered.sort(key=lambda pair: pair[1].flow_m3h)
    bands = (numbered[len(numbered) * at // limit : len(numbered) * (at + 1) // limit] for at in range(limit))
    return [max(band, key=lambda pair: pair[1].hours) for band in bands]
