"""Pydantic's findings as translatable problems."""

from dataclasses import replace
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from intake.document.advice import block_advice, choice_advice, number_advice
from modeling.messages import InputError, Message, Problem, gettext_noop, join_path, message

MAX_PROBLEMS = 20
_NUMBER = gettext_noop("A number is needed here, not “{value}”.")
_WHOLE_NUMBER = gettext_noop("A whole number is needed here, not “{value}”.")
_LIST = gettext_noop("A list is needed here.")
_BLOCK = gettext_noop("A block of keys and values is needed here.")
_TEMPLATES = {
    "missing": gettext_noop("This is required."),
    "greater_than": gettext_noop("Must be above {gt}; it is {value}."),
    "greater_than_equal": gettext_noop("Must be at least {ge}; it is {value}."),
    "less_than": gettext_noop("Must be below {lt}; it is {value}."),
    "less_than_equal": gettext_noop("Must be at most {le}; it is {value}."),
    "multiple_of": gettext_noop("Must be a multiple of {multiple_of}; it is {value}."),
    "finite_number": gettext_noop("Must be a finite number, not NaN or infinity."),
    "too_short": gettext_noop("Too few items: {actual_length}. The least is {min_length}."),
    "too_long": gettext_noop("Too many items. The limit is {max_length}."),
    "string_too_short": gettext_noop("This must not be empty."),
    "string_too_long": gettext_noop("The text is too long. The limit is {max_length} characters."),
    "string_type": gettext_noop("Text is needed here."),
    "bool_type": gettext_noop("Either true or false is needed here."),
    "literal_error": gettext_noop("There is no “{value}”. The choices are: {expected}."),
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE_NUMBER,
    "int_parsing": _WHOLE_NUMBER,
    "int_from_float": _WHOLE_NUMBER,
    "list_type": _LIST,
    "tuple_type": _LIST,
    "dict_type": _BLOCK,
    "model_type": _BLOCK,
}


def problems_of(error: ValidationError) -> list[Problem]:
    problems: list[Problem] = []
    for detail in error.errors(include_url=False)[:MAX_PROBLEMS]:
        path = join_path(*(part for part in detail["loc"] if part != "[key]"))
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            problems.extend(replace(each, field=join_path(path, each.field)) for each in cause.problems)
        else:
            problems.append(Problem(path, _explained(detail), "required" if detail["type"] == "missing" else "invalid"))
    return problems


def _explained(detail: ErrorDetails) -> Message:
    value = _short(detail["input"])
    if isinstance(detail["input"], str):
        is_number = _TEMPLATES.get(detail["type"]) in {_NUMBER, _WHOLE_NUMBER}
        if is_number and (advice := number_advice(str(value))):
            return advice
        if _TEMPLATES.get(detail["type"]) == _BLOCK and (advice := block_advice(str(value))):
            return advice
        if detail["type"] == "literal_error" and (advice := choice_advice(detail["input"])):
            return advice
        if detail["type"] == "bool_type" and str(value).lower() in {"true", "false"}:
            return message("Write true or false in small letters and without quotation marks.")
    if detail["type"].startswith("datetime"):
        return message("A date and a time such as 2024-11-20T13:00 are needed here, not “{value}”.", value=value)
    if detail["type"].startswith(("date", "time")):
        return message("A date such as 2024-11-20 is needed here, not “{value}”.", value=value)
    if detail["type"] not in _TEMPLATES:
        return message("“{value}” is not valid here.", value=value)
    context = dict(detail.get("ctx", {}))
    if "expected" in context:
        context["expected"] = context["expected"].replace(" or ", ", ").replace("'", "")
    return Message(_TEMPLATES[detail["type"]], context | {"value": value})


def _short(value: Any) -> float | str:
    if isinstance(value, dict | list):
        return "…"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value if abs(value) < 1e18 else "…"
    return str(value)[:60].encode(errors="replace").decode().replace("\0", "")
