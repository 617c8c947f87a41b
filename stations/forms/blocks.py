"""Between a block of the document and a form's flat fields: `motor.efficiency_pct` is `motor_efficiency_pct`."""

from collections.abc import Mapping
from typing import Any, get_args

from django import forms

from intake.document.base import Spec

_EMPTY: tuple[Any, ...] = (None, "", {}, [])


def flat(block: Mapping[str, Any] | None, prefix: str = "") -> dict[str, Any]:
    """A form's initial values."""
    values = {}
    for key, value in (block or {}).items():
        values[prefix + key] = value
        if isinstance(value, dict):
            values |= flat(value, f"{prefix}{key}_")
    return values


def block_of(spec: type[Spec], values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """The block that a form's cleaned values make, without what was left empty."""
    block = {}
    for key, field in spec.model_fields.items():
        value = values.get(prefix + key)
        if prefix + key not in values and (inner := _inner_spec(field.annotation)):
            value = block_of(inner, values, f"{prefix}{key}_")
        if value not in _EMPTY:
            block[key] = value
    return block


def _inner_spec(annotation: Any) -> type[Spec] | None:
    kinds = get_args(annotation) if type(None) in get_args(annotation) else [annotation]
    return next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Spec)), None)


def default_of(spec: type[Spec], key: str) -> Any:
    return spec.model_fields[key].default


class KindForm(forms.Form):
    """A form whose `kind_field` decides which other fields count. `static/js/kinds.js` hides the rest."""

    kind_field = "kind"
    fields_of_kind: Mapping[str, tuple[str, ...]] = {}
    optional_fields: tuple[str, ...] = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields[self.kind_field].widget.attrs["data-chooses-kind"] = True
        for name in self._dependent_fields():
            kinds = [kind for kind, names in self.fields_of_kind.items() if name in names]
            self.fields[name].widget.attrs["data-kinds"] = " ".join(kinds)
            self.fields[name].required = self._counts(name) and name not in self.optional_fields

    def _dependent_fields(self) -> set[str]:
        return {name for names in self.fields_of_kind.values() for name in names}

    def _counts(self, name: str) -> bool:
        return name in self.fields_of_kind.get(self.data.get(self.add_prefix(self.kind_field), ""), ())

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name in self._dependent_fields():
            if not self._counts(name):
                self.errors.pop(name, None)
                self.cleaned_data.pop(name, None)
        return self.cleaned_data
