"""The `classic` block: coefficients of the classic estimates that the user sets in place of the derived ones."""

from typing import Annotated

from pydantic import AfterValidator, Field

from intake.document.base import Name, Number, require_known
from modeling.classic import METHODS
from modeling.messages import InputError, join_path, message


def _known_coefficients(overrides: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    for method, values in overrides.items():
        require_known(method, method, METHODS)
        for key, value in values.items():
            require_known(join_path(method, key), key, METHODS[method].coefficients)
            if key.endswith("_pct") and not 1 < value <= 100:
                text = message("Give the efficiency in percent, such as 95, and not as a fraction.")
                raise InputError(join_path(method, key), text)
    return overrides


ClassicOverrides = Annotated[
    dict[Name, Annotated[dict[Name, Annotated[Number, Field(ge=0, le=1e9)]], Field(max_length=20)]],
    Field(max_length=20, description="For each method, values by the `key` of its coefficients in the result."),
    AfterValidator(_known_coefficients),
]
