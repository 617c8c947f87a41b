"""Rows from a text file: its encoding and its separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, Self

from intake.tables.byte_cells import even_columns
from intake.tables.cells import Piece, is_time_of_day, is_value, pieces_of
from intake.tables.limits import MEGABYTE, check_columns, check_rows
from modeling.messages import InputError, message

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_QUOTED_WHOLE = re.compile(r'"(?:[^"]|"")*+"[;,\t]*\n?')
_WITH_A_UNIT = re.compile(r" *[-+]?\d[\d., ]*[^\W\d][^,;|\t]{0,12}")
_HEAD_BYTES = 64 * 1024
_LONGEST_LINE_BYTES = 128 * 1024
_SAMPLE_LINES = 200
_JUDGED_LINES = 30
_BLOCK_CHARACTERS = 1_000_000


def detect_encoding(content: bytes) -> str:
    """Cyrillic in Windows-1251 comes as whole words of high bytes; accents in Windows-1252 sit among ASCII letters."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:_HEAD_BYTES]
    if head.count(0) > len(head) // 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _is_utf8(content):
        return "utf-8"
    words = re.findall(rb"[A-Za-z\xc0-\xff]+", head)
    high_only = sum(len(word) for word in words if min(word) >= 0xC0 and len(word) > 1)
    mixed = sum(1 for word in words if min(word) < 0xC0 <= max(word))
    return "windows-1251" if high_only > mixed or b"\xec3" in head else "windows-1252"


def _is_utf8(content: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), MEGABYTE):
            decoder.decode(content[start : start + MEGABYTE])
    except UnicodeDecodeError:
        return False
    return True


def open_text(content: bytes, encoding: str | None = None) -> io.TextIOWrapper:
    """The file as a stream of text. Refuses what is not text."""
    encoding = encoding or detect_encoding(content)
    codec = "utf-8-sig" if encoding == "utf-8" else encoding
    stream = io.TextIOWrapper(io.BytesIO(content), encoding=codec, errors="replace", newline=None)
    try:
        head = stream.read(_HEAD_BYTES)
    except UnicodeError:
        head = "\0"
    if head.startswith("%PDF") or len(re.findall("[\0-\x08\x0e-\x19]", head)) > len(head) // 100:
        raise InputError("file", message("This is not a table. Use CSV, TSV, xlsx, xls or ods."))
    stream.seek(0)
    return stream


def check_lines(content: bytes) -> None:
    check_rows(content.count(b"\n") or content.count(b"\r"))
    for end in range(_LONGEST_LINE_BYTES, len(content), _LONGEST_LINE_BYTES):
        if all(content.find(ending, end - _LONGEST_LINE_BYTES, end) < 0 for ending in (b"\n", b"\r")):
            raise InputError("file", message("A line of the file is too long: it has too many columns."), "too_large")


def lines_in_cells(rows: list[list[str]]) -> bool:
    """Whether a spreadsheet took each line of a text file for one cell."""
    filled = [cells for row in rows if (cells := [cell for cell in row if cell.strip()])]
    lines = [cells[0] for cells in filled if len(cells) == 1 and re.search(r"\d.*[,;\t|].*\d", cells[0])]
    if 2 * len(lines) < len(filled) or 2 * sum(is_value(line) and "\t" not in line for line in lines) >= len(lines):
        return False
    return any(_fitness(lines, separator) >= 0.3 for separator in ",;\t|")


