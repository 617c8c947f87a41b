"""The readings of a log or a demand profile over REST."""

import datetime as dt
import re
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api import idempotency
from accounts.api.views import WorkspaceViewSet
from accounts.context import current_locale
from intake.document.base import Spec
from intake.readings.batch import Batch
from modeling.messages import InputError, message
from stations.readings import Selection, append_readings, delete_readings, readings_of
from stations.readings.starting import stored_readings_of
from stations.views.readings import csv_response

_PLUS_READ_AS_SPACE = re.compile(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$")  # An offset typed into a query as it stands.
_BATCH = {"time": ["2025-03-01T00:00:00Z", "2025-03-01T00:15:00Z"], "columns": {"Flow (m3/h)": [612.5, 640.1]}}


class Period(Spec):
    start: dt.datetime | None = Field(None, description="The first time of the span.")
    end: dt.datetime | None = Field(None, description="The last time of the span, which is included.")

    @classmethod
    def asked_in(cls, request: Request) -> dict[str, Any]:
        given = request.query_params.dict()
        for field in (field for field in cls.model_fields if field in given):
            # As an end, a bare date would leave out all of its day but midnight.
            if ":" not in given[field]:
                raise InputError(field, message("Give a date and a time, such as 2025-03-01T13:00."))
            given[field] = _PLUS_READ_AS_SPACE.sub(r"\1+\2", given[field])
        return dict(cls.parse(given))


def _period_parameters(required: bool) -> list[OpenApiParameter]:
    examples = [OpenApiExample("On the station's clock", "2025-03-01T00:15:00")]
    return [
        OpenApiParameter(name, str, required=required, description=field.description or "", examples=examples)
        for name, field in Period.model_fields.items()
    ]


class AppendedSerializer(serializers.Serializer):
    added = serializers.IntegerField(help_text="Times that were new.")
    changed = serializers.IntegerField(help_text="Known times that got another value.")
    version = serializers.IntegerField()
    notes = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="Only where something is in doubt.",
    )


class DeletedReadingsSerializer(serializers.Serializer):
    deleted = serializers.IntegerField(help_text="Rows.")
    version = serializers.IntegerField()


class ReadingsActions(WorkspaceViewSet):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # A keyed request is one transaction, which must not last while a long file is read.
        if self.action == "readings" and request.headers.get(idempotency.HEADER):
            stored_readings_of(self.get_object())

    @extend_schema(
        request={"application/json": Batch},
        responses=AppendedSerializer,
        examples=[OpenApiExample("Two readings", _BATCH, request_only=True)],
    )
    @action(detail=True, methods=["post"])
    def readings(self, request: Request, pk: Any) -> Response:
        """Append readings. A value at a known time replaces the stored one, so a batch sent twice changes nothing."""
        source = self.get_object()
        edit = append_readings(source, Batch.parse(request.data))
        notes = {"notes": [current_locale().render(note) for note in edit.notes]} if edit.notes else {}
        return Response({"added": edit.added, "changed": edit.changed, "version": source.version} | notes)

    @extend_schema(parameters=_period_parameters(required=False), responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @readings.mapping.get
    def download_readings(self, request: Request, pk: Any) -> HttpResponse:
        """The readings as CSV: all of them, or those from `start` to `end`."""
        source, period = self.get_object(), Period.asked_in(request)
        return csv_response(source, Selection.of(source, readings_of(source), **period))

    @extend_schema(parameters=_period_parameters(required=True), responses={200: DeletedReadingsSerializer})
    @readings.mapping.delete
    def remove_readings(self, request: Request, pk: Any) -> Response:
        """Delete the rows from `start` to `end`. For one row, give its time as both. Runs keep what they read."""
        source, period = self.get_object(), Period.asked_in(request)
        for field, time in period.items():
            if time is None:
                raise InputError(field, message("This is required."), "required")
        return Response({"deleted": delete_readings(source, **period).deleted, "version": source.version})
