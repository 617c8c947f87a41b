"""Reading request bodies within limits."""

import json
import math
import re
from collections.abc import Iterable
from typing import IO, Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser

from modeling.messages import InputError, join_path, message

MAX_DEPTH = 32
MAX_WHOLE_NUMBER = 2**63
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class BoundedJSONParser(JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            data = json.loads(stream.read())
        except RecursionError:
            raise _too_deep() from None
        except ValueError as error:
            raise InputError("", message("The body is not valid JSON: {cause}", cause=str(error)), "syntax") from None
        return checked_body(data)


def checked_body(data: Any) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise InputError("", message("The body must be an object of keys and values."))
    check_storable(data)
    return data


def _too_deep() -> InputError:
    return InputError("", message("The body is nested deeper than {limit} levels.", limit=MAX_DEPTH), "too_deep")


def check_storable(value: Any, path: tuple[str | int, ...] = ()) -> None:
    """Refuse what Python's JSON reader lets through but a database cannot hold."""
    if isinstance(value, dict | list | tuple | set):
        if len(path) >= MAX_DEPTH:
            raise _too_deep()
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            check_storable(key, path)
            check_storable(inner, (*path, key))
    elif isinstance(value, str | bytes):
        # YAML's `!!binary` gives bytes, which pass for text further on.
        if UNSTORABLE.search(value if isinstance(value, str) else value.decode(errors="replace")):
            raise InputError(join_path(*path), message("The text holds a character that is not allowed."))
    elif (isinstance(value, float) and not math.isfinite(value)) or (
        isinstance(value, int) and abs(value) >= MAX_WHOLE_NUMBER
    ):
        raise InputError(join_path(*path), message("Give a finite number."))


class IgnoreAccept(DefaultContentNegotiation):
    """Each route has one format, so `Accept: application/pdf` on a download is no reason to refuse."""

    def select_renderer(self, request: Any, renderers: Iterable[Any], format_suffix: str | None = None) -> Any:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
