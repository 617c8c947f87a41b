"""The `classic` block: coefficients of the classic estimates that the user sets in place of the derived ones."""

from typing import Annotated

from pydantic import Field

from intake.document.base import Name, Number

ClassicOverrides = Annotated[
    dict[Name, Annotated[dict[Name, Annotated[Number, Field(ge=0, le=1e9)]], Field(max_length=20)]],
    Field(max_length=20, description="For each method, values by the `key` of its coefficients in the result."),
]