class TextSheet:
    name = ""

    def __init__(self, content: bytes, encoding: str | None, separator: str | None) -> None:
        self._content = content
        self._encoding = encoding or detect_encoding(content)
        stream = open_text(content, self._encoding)
        check_lines(content)
        lines = list(islice(stream, _SAMPLE_LINES))
        self.separator: str | None = SEPARATORS[separator] if separator else _detect_separator(lines)

    @classmethod
    def of_cells(cls, name: str, rows: Iterator[list[str]], separator: str | None) -> Self:
        sheet = cls("\n".join("".join(row) for row in rows).encode(errors="replace"), "utf-8", separator)
        sheet.name = name
        return sheet

    def ends_cell_on_every_line(self, text: str, skipped_rows: int) -> bool:
        """Told from the bytes, without a pass over the cells."""
        if not text.isascii() or len(text) < 3 or self._encoding.startswith(("utf-16", "utf-32")):
            return False
        *_, body = self._content.rstrip().split(b"\n", skipped_rows)
        first = body[: body.find(b"\n") + 1]
        cell = re.search(rb"\W?" + re.escape(text.encode()) + rb"\W", first)
        return cell is not None and (body + first[len(first.rstrip()) :]).count(cell[0]) == body.count(b"\n") + 1

    def repeats(self, word: str) -> bool:
        """Whether a word stands in the file more than once. Told from the bytes, as above."""
        if self._encoding.startswith(("utf-16", "utf-32")):
            return self._content.decode(self._encoding, errors="replace").count(word) > 1
        return self._content.count(word.encode(self._encoding.removesuffix("-sig"), errors="replace")) > 1

    def rows(self) -> Iterator[list[str]]:
        return self._rows_of(open_text(self._content, self._encoding))

    def pieces(self, skipped_rows: int) -> Iterator[Piece]:
        """Text with no quotes and rows of equal length is cut into columns at once, which is much faster."""
        stream = open_text(self._content, self._encoding)
        count = sum(1 for _ in islice(self._rows_of(iter(stream.readline, "")), skipped_rows))
        while block := stream.read(_BLOCK_CHARACTERS) + stream.readline():
            if '"' in block:
                yield from pieces_of(self._rows_of(chain(io.StringIO(block), stream), count))
                return
            even = even_columns(block, self.separator or ",") if self.separator != " " else None
            for piece in [even] if even else pieces_of(self._rows_of(io.StringIO(block), count)):
                count += len(piece[0])
                yield piece

    def _rows_of(self, lines: Iterator[str], rows_before: int = 0) -> Iterator[list[str]]:
        reader = _reader(lines, self.separator or ",")
        count = 0
        try:
            for row in reader:
                count += 1
                check_columns(len(row))
                yield row
        except csv.Error:
            raise _open_quote(rows_before + count + 1) from None
        if reader.line_num > count and self._content.count(b'"') % 2:
            raise _open_quote(rows_before + count)


def _open_quote(row: int) -> InputError:
    return InputError("file", message("Row {row} opens a quotation mark that is never closed.", row=row))


def _reader(lines: Iterator[str], separator: str) -> Any:
    if separator == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _detect_separator(lines: list[str]) -> str:
    declared = re.match(r'"?sep=(.)', lines[0]) if lines else None
    if declared and declared[1] in SEPARATORS.values():
        return declared[1]
    if 2 * sum(bool(_QUOTED_WHOLE.fullmatch(line)) for line in lines) > len(lines):
        return next((mark for mark in ";\t" if lines[-1].rstrip("\n").endswith(mark)), ",")
    return max(SEPARATORS.values(), key=lambda separator: _fitness(lines, separator))


def _fitness(lines: list[str], separator: str) -> float:
    """The share of the cells with digits that are whole numbers or dates: a wrong separator leaves them glued."""
    try:
        rows = [row[:50] for row in _reader(iter(lines), separator)]
    except csv.Error:
        return 0.0
    rows = [row for row in rows if any(re.search(r"\d", cell) for cell in row)][-_JUDGED_LINES:]
    if 2 * sum(len(row) > 1 for row in rows) < len(rows) or not rows:
        return 0.01 if separator == "," else 0.0
    values = [
        is_value(cell) or is_time_of_day(cell) or 0.7 * bool(_WITH_A_UNIT.fullmatch(cell))
        for row in rows[len(rows) // 4 :]
        for cell in row
        if re.search(r"\d", cell)
    ]
    # Spaces also stand inside dates and large numbers, so they have to win clearly.
    return sum(values) / len(values) * (0.6 if separator == " " else 1.0)
