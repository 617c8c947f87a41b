import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from intake.tables import limits
from modeling.messages import InputError
from tests.intake.tables.samples import as_ods, as_xlsx, hourly, load, rows


def far_corner():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(saved)
    return saved.getvalue()


def padded_workbook():
    saved = io.BytesIO(as_xlsx(Data=rows()))
    with zipfile.ZipFile(saved, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" ")
        archive.getinfo("xl/padding.xml").file_size = limits.MAX_UNPACKED_BYTES
    return saved.getvalue()


def sparse_xlsx():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for sheet in map(book.create_sheet, "abcdefghij"):
        sheet["A1"] = sheet["CV30000"] = 1
    book.save(saved)
    return saved.getvalue()


def xls_of(sheets, cells):
    book, saved = xlwt.Workbook(), io.BytesIO()
    for sheet in map(book.add_sheet, sheets):
        for cell in cells:
            sheet.write(*cell)
    book.save(saved)
    return saved.getvalue()


def with_note(note, uses, count):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(hourly([5] * count).splitlines()):
            sheet.write_row(row, 0, [*line.split(","), note if 0 < row <= uses else "good"])
        sheet.write_blank(900_000, 400, None, book.add_format({"bold": True}))
    return saved.getvalue()


def test_one_long_note_and_a_far_format_cost_nothing():
    assert load(with_note("n" * 32_000, 1, 12_000))


OVERSIZED = {
    "ten sparse sheets": sparse_xlsx,
    "ten sparse xls sheets": lambda: xls_of("abcdefghij", [(0, 0, 1), (20_000, 99, 1)]),
    "a long note in every row": lambda: with_note("n" * 32_000, 14_000, 14_000),
    "a long note in every xls row": lambda: xls_of(
        "a", [(0, 1, "я" * 9000), *((row, 0, "n" * 32_000) for row in range(14_000))]
    ),
    "bytes": lambda: bytes(limits.MAX_BYTES + 1),
    "rows": lambda: b"1\n" * (limits.MAX_ROWS + 1),
    "columns": lambda: "1," * (limits.MAX_COLUMNS + 1),
    "columns further down": lambda: hourly([1] * 300) + "1," * 5000,
    "one endless line": lambda: "1," * 1_000_000,
    "a cell in the far corner": far_corner,
    "unpacked size": padded_workbook,
    "repeated cells": lambda: as_ods([[1.5]], repeats=16_000),
}


@pytest.mark.parametrize("excess", OVERSIZED)
def test_a_file_past_a_limit_is_refused(excess):
    with pytest.raises(InputError) as refusal:
        load(OVERSIZED[excess]())
    assert refusal.value.problems[0].code == "too_large"
