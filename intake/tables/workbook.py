"""Rows from xlsx, xls and ods workbooks, as the same text that a CSV would hold."""

import datetime as dt
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from intake.file_kinds import refuse_other_kinds
from intake.tables.archives import check_archive
from intake.tables.cells import Piece, pieces_of
from intake.tables.limits import MAX_SHEETS, check_columns
from intake.tables.workbook_cost import damaged
from intake.tables.xls_cost import check_xls
from modeling.messages import InputError, message

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LOOKS_GROUPED = re.compile(r"-?\d{1,3}\.\d{3}")


def is_workbook(content: bytes) -> bool:
    """False for a table in text. A file that is neither, such as an audit file, is told where it belongs."""
    refuse_other_kinds(content, {"table"})
    return content.startswith((_ZIP, _COMPOUND_FILE))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError("file", message("The workbook has a password. Save a copy without one.")) from None
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException of a class that cannot be imported.
        if not isinstance(error, CalamineError | OSError | OverflowError) and type(error).__name__ != "PanicException":
            raise
        raise damaged() from None


class WorkbookSheet:
    separator: str | None = None

    def __init__(self, workbook: CalamineWorkbook, name: str) -> None:
        self.name = name
        self._workbook = workbook

    def rows(self) -> Iterator[list[str]]:
        with _reading():
            sheet: CalamineSheet = self._workbook.get_sheet_by_name(self.name)
            if sheet.start is None:
                return
            check_columns(sheet.width)
            for row in sheet.iter_rows():
                yield [_as_text(cell) for cell in row]

    def repeats(self, word: str) -> bool:
        """Whether a word stands in more than one cell."""
        with _reading():
            rows = self._workbook.get_sheet_by_name(self.name).iter_rows()
            return sum(word in cell for row in rows for cell in row if isinstance(cell, str)) > 1

    def pieces(self, skipped_rows: int) -> Iterator[Piece]:
        return pieces_of(islice(self.rows(), skipped_rows, None))


def workbook_sheets(content: bytes) -> list[WorkbookSheet]:
    if content.startswith(_ZIP):
        check_archive(content)
    else:
        check_xls(content)
    with _reading():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(names) > MAX_SHEETS:
        raise InputError("file", message("The workbook has more than {limit} sheets.", limit=MAX_SHEETS), "too_large")
    return [WorkbookSheet(workbook, name) for name in names]


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # A stored number is never in doubt: the fourth decimal keeps 1.234 from being taken for thousands.
        return f"{text}0" if _LOOKS_GROUPED.fullmatch(text) else text
    if isinstance(cell, dt.datetime):
        return (cell + dt.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(cell)
