"""A message as it is stored, to be read later in any language and units."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field

from languages.locale import Locale
from modeling.messages import Message, Notice


class Record(BaseModel):
    # Stored records must always open, so a field that is added later needs a default.
    model_config = ConfigDict(allow_inf_nan=False)


class Note(Record):
    """A sentence for the reader, with what it takes to say it again in another language or other units."""

    code: str = ""
    message: str = Field(description="In English and SI units.")
    decisive: bool = Field(False, description="Whether it can change the decision.")
    template: str
    values: dict[str, Any] = {}

    @classmethod
    def of(cls, source: Notice | Message) -> Self:
        notice = source if isinstance(source, Notice) else Notice("", source)
        return cls(
            code=notice.code, message=Locale().render(notice.message), decisive=notice.decisive, **_pack(notice.message)
        )

    def as_message(self) -> Message:
        return Message(self.template, {name: _unpack(value) for name, value in self.values.items()})

    def text(self, locale: Locale) -> str:
        return locale.render(self.as_message())


def _pack(value: Any) -> Any:
    if isinstance(value, Message):
        return {"template": value.template, "values": {name: _pack(each) for name, each in value.values.items()}}
    if isinstance(value, list | tuple):
        return [_pack(each) for each in value]
    return value.item() if hasattr(value, "item") else value


def _unpack(value: Any) -> Any:
    if isinstance(value, dict):
        return Message(value["template"], {name: _unpack(each) for name, each in value["values"].items()})
    return [_unpack(each) for each in value] if isinstance(value, list) else value
