"""What a reader found in a file, and what it did about it."""

from languages.notes import Note, Record


class QualityFinding(Record):
    """`code` is the kind (gaps, stuck, spikes, negatives, duplicates); the note says what was done about it."""

    code: str
    column: str = ""
    count: int
    note: Note


class DataQuality(Record):
    file: str
    rows: int
    start: str | None = None
    end: str | None = None
    step_minutes: float | None = None
    coverage_pct: float
    findings: list[QualityFinding] = []
