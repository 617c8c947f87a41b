"""What a report is made of. Text is plain and already in the reader's language."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from languages.figures import Amount
from reporting.charts import Chart, Sankey
from reporting.equations import equation_parts
from reporting.tables import Table


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "lead", "muted"] = "plain"


@dataclass(frozen=True)
class Notes:
    items: Sequence[str]
    tone: Literal["plain", "warning", "advice"] = "plain"
    title: str = ""


@dataclass(frozen=True)
class KeyFigure:
    label: str
    amount: Amount
    note: str = ""
    tone: Literal["", "good", "bad"] = ""


@dataclass(frozen=True)
class KeyFigures:
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Facts:
    items: Sequence[tuple[str, Amount | str]]


@dataclass(frozen=True)
class Formula:
    title: str
    equation: str
    text: str = ""
    source: str = ""

    @property
    def equation_parts(self) -> list[tuple[str, str]]:
        return equation_parts(self.equation)

    @property
    def text_parts(self) -> list[tuple[str, str]]:
        return equation_parts(self.text)


Block = Heading | Paragraph | Notes | KeyFigures | Facts | Formula | Table | Chart | Sankey


def has_content(block: Block) -> bool:
    if isinstance(block, Notes | KeyFigures | Facts):
        return bool(block.items)
    if isinstance(block, Table):
        return bool(block.rows)
    return bool(block.text) if isinstance(block, Paragraph) else True


@dataclass(frozen=True)
class Section:
    """A `folded` section starts closed on the page."""

    anchor: str
    number: str
    title: str
    blocks: Sequence[Block]
    folded: bool = False
    appendix: bool = False


@dataclass(frozen=True)
class Report:
    """`parties` names the client, the auditor and the period; `imprint` the version and the inputs' fingerprint."""

    title: str
    parties: Facts
    logo_png: bytes
    decision: Section
    sections: Sequence[Section]
    imprint: str
