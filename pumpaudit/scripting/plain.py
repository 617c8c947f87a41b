"""What an engineer puts into a dict, as the plain data that an audit file would hold."""

import os
from collections.abc import Mapping, ValuesView
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from intake.document.syntax import MAX_DEPTH
from modeling.messages import InputError, message


def plain(value: Any, depth: int = 0) -> Any:
    """A copy in dicts, lists and Python's own scalars. What is not understood is left for the document to refuse."""
    if depth > MAX_DEPTH:
        text = message("The audit file is nested over {limit} levels deep.", limit=MAX_DEPTH)
        raise InputError("", text, "too_large")
    if isinstance(value, np.ndarray | np.generic):
        # In nanoseconds, a moment or a span of time would come out as a whole number.
        value = (value.astype(f"{value.dtype.kind}8[us]") if value.dtype.kind in "Mm" else value).tolist()
    elif hasattr(value, "columns") and hasattr(value, "to_dict"):
        value = {column: value[column] for column in value.columns}
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {_key(key): plain(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list | tuple | range | ValuesView):
        return [each if type(each) in (float, int) else plain(each, depth + 1) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return float(value) if isinstance(value, Decimal | Fraction) else value


def _key(key: Any) -> Any:
    return key.item() if isinstance(key, np.generic) else key
