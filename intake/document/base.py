"""What every block of the audit document shares: its value types, and errors that name the field."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from intake.document.advice import choice_advice, key_advice
from intake.document.errors import problems_of
from modeling.messages import InputError, Message, Problem, message

MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 20_000


def _printable(text: str) -> str:
    if any(character < " " and character not in "\t\r\n" for character in text):
        raise InputError("", message("The text holds a control character. Remove it."))
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise InputError("", message("This must not be empty."))
    return text


Name = Annotated[
    str, Field(min_length=1, max_length=MAX_NAME_LENGTH), AfterValidator(_printable), AfterValidator(_not_blank)
]
Label = Annotated[str, Field(max_length=MAX_NAME_LENGTH), AfterValidator(_printable)]
Text = Annotated[str, Field(max_length=MAX_TEXT_LENGTH), AfterValidator(_printable)]
Flag = Annotated[bool, Field(strict=True)]
Number = Annotated[float, Field(strict=True)]
Flow = Annotated[Number, Field(ge=0, le=1e7)]
PositiveFlow = Annotated[Number, Field(ge=1e-6, le=1e7)]
Head = Annotated[Number, Field(ge=0, le=1e4)]
PositiveHead = Annotated[Number, Field(ge=1e-3, le=1e4)]
SignedHead = Annotated[Number, Field(ge=-1e4, le=1e4)]
Power = Annotated[Number, Field(ge=1e-6, le=1e6)]
Hours = Annotated[Number, Field(ge=0, le=1e6)]
Rpm = Annotated[Number, Field(ge=1, le=1e5)]
RelativeSpeed = Annotated[Number, Field(ge=0.05, le=1.5)]
Density = Annotated[Number, Field(ge=300, le=3000)]
Money = Annotated[Number, Field(ge=0, le=1e15)]
Price = Annotated[Number, Field(ge=-1e6, le=1e6)]


class Spec(BaseModel):
    """A block of the audit document. Validators raise `InputError` with a path relative to the block."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Check `data` and build the block, or raise `InputError` with every problem found."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.of(problems_of(error)) from None

    def as_data(self) -> dict[str, Any]:
        """The block as JSON data, with only the keys that were given."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True, by_alias=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            unknown = [str(key)[:MAX_NAME_LENGTH] for key in data if key not in known][:10]
            if unknown:
                raise InputError.of([Problem(key, _unknown_key(key, known), "unknown") for key in unknown])
        return data

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def require_one_of(self, *keys: str) -> None:
        given = self.given(*keys)
        if len(given) != 1:
            raise InputError(given[1] if given else "", message("Give exactly one of: {keys}.", keys=list(keys)))

    def require_same_length(self, first: str, *others: str) -> None:
        expected = len(getattr(self, first))
        for key in self.given(*others):
            if (count := len(getattr(self, key))) != expected:
                text = message(
                    "The lists differ in length: {count} here, and {expected} in {other}.",
                    count=count,
                    expected=expected,
                    other=first,
                )
                raise InputError(key, text)


def _nearest(name: str, known: Sequence[str]) -> str | None:
    folded = {each.casefold(): each for each in known}
    matches = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.5)
    return folded[matches[0]] if matches else None


def _unknown_key(key: str, known: Sequence[str]) -> Message:
    if advice := key_advice(key, known):
        return advice
    if nearest := _nearest(key, known):
        return message("Unknown key “{key}”. Did you mean “{nearest}”?", key=key, nearest=nearest)
    return message("Unknown key “{key}”. The keys here are: {known}.", key=key, known=list(known))


def require_known(field: str, name: str, known: Iterable[str]) -> None:
    """Refuse a name that is not among `known`, and suggest the nearest one."""
    names = list(known)
    if name in names:
        return
    if advice := choice_advice(name):
        text = advice
    elif nearest := _nearest(name, names):
        text = message(
            "There is no “{name}”. Did you mean “{nearest}”? The choices are: {known}.",
            name=name,
            nearest=nearest,
            known=names,
        )
    else:
        text = message("There is no “{name}”. The choices are: {known}.", name=name, known=names)
    raise InputError(field, text, "unknown", names)


def require_distinct(field: str, names: Sequence[str]) -> None:
    """Refuse a repeated name. `field` has a `{}` for its position."""
    for position, name in enumerate(names):
        if name in names[:position]:
            raise InputError(field.format(position), message("The name “{name}” is used twice.", name=name))
