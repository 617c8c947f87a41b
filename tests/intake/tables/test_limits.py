import io
import zipfile

import openpyxl
import pytest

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


OVERSIZED = {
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
