"""The bytes of an audit file, JSON or YAML, into plain data."""

import codecs
import json
import re
from typing import Any

import yaml

from modeling.messages import InputError, message

MAX_DOCUMENT_MB = 16
MAX_YAML_MB = 2
MAX_DEPTH = 20
MAX_YAML_VALUES = 250_000


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """YAML with the plain values of version 1.2: `1e3` is a number, while `no`, `1:30` and dates stay text."""

    yaml_implicit_resolvers: dict[str, Any] = {}

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        _unique_keys([(key.value, None) for key, _ in node.value if isinstance(key, yaml.ScalarNode)])
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]{0,17})",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


def read_data(raw: bytes) -> Any:
    _require_size(raw, MAX_DOCUMENT_MB)
    text = _decoded(raw)
    if not text.strip():
        raise InputError("", message("The audit file is empty."))
    if not text.lstrip().startswith(("{", "[")):
        _require_size(raw, MAX_YAML_MB)
        return _read_yaml(text)
    try:
        return json.loads(text, object_pairs_hook=_unique_keys, parse_int=_whole_number)
    except RecursionError:
        raise _too_deep() from None
    except json.JSONDecodeError as error:
        if re.match(r'\s*\{\s*[^"\s]', text) and len(raw) <= MAX_YAML_MB * 2**20:
            return _read_yaml(text)
        raise _unreadable(error.lineno, error.colno, error.msg) from None


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) < 19 else float(digits)


def _require_size(raw: bytes, limit_mb: int) -> None:
    if len(raw) > limit_mb * 2**20:
        text = message(
            "The audit file is larger than {limit} MB. Put long series in a table, and name it under “file”.",
            limit=limit_mb,
        )
        raise InputError("", text, "too_large")


def _decoded(raw: bytes) -> str:
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = "utf-16" if wide else json.detect_encoding(raw)
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError("", message("Line {line} is not UTF-8 text. Save the file as UTF-8.", line=line)) from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    block: dict[str, Any] = {}
    for key, value in pairs:
        if key in block:
            raise InputError(key[:200], message("The key “{key}” is given twice in one block.", key=key[:200]))
        block[key] = value
    return block


def _read_yaml(text: str) -> Any:
    try:
        _check_extent(text)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        raise _unreadable(mark.line + 1 if mark else 1, mark.column + 1 if mark else 1, error.problem or "") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, KeyError, AttributeError) as error:
        raise InputError("", message("The audit file cannot be read: {cause}", cause=str(error)[:200])) from None


def _check_extent(text: str) -> None:
    """Count values as if every alias were written out, before anything is built."""
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    count = 0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = MAX_YAML_VALUES
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(opened) > MAX_DEPTH:
            raise _too_deep()
        if count > MAX_YAML_VALUES:
            cause = message("With its aliases written out, the file has over {limit} values.", limit=MAX_YAML_VALUES)
            raise InputError("", cause, "too_large")


def _too_deep() -> InputError:
    return InputError("", message("The audit file is nested over {limit} levels deep.", limit=MAX_DEPTH), "too_large")


def _unreadable(line: int, column: int, cause: str) -> InputError:
    text = message(
        "The audit file cannot be read at line {line}, column {column}: {cause}", line=line, column=column, cause=cause
    )
    return InputError("", text)
