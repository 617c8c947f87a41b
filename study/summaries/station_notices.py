"""What the reader has to be told about the station as a whole."""

from collections.abc import Iterator

from modeling.messages import Notice
from study.study import Study


def station_warnings(study: Study) -> Iterator[Notice]:
    yield from ()


def station_assumptions(study: Study) -> Iterator[Notice]:
    yield from ()
