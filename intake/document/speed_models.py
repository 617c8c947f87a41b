"""The `speed_model` block, whose keys come from the registry of models."""

from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, create_model, model_validator

from intake.document.base import Flag, Name, Number, Spec, require_known
from modeling.messages import InputError, message
from modeling.speed_models import SPEED_MODELS, SpeedModel

AUTO = "auto"
_TYPES = {"number": Number, "flag": Flag, "list": Annotated[list[Number], Field(max_length=50)]}


class _NamedModel(Spec):
    name: Name = Field(json_schema_extra={"enum": [*SPEED_MODELS, AUTO]})

    def build(self) -> SpeedModel:
        """The named model. `auto` has none until the tests have chosen."""
        return SPEED_MODELS[self.name].from_values(self._values())

    def _values(self) -> dict[str, Any]:
        return self.model_dump(exclude={"name"}, exclude_none=True)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        require_known("name", self.name, [*SPEED_MODELS, AUTO])
        if self.name != AUTO:
            self.build()
        elif values := self._values():
            raise InputError(next(iter(values)), message("“auto” finds its parameters from the tests; give none."))
        return self


if TYPE_CHECKING:
    SpeedModelSpec = _NamedModel
else:
    SpeedModelSpec = create_model(
        "SpeedModelSpec",
        __base__=_NamedModel,
        __doc__="How the pump behaves at other speeds. Each model takes only its own parameters.",
        **{
            parameter.key: (_TYPES[parameter.kind] | None, None)
            for model in SPEED_MODELS.values()
            for parameter in model.parameters
        },
    )
