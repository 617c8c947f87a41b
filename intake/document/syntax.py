"""The bytes of an audit file, JSON or YAML, into plain data."""

import codecs
import json
import re
from typing import Any

import yaml

from intake.document.advice import split_numbers, syntax_advice
from intake.file_kinds import refuse_other_kinds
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
    refuse_other_kinds(raw, {"audit", "catalog", "table"}, "")
    try:
        _require_size(raw, MAX_DOCUMENT_MB)
        data = _read_bytes(raw)
    except InputError:
        refuse_other_kinds(raw, {"audit", "catalog"}, "")
        raise
    if not isinstance(data, dict):
        refuse_other_kinds(raw, {"audit", "catalog"}, "")
    return data


def _read_bytes(raw: bytes) -> Any:
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and not raw.startswith(codecs.BOM_UTF32_LE)
    try:
        text = raw.decode("utf-16" if wide else json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        return _read_code_page(raw, error.start)
    return _read_text(text, raw)


def _read_code_page(raw: bytes, first_fault: int) -> Any:
    """Notepad's “ANSI” does not say which code page it is. That is harmless if only comments and signs depend on it."""
    if b"\0" in raw or raw.startswith(codecs.BOM_UTF8):
        line = raw.count(b"\n", 0, first_fault) + 1
        raise InputError("", message("Line {line} is not UTF-8 text. Save the file as UTF-8.", line=line))
    texts = [raw.decode(code_page, errors="replace") for code_page in ("cp1251", "cp1252")]
    if (data := _read_text(texts[0], raw)) == _read_text(texts[1], raw):
        return data
    pairs = enumerate(zip(*(text.split("\n") for text in texts), strict=True), start=1)
    differing = [(line, first, second) for line, (first, second) in pairs if first != second]
    line, cyrillic, western = next((each for each in differing if not each[1].lstrip().startswith("#")), differing[0])
    start = max(0, next(at for at, sign in enumerate(cyrillic) if sign != western[at]) - 20)
    text = message(
        "The file is not UTF-8, and does not say its code page: line {line} is “{cyrillic}” in Windows-1251 and "
        "“{western}” in Windows-1252. In Notepad, choose File → Save As, and set Encoding to UTF-8.",
        line=line,
        cyrillic=cyrillic[start : start + 60].strip(),
        western=western[start : start + 60].strip(),
    )
    raise InputError("", text, "encoding")


def _read_text(text: str, raw: bytes) -> Any:
    if split := split_numbers(text):
        cause = message(
            "Line {line}: “{value}” can be one number or two. Write numbers as 1500.5, with a comma and a space "
            "between them.",
            line=split[0],
            value=split[1],
        )
        raise InputError("", cause)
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
        raise _unreadable(text, error.lineno, error.colno, error.msg) from None


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) < 19 else float(digits)


def _require_size(raw: bytes, limit_mb: int) -> None:
    if len(raw) > limit_mb * 2**20:
        text = message(
            "The audit file is larger than {limit} MB. Put long series in a table, and name it under “file”.",
            limit=limit_mb,
        )
        raise InputError("", text, "too_large")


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
        raise _unreadable(
            text, mark.line + 1 if mark else 1, mark.column + 1 if mark else 1, error.problem or ""
        ) from None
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


def _unreadable(source: str, line: int, column: int, cause: str) -> InputError:
    text = message(
        "The audit file cannot be read at line {line}, column {column}: {cause}",
        line=line,
        column=column,
        cause=syntax_advice(source, line, column, cause) or cause,
    )
    return InputError("", text)
