"""What a workbook costs its reader, who holds each sheet's whole rectangle and a copy of a text for each use."""

from dataclasses import dataclass

from intake.tables.limits import MAX_EMPTY_CELLS, MAX_REPEATED_TEXT_BYTES, MEGABYTE
from modeling.messages import InputError, message

_EMPTY_CELLS_PER_VALUE = 10


@dataclass
class WorkbookCost:
    """`spanned` counts the cells from each sheet's corner to its last value, and `filled` those with a value."""

    spanned: int = 0
    filled: int = 0
    text_bytes: int = 0

    def check(self) -> None:
        if self.spanned > MAX_EMPTY_CELLS + _EMPTY_CELLS_PER_VALUE * self.filled:
            text = message(
                "The workbook's {filled} values are scattered over {spanned} cells. Delete the stray cells far below "
                "or to the right of the tables (Ctrl+End finds them), or save the sheet as CSV.",
                filled=self.filled,
                spanned=self.spanned,
            )
            raise InputError("file", text, "too_large")
        if self.text_bytes > MAX_REPEATED_TEXT_BYTES:
            text = message(
                "The workbook repeats long texts in many cells, more than {limit} MB in all. Delete those columns.",
                limit=MAX_REPEATED_TEXT_BYTES // MEGABYTE,
            )
            raise InputError("file", text, "too_large")


def damaged() -> InputError:
    return InputError("file", message("The file is damaged, or is not a workbook. Save it again."))
