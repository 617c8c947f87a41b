"""What the units' own readings and nameplates leave in doubt."""

from collections.abc import Iterator

from modeling.messages import Notice
from study.study import Study
from study.survey import wording


def warnings(study: Study) -> Iterator[Notice]:
    for surveyed in study.builder.surveys.values():
        yield from wording.warnings(surveyed)


def assumptions(study: Study) -> Iterator[Notice]:
    for unit in study.document.station.units:
        yield from wording.motor_assumptions(unit.name, unit.motor)
