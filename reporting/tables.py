"""Tables of stored numbers, and their text for one reader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from languages.figures import DIGITS, MISSING, places_for, span_text
from languages.locale import Locale
from reporting.charts import titled

Span = tuple[float | None, float | None]
Cell = str | float | Span | None


@dataclass(frozen=True)
class Column:
    """`key` ends in the unit of the stored numbers, or is empty for pure ones; a column of text has none.

    Numbers get the decimals that show the largest, or the `total` of which they are parts, with `digits`. A `counted`
    column keeps whole parts unrounded. One that holds only its `usual` value is left out.
    """

    label: str
    key: str | None = None
    unit: str = ""
    digits: int = DIGITS
    decimals: int | None = None
    counted: bool = False
    total: float = 0.0
    missing: str = MISSING
    usual: float | None = None

    @property
    def is_numeric(self) -> bool:
        return self.key is not None

    def symbol(self, locale: Locale) -> str:
        return self.unit or locale.symbol(self.key or "")

    def heading(self, locale: Locale) -> str:
        return titled(self.label, self.symbol(locale))

    def shown(self, cells: Sequence[Cell], locale: Locale) -> list[Cell]:
        """The cells in the reader's units."""
        offset = locale.shown(self.key or "", 0.0)
        scale = locale.shown(self.key or "", 1.0) - offset

        def convert(number: float | None) -> float | None:
            return None if number is None else number * scale + offset

        return [
            cell
            if isinstance(cell, str)
            else (convert(cell[0]), convert(cell[1]))
            if isinstance(cell, tuple)
            else convert(cell)
            for cell in cells
        ]

    def places(self, shown: Sequence[Cell]) -> int:
        if self.decimals is not None:
            return self.decimals
        ends = (end for cell in shown for end in (cell if isinstance(cell, tuple) else (cell,)))
        numbers = [end for end in ends if isinstance(end, int | float)]
        places = max(0, places_for(max([self.total, *map(abs, numbers)]), self.digits))
        while self.counted and places and all(round(each, places) == round(each, places - 1) for each in numbers):
            places -= 1
        return places

    def texts(self, cells: Sequence[Cell], locale: Locale) -> list[str]:
        shown = self.shown(cells, locale)
        places = self.places(shown)

        def text(cell: Cell) -> str:
            if cell is None or isinstance(cell, str):
                return self.missing if cell is None else cell
            if isinstance(cell, tuple):
                return span_text(*map(text, cell))
            if 0.01 <= abs(cell) * 10**places < 0.5:
                # Small, but not nothing.
                return locale.number(cell, digits=1)
            rounded = (
                cell
                if self.counted or places or self.decimals == 0
                else round(cell, min(0, places_for(cell, self.digits)))
            )
            return locale.number(rounded, decimals=places)

        return list(map(text, shown))


@dataclass(frozen=True)
class Table:
    """`colors` gives each row a swatch, `marked` is the row to stand out, and `option_ranks` the rows that are
    retrofit options. In a workbook, a section's tables with `own_sheet` take the place of its sheet.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    colors: Sequence[str] = ()
    marked: int | None = None
    option_ranks: Mapping[int, int] = field(default_factory=dict)
    own_sheet: bool = False

    def filled_columns(self) -> list[tuple[Column, Sequence[Cell]]]:
        """Each column with its cells, leaving out those with nothing to say."""
        columns = zip(self.columns, zip(*self.rows, strict=True), strict=True)
        return [
            (column, cells)
            for column, cells in columns
            if column.missing != MISSING or any(cell not in (None, "", column.usual) for cell in cells)
        ]

    def as_text(self, locale: Locale) -> tuple[list[Column], list[tuple[str, ...]]]:
        filled = self.filled_columns()
        texts = (column.texts(cells, locale) for column, cells in filled)
        return [column for column, _ in filled], list(zip(*texts, strict=True))
