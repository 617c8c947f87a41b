"""Demand profiles, logs and tariffs over REST."""

import time
from typing import Any

import django_filters
from drf_spectacular.utils import (
    OpenApiExample,
    PolymorphicProxySerializer,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers

from accounts.api.schema import ErrorSerializer
from accounts.api.serializers import WorkspaceSerializer, json_field
from accounts.api.views import WorkspaceModelViewSet
from accounts.refusals import problem_entries
from intake.document.demand import InlineDemand
from intake.document.files import DemandFile, LogSpec
from intake.document.tariff import TariffSpec
from intake.quality import DataQuality
from intake.readings.batch import Batch
from modeling.messages import InputError, message, within
from stations.api.readings import ReadingsActions
from stations.models import DemandProfile, Log, Tariff
from stations.models.source import Source
from stations.readings import block_from_first_batch

CATCHING_UP_S = 5.0


class SourceSerializer(WorkspaceSerializer):
    upload = serializers.UUIDField(source="upload_id", read_only=True, allow_null=True)
    figures = serializers.DictField(child=serializers.FloatField(), read_only=True, help_text="Totals of the period.")
    quality = json_field(DataQuality, read_only=True, allow_null=True)

    class Meta:
        fields = ["name", "block", "upload", "figures", "quality"]

    def to_representation(self, source: Source) -> dict[str, Any]:
        return super().to_representation(source) | {"block": source.document_block()}

    def create(self, values: dict[str, Any]) -> Source:
        return self.update(self.Meta.model(workspace=values.pop("workspace")), values)  # type: ignore[attr-defined]

    def update(self, source: Source, values: dict[str, Any]) -> Source:
        if "block" in values:
            with within("block"):
                source.set_block(values["block"])
        source.name, source.version = values.get("name", source.name), values.get("version", source.version)
        with within("block"):
            source.save()
        return source


class SeriesSerializer(SourceSerializer):
    readings = json_field(
        Batch,
        write_only=True,
        required=False,
        help_text="At least two readings to start from. They take the place of the file that the block names.",
    )

    is_current = serializers.BooleanField(
        read_only=True, help_text="Whether `figures` and `quality` include the latest readings."
    )
    errors = serializers.SerializerMethodField(help_text="Why the readings cannot be read.")  # type: ignore[assignment]

    class Meta:
        fields = [*SourceSerializer.Meta.fields, "readings", "is_current", "errors"]

    def to_representation(self, source: Source) -> dict[str, Any]:
        """A list stops bringing figures up to date after a while, so that many long logs cannot hold it up."""
        deadline = self.context.setdefault("deadline", time.monotonic() + CATCHING_UP_S)  # type: ignore[attr-defined]
        self._problems = source.catch_up() if self.parent is None or time.monotonic() <= deadline else ()
        return super().to_representation(source)

    @extend_schema_field(ErrorSerializer(many=True))
    def get_errors(self, source: Source) -> list[dict[str, Any]]:
        return problem_entries(self._problems)

    def update(self, source: Source, values: dict[str, Any]) -> Source:
        if "readings" in values:
            with within("readings"):
                batch = Batch.parse(values["readings"])
            if not isinstance(values.get("block"), dict):
                raise InputError("block", message("This is required."), "required")
            values["block"] = block_from_first_batch(self.workspace, values["block"], batch)
        return super().update(source, values)


def _examples(**requests: dict[str, Any]) -> Any:
    examples = [OpenApiExample(name, {"name": name} | body, request_only=True) for name, body in requests.items()]
    return extend_schema_serializer(examples=examples)


@_examples(
    Regimes={"block": {"regimes": {"flow_m3h": [600, 1300], "hours": [5000, 3760]}}},
    Table={"block": {"file": "flows.csv", "flow": "Flow (m3/h)", "timezone": "Europe/Rome"}},
)
class DemandProfileSerializer(SeriesSerializer):
    block = json_field(
        PolymorphicProxySerializer("DemandBlock", [InlineDemand, DemandFile], None),  # type: ignore[list-item]
        help_text="The audit file's `demand` block. Its `file` is the name of an upload.",
    )

    class Meta(SeriesSerializer.Meta):
        model = DemandProfile


@_examples(Totals={"block": {"file": "scada.csv", "total_flow": "Flow (m3/h)", "total_power": "Power (kW)"}})
class LogSerializer(SeriesSerializer):
    block = json_field(LogSpec, help_text="The audit file's `log` block. Its `file` is the name of an upload.")

    class Meta(SeriesSerializer.Meta):
        model = Log


@_examples(Flat={"block": {"currency": "EUR", "price_per_kwh": 0.12, "co2_kg_per_kwh": 0.3}})
class TariffSerializer(SourceSerializer):
    block = json_field(TariffSpec, help_text="The audit file's `tariff` block. Its `file` is the name of an upload.")

    class Meta(SourceSerializer.Meta):
        model = Tariff


class SourceFilter(django_filters.FilterSet):
    name = django_filters.CharFilter()
    upload = django_filters.UUIDFilter(label="Those that read this upload.")


class SourceViewSet(WorkspaceModelViewSet):
    filterset_class = SourceFilter
    search_fields = ["name"]
    ordering_fields = ["name", "created_at", "updated_at"]


class DemandProfileViewSet(ReadingsActions, SourceViewSet):
    """What a station has to deliver. One that an audit uses cannot be deleted."""

    queryset = DemandProfile.objects.defer("profile")
    serializer_class = DemandProfileSerializer


class LogViewSet(ReadingsActions, SourceViewSet):
    """Stations' own logs. One that an audit uses cannot be deleted."""

    queryset = Log.objects.defer("profile")
    serializer_class = LogSerializer


class TariffViewSet(SourceViewSet):
    """Prices of electricity. One that an audit uses cannot be deleted."""

    queryset = Tariff.objects.defer("profile")
    serializer_class = TariffSerializer
