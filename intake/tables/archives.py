"""Measure a zipped workbook before it is opened. A few bytes of one can describe gigabytes of cells."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from intake.tables.limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS, MEGABYTE, check_cells
from modeling.messages import InputError, message

_MAX_MEMBERS = 5000
_MAX_REPEATED_TEXT_BYTES = 1024 * MEGABYTE
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["']""")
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
        raise InputError("file", message("The file is damaged, or is not a workbook. Save it again.")) from None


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
    """The reader holds the whole rectangle that a sheet's cells span, and a copy of a shared text for each use."""
    longest_text = text_uses = 0
    for name in archive.namelist():
        rows = columns = current_text = 0
        for block in _blocks(archive, name) if _is_xml(archive, name) else ():
            if name.lower().endswith("sharedstrings.xml"):
                lengths = [len(part) for part in _SHARED_TEXT_END.split(block)]
                lengths[0] += current_text
                longest_text, current_text = max(longest_text, *lengths), lengths[-1]
                continue
            text_uses += block.count(b't="s"') + block.count(b"t='s'")
            rows = max(rows, *map(int, _XLSX_ROW.findall(block)), 0)
            if addresses := _ADDRESS.findall(block):
                letters, numbers = zip(*addresses, strict=True)
                rows, columns = max(rows, *map(int, numbers)), max(columns, *map(_column_number, set(letters)))
            check_cells(rows * max(columns, 1), MAX_WORKBOOK_CELLS)
    if longest_text * text_uses > _MAX_REPEATED_TEXT_BYTES:
        raise _unpacks_too_far()


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _check_ods(archive: zipfile.ZipFile) -> None:
    """An ods file writes a run of equal rows or cells once, with a count. Only runs up to a value take memory."""
    earlier_sheets = cells = row = column = width = text_bytes = rows_in_run = 0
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
                    cells = row * width
                    if count * rows_in_run > 1:
                        end = block.find(b"table-cell>", tag.end(), tag.end() + MEGABYTE) if tag[2][-1:] != b"/" else 0
                        text_bytes += count * rows_in_run * max(len(tag[2]), end - tag.end())
        check_cells(earlier_sheets + cells, MAX_WORKBOOK_CELLS)
        if text_bytes > _MAX_REPEATED_TEXT_BYTES:
            raise _unpacks_too_far()
