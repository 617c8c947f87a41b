"""What reading a table found, and what was done about it."""

from dataclasses import dataclass, field

import numpy as np

from intake.quality import DataQuality, QualityFinding
from languages.notes import Note
from modeling.messages import Message, Notice, message
from modeling.physics import Array, Times

_DOUBTFUL_COVERAGE = 0.8
_DECISIVE_SHARE = 0.1


@dataclass
class Findings:
    found: list[QualityFinding] = field(default_factory=list)

    def add(self, code: str, count: int, text: Message, column: str = "", decisive: bool = False) -> None:
        """Record a finding, unless it concerns no reading."""
        if count:
            finding = QualityFinding(code=code, column=column, count=count, note=Note.of(Notice(code, text, decisive)))
            if finding not in self.found:
                self.found.append(finding)

    def add_share(self, code: str, count: int, rows: int, text: Message, column: str = "") -> None:
        """As `add`, and decisive where more than a tenth of the rows are affected."""
        self.add(code, count, text, column, count > max(2, _DECISIVE_SHARE * rows))

    def summary(self, file: str, starts: Times, hours: Array, step_s: int, coverage: float) -> DataQuality:
        """`coverage` is the share of the period that has readings."""
        text = message(
            "Readings cover only {share_pct} of the period in “{file}”.", share_pct=100 * coverage, file=file
        )
        self.add("low_coverage", int(coverage < _DOUBTFUL_COVERAGE), text, decisive=True)
        end = starts[-1] + np.timedelta64(round(hours[-1] * 3600), "s")
        return DataQuality(
            file=file,
            rows=len(starts),
            start=str(starts[0]),
            end=str(end),
            step_minutes=step_s / 60,
            coverage_pct=100 * min(coverage, 1.0),
            findings=self.found,
        )
