"""Measure a zipped workbook before it is opened. A few bytes of one can describe gigabytes of cells."""

import io
import re
import zipfile
import zlib
from array import array
from collections import Counter
from collections.abc import Iterator

from intake.tables.limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS, MEGABYTE, check_cells
from intake.tables.workbook_cost import WorkbookCost, damaged
from modeling.messages import InputError, message

_MAX_MEMBERS = 5000
_CELL_START = rb"<(?:\w{1,20}:)?c(?=[\s>])"
_FILLED_CELL = re.compile(
    _CELL_START + rb"""(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["'])?[^<>]*+(?<!/)>(?!</)"""
)
_ANY_CELL = re.compile(_CELL_START + rb"|<(?:\w{1,20}:)?c/")
_ROW_START = re.compile(rb"<(?:\w{1,20}:)?row(?=[\s/>])")
_SHARED_TEXT_USE = re.compile(rb"""t\s*=\s*["']s["'][^<>]{0,200}>\s*<(?:\w{1,20}:)?v>\s*(\d{1,10})""")
_XLSX_ROW = re.compile(rb"""row\s[^<>]{0,200}?\br\s*=\s*["'](\d{1,10})["']""")
_SHARED_TEXT_END = re.compile(rb"</(?:\w{1,20}:)?si>")
_ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["'](\d{1,12})""")
_ODS_SPACES = re.compile(rb"""text:c\s*=\s*["'](\d{1,12})""")


def check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if len(members) > _MAX_MEMBERS or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise _unpacks_too_far()
            if "content.xml" in archive.namelist():
                _check_ods(archive)
            elif any(member.filename.lower().endswith("workbook.xml") for member in members):
                _check_xlsx(archive)
            else:
                raise InputError("file", message("This archive is not an xlsx or ods workbook. Unpack it first."))
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, UnicodeError, OSError):
        raise damaged() from None


def _unpacks_too_far() -> InputError:
    limit = MAX_UNPACKED_BYTES // MEGABYTE
    text = message("The workbook unpacks to more than {limit} MB. Save the sheet as CSV.", limit=limit)
    return InputError("file", text, "too_large")


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """The member in pieces that end between tags."""
    rest = b""
    with archive.open(name) as member:
        while block := member.read(MEGABYTE):
            whole, tag_end, rest = (rest + block).rpartition(b">")
            if len(rest) > MEGABYTE:
                raise _unpacks_too_far()
            yield whole + tag_end


def _is_xml(archive: zipfile.ZipFile, name: str) -> bool:
    with archive.open(name) as member:
        return member.read(64).lstrip(b"\xef\xbb\xbf \t\r\n")[:1] in {b"<", b""}


def _check_xlsx(archive: zipfile.ZipFile) -> None:
    cost, lengths, uses = WorkbookCost(), array("q", [0]), Counter[bytes]()
    for name in archive.namelist():
        blocks = _blocks(archive, name) if _is_xml(archive, name) else iter(())
        if name.lower().endswith("sharedstrings.xml"):
            for block in blocks:
                first, *others = map(len, _SHARED_TEXT_END.split(block))
                lengths[-1] += first
                lengths.extend(others)
        else:
            _measure_sheet(blocks, cost, uses)
    cost.text_bytes = sum(lengths[int(at)] * count for at, count in uses.items() if int(at) < len(lengths))
    cost.check()


def _measure_sheet(blocks: Iterator[bytes], cost: WorkbookCost, uses: Counter[bytes]) -> None:
    """A cell with a format and no value costs nothing. One without an address follows the one before it."""
    rows = columns = rows_begun = cells_in_row = 0
    for block in blocks:
        uses.update(_SHARED_TEXT_USE.findall(block))
        if not (cells := _FILLED_CELL.findall(block)):
            continue
        cost.filled += len(cells)
        letters, numbers = map(set, zip(*cells, strict=True))
        if b"" in letters:
            first, *others = (len(_ANY_CELL.findall(row)) for row in _ROW_START.split(block))
            counts = [cells_in_row + first, *others]
            cells_in_row, rows_begun = counts[-1], rows_begun + len(others)
            rows, columns = max(rows, rows_begun, *map(int, _XLSX_ROW.findall(block))), max(columns, *counts)
        rows = max([rows, *map(int, numbers - {b""})])
        columns = max(columns, *map(_column_number, letters))
        check_cells(rows * columns, MAX_WORKBOOK_CELLS)
    cost.spanned += rows * columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _check_ods(archive: zipfile.ZipFile) -> None:
    """An ods file writes a run of equal rows or cells once, with a count. Only runs up to a value take memory."""
    earlier_sheets = cells = row = column = width = text_bytes = rows_in_run = filled = 0
    for block in _blocks(archive, "content.xml"):
        text_bytes += sum(map(int, _ODS_SPACES.findall(block)))
        for tag in _ODS_TAG.finditer(block):
            repeat = _ODS_REPEAT.search(tag[2])
            count = int(repeat[1]) if repeat else 1
            if tag[1] == b"table":
                earlier_sheets, cells, row, width = earlier_sheets + cells, 0, 0, 0
            elif tag[1] == b"table-row":
                row, column, rows_in_run = row + count, 0, count
            else:
                column += count
                if b"value" in tag[2] or b"formula" in tag[2]:
                    width = max(width, column)
                    cells, filled = row * width, filled + count * rows_in_run
                    if count * rows_in_run > 1:
                        end = block.find(b"table-cell>", tag.end(), tag.end() + MEGABYTE) if tag[2][-1:] != b"/" else 0
                        text_bytes += count * rows_in_run * max(len(tag[2]), end - tag.end())
        check_cells(earlier_sheets + cells, MAX_WORKBOOK_CELLS)
    WorkbookCost(earlier_sheets + cells, filled, text_bytes).check()
