"""How large a table may be. Each limit is checked before the work that it protects."""

from modeling.messages import InputError, message

MEGABYTE = 1024 * 1024
MAX_BYTES = 256 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_ROWS = 6_000_000
MAX_COLUMNS = 500
MAX_SHEETS = 200
MAX_WORKBOOK_CELLS = 10_000_000
MAX_EMPTY_CELLS = 4_000_000
MAX_REPEATED_TEXT_BYTES = 400 * MEGABYTE
MAX_VALUES_READ = 40_000_000
MAX_POINT_ROWS = 20_000
MAX_PUMPS = 200


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        text = message("The file is larger than {limit} MB. Export a shorter period.", limit=MAX_BYTES // MEGABYTE)
        raise InputError("file", text, "too_large")


def check_rows(count: int, limit: int = MAX_ROWS) -> None:
    if count > limit:
        raise InputError("file", message("The table has more than {limit} rows.", limit=limit), "too_large")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError("file", message("The table has more than {limit} columns.", limit=MAX_COLUMNS), "too_large")


def check_pumps(count: int, limit: int = MAX_PUMPS) -> None:
    if count > limit:
        raise InputError("file", message("The file has more than {limit} pumps.", limit=limit), "too_large")


def check_cells(count: int, limit: int) -> None:
    if count > limit:
        text = message("The table has more than {limit} cells. Export fewer columns or a shorter period.", limit=limit)
        raise InputError("file", text, "too_large")
