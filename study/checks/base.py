"""The doubt: an input that was defaulted, cannot be told or is hard to believe, with its other possible values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Message, Notice
from modeling.stations.station import Station, Unit
from study.study import Study

MUCH = 0.25
"""An answer matters once it moves a saving by this share of itself."""


@dataclass(frozen=True, eq=False)
class Answer:
    """One way to vary the study. Whatever is left out stays as it is.

    `study` takes the audit's place. `today` varies the station before a scenario changes it, and `operated` varies it
    afterwards; returning the very same station saves a solve. `priced` varies a scenario's money.
    """

    text: Message
    study: Study | None = None
    today: Callable[[Station], Station] | None = None
    operated: Callable[[Station, ScenarioSpec], Station] | None = None
    priced: Callable[[ScenarioSpec], ScenarioSpec] | None = None


@dataclass(frozen=True, eq=False)
class Doubt:
    """`question` says what to find out, and `assumed` is the answer that the audit's own figures rest on.

    Only a doubt that `is_open` can hold back the recommendation; any other is ordinary spread. A `mirrored`
    doubt may as well lie as far to the other side of its answers. A value that looks mistyped is no matter of chance,
    so it is not `in_range`, and has a `warning` whatever it decides. An open doubt is warned of once an answer moves
    the saving by the share `much`: decisively if downwards, or `either_way`.
    """

    input: str
    label: Message
    question: Message
    assumed: Message
    answers: Sequence[Answer]
    is_open: bool = True
    mirrored: bool = False
    in_range: bool = True
    warning: Notice | None = None
    much: float = MUCH
    either_way: bool = False


def with_units(station: Station, change: Callable[[Unit], Unit]) -> Station:
    """The very same station where `change` returns every unit as it is."""
    units = tuple(map(change, station.units))
    same = all(new is old for new, old in zip(units, station.units, strict=True))
    return station if same else replace(station, units=units)


def baseline_station(study: Study) -> Station:
    return study.builder.scenario_station(study.station, study.document.scenarios[0])


def drives_today(study: Study) -> set[str]:
    return {*study.document.scenarios[0].drives, *(study.log.as_logged.drives if study.log else ())}


def pumps_in_use(study: Study) -> list[str]:
    names = [unit.pump for unit in study.document.station.units]
    for scenario in study.document.scenarios:
        names += [unit.pump for unit in scenario.added_units]
        names += [change.pump for change in scenario.changes.values() if change.pump]
    return list(dict.fromkeys(names))
