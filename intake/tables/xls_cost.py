"""Measure an xls workbook before it is opened: its reader builds every sheet at once."""

import io
import struct
from collections import Counter
from collections.abc import Iterator

import olefile

from intake.tables.limits import MAX_UNPACKED_BYTES
from intake.tables.workbook_cost import WorkbookCost, damaged

_START, _PASSWORD, _TEXTS, _CONTINUED, _TEXT_CELL, _NUMBER_RUN = 0x809, 0x2F, 0xFC, 0x3C, 0xFD, 0xBD
_CELLS = {0x203, 0x27E, 0x204, 0x205, 0x06, 0xD6, _TEXT_CELL, _NUMBER_RUN}


def check_xls(content: bytes) -> None:
    try:
        _cost(_stream(content)).check()
    except (OSError, struct.error, IndexError, OverflowError, RecursionError):
        raise damaged() from None


def _stream(content: bytes) -> bytes:
    """Empty for any other compound file, such as an xlsx with a password, which the reader names."""
    with olefile.OleFileIO(io.BytesIO(content)) as file:
        name = next((name for name in ("Workbook", "Book") if file.exists(name)), None)
        if name and file.get_size(name) > min(len(content), MAX_UNPACKED_BYTES):
            raise damaged()
        return file.openstream(name).read() if name else b""


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _cost(stream: bytes) -> WorkbookCost:
    cost, uses, texts = WorkbookCost(), Counter[int](), list[bytes]()
    rows = columns = previous = 0
    for kind, record in _records(stream):
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            count = (len(record) - 6) // 6 if kind == _NUMBER_RUN else 1
            rows, columns, cost.filled = max(rows, row + 1), max(columns, column + count), cost.filled + count
            if kind == _TEXT_CELL:
                uses[struct.unpack_from("<I", record, 6)[0]] += 1
        elif kind == _START and record[2:4] != b"\x20\x00":  # A chart starts inside its sheet.
            cost.spanned, rows, columns = cost.spanned + rows * columns, 0, 0
        elif kind == _PASSWORD:
            return WorkbookCost()
        elif kind == _TEXTS or (kind == _CONTINUED and previous == _TEXTS):
            texts.append(record[8:] if kind == _TEXTS else record)
        previous = previous if kind == _CONTINUED else kind
    cost.spanned += rows * columns
    cost.text_bytes = sum(length * uses[at] for at, length in enumerate(_text_lengths(texts)))
    return cost


def _text_lengths(records: list[bytes]) -> Iterator[int]:
    """A text that runs on into the next record says there again whether its characters take one byte or two."""
    index = at = 0
    while index < len(records):
        if at + 3 > len(records[index]):
            index, at = index + 1, max(0, at - len(records[index]))
            continue
        length, flags = struct.unpack_from("<HB", records[index], at)
        yield length
        at, extra = at + 3, 0
        for flag, layout, size in ((8, "<H", 4), (4, "<I", 1)):
            if flags & flag:
                extra += size * struct.unpack_from(layout, records[index], at)[0]
                at += struct.calcsize(layout)
        while length > (room := (len(records[index]) - at) >> (flags & 1)) and index + 1 < len(records):
            length, index, at, flags = length - room, index + 1, 1, records[index + 1][0]
        at += (length << (flags & 1)) + extra
