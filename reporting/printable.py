"""Text that XML, and so a chart or a workbook, can hold. A stored run may have any character in its names."""

import re
from copy import copy
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

Value = TypeVar("Value")

# Word and Excel put these in text that is copied from them.
_BREAKS = re.compile("[\x0b\x0c\x1c-\x1f\x85]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")


def printable(value: Value) -> Value:
    """A copy of a report, or of a part of one, with U+FFFD for each character that cannot be written."""
    return _cleaned(value)


def _cleaned(value: Any) -> Any:
    if isinstance(value, str):
        return value if value.isprintable() else _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", value))
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, list | tuple):
        items = map(_cleaned, value)
        return value._make(items) if hasattr(value, "_make") else type(value)(items)
    if isinstance(value, dict):
        return {_cleaned(key): _cleaned(inner) for key, inner in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        twin = copy(value)
        for field in fields(value):
            object.__setattr__(twin, field.name, _cleaned(getattr(value, field.name)))
        return twin
    return value
