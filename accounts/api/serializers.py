"""The base of the API's serializers."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Workspace


def json_field(schema: Any, **options: Any) -> Any:
    """A field of plain JSON data, which the OpenAPI schema describes by `schema`: usually a pydantic model."""
    return extend_schema_field(schema)(type("BlockField", (serializers.JSONField,), {}))(**options)


class WorkspaceRelatedField(serializers.PrimaryKeyRelatedField):
    """An id that is accepted only if it is of the caller's workspace."""

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.of(self.context["request"].workspace)

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str):
            self.fail("incorrect_type", data_type=type(data).__name__)
        try:
            return super().to_internal_value(data)
        except DjangoValidationError:
            self.fail("does_not_exist", pk_value=data)


class StrictSerializer(serializers.Serializer):
    """Refuses unknown keys by name, since a misspelt one would otherwise be dropped in silence."""

    @property
    def workspace(self) -> Workspace:
        return self.context["request"].workspace

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [str(key) for key in data if key not in self.fields]):
            errors = {key[:100]: [self._unknown_key_text(key[:100])] for key in unknown[:20]}
            raise serializers.ValidationError(errors, "unknown_key")
        return super().to_internal_value(data)

    def _unknown_key_text(self, key: str) -> str:
        if nearest := get_close_matches(key, list(self.fields), n=1):
            return _("Unknown key. Did you mean “%(nearest)s”?") % {"nearest": nearest[0]}
        return _("Unknown key.")


class WorkspaceSerializer(StrictSerializer, serializers.ModelSerializer):
    """For a `WorkspaceObject`. Adds the id, version and time stamps to `Meta.fields`."""

    serializer_related_field = WorkspaceRelatedField

    version = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=2**31 - 2,
        help_text="Needed in PUT and PATCH: the version that was read. If it has changed since, the answer is 409.",
    )

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        own_fields = {name: field for name, field in declared_fields.items() if name != "version"}
        names = super().get_field_names(own_fields, info)
        return list(dict.fromkeys(["id", *names, "version", "created_at", "updated_at"]))

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        if self.instance is None:
            values.pop("version", None)
        elif "version" not in values:
            text = _("Send the version that you read, so that nobody's changes are overwritten.")
            raise serializers.ValidationError({"version": [text]}, "required")
        return values
