"""What the OpenAPI schema says of every route: tokens, errors and idempotency keys."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from accounts.api import idempotency
from accounts.api.serializers import WorkspaceSerializer

ERROR_STATUSES = {
    "400": "The input is at fault.",
    "401": "The token is missing, unknown or revoked.",
    "403": "The role or the token does not allow this.",
    "404": "The workspace has no such object or page.",
    "409": "The object has changed, is in use, or is not in a state for this.",
    "413": "The body is too large.",
    "415": "The body's media type is not accepted.",
    "429": "Too many requests; see `Retry-After`.",
    "503": "The server cannot use its database just now.",
    "507": "The server's disk is full.",
}


class ErrorSerializer(serializers.Serializer):
    field = serializers.CharField(allow_blank=True, help_text="A path such as `pumps.large.curve.head_m[2]`.")
    code = serializers.CharField()
    message = serializers.CharField()
    choices = serializers.ListField(child=serializers.CharField(), help_text="Values that would settle an ambiguity.")


class RefusalSerializer(serializers.Serializer):
    errors = ErrorSerializer(many=True)  # type: ignore[assignment]


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "accounts.api.access.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        if self.method != "POST":
            return []
        text = "Sending the same request with the same key within 24 hours repeats the first answer and nothing else."
        return [OpenApiParameter(idempotency.HEADER, str, OpenApiParameter.HEADER, description=text)]

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            content = {"application/json": {"schema": self.resolve_serializer(RefusalSerializer(), "response").ref}}
            for status, text in ERROR_STATUSES.items():
                if "requestBody" in operation or status not in {"413", "415"}:
                    operation["responses"].setdefault(status, {"description": text, "content": content})
            if self.method in ("PUT", "PATCH"):
                self._add_version_to_examples(operation)
        return operation

    def _add_version_to_examples(self, operation: Any) -> None:
        """An object's examples serve for creating it too, and a change is refused without the version."""
        if isinstance(self.get_request_serializer(), WorkspaceSerializer):
            for body in operation["requestBody"]["content"].values():
                for example in body.get("examples", {}).values():
                    example["value"] = {"version": 1} | example["value"]
