"""The speed model and its parameters, as fields made from the registry of models."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from accounts.context import current_locale
from accounts.forms import Form
from intake.document.speed_models import AUTO
from modeling.speed_models import DEFAULT_SPEED_MODEL, SPEED_MODELS, Parameter
from pumps.forms.fields import NumberListField, optional_number

_PREFIX = "speed_model_"


class SpeedModelFields(Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        words = current_locale().gettext
        choices = [(name, words(model.label)) for name, model in SPEED_MODELS.items()]
        self.fields[f"{_PREFIX}name"] = forms.ChoiceField(
            label=_("Speed model"),
            choices=[(AUTO, _("Automatic: chosen from the tests")), *choices],
            initial=AUTO,
            required=False,
            help_text=_("Until there are tests, the automatic choice is Sarbu and Borza's model."),
        )
        self.parameter_users: dict[str, list[str]] = {}
        for model in SPEED_MODELS.values():
            for parameter in model.parameters:
                self.fields[_PREFIX + parameter.key] = _parameter_field(parameter)
                self.parameter_users.setdefault(_PREFIX + parameter.key, []).append(model.name)

    @property
    def parameter_fields(self) -> list[tuple[forms.BoundField, str]]:
        """Each with the names of the models that take it."""
        return [(self[name], " ".join(users)) for name, users in self.parameter_users.items()]

    @property
    def model_name(self) -> str:
        return self.cleaned_data.get(f"{_PREFIX}name") or AUTO

    def idle_parameters(self) -> list[str]:
        return [name for name, users in self.parameter_users.items() if self.model_name not in users]

    def show_speed_model(self, block: dict[str, Any] | None) -> None:
        self.initial.update({_PREFIX + key: value for key, value in (block or DEFAULT_SPEED_MODEL.as_data()).items()})

    def speed_model_block(self) -> dict[str, Any]:
        typed = {name: self.cleaned_data[name] for name in self.parameter_users.keys() - self.idle_parameters()}
        values = {name.removeprefix(_PREFIX): value for name, value in typed.items() if value is not False}
        return {"name": self.model_name} | values


def _parameter_field(parameter: Parameter) -> forms.Field:
    label, help_text = map(current_locale().gettext, (parameter.label, parameter.help))
    if parameter.kind == "flag":
        return forms.BooleanField(label=label, help_text=help_text, required=False)
    return NumberListField(label, help_text) if parameter.kind == "list" else optional_number(label, help_text)
