"""Pumps, their tests and tariffs from uploaded files, over REST."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.serializers import StrictSerializer, WorkspaceRelatedField, json_field
from accounts.api.views import WorkspaceViewSet
from accounts.context import current_locale
from intake.document.base import Spec
from intake.document.tariff import UrdbOptions
from intake.epanet import read_epanet
from intake.epanet.station import why_not_whole
from intake.pump_file import load_pump_file, load_tests_file
from intake.pump_tables.options import PumpTableOptions
from intake.urdb import read_urdb
from languages.tariffs import omission_message
from modeling.messages import Message, message, within
from pumps.models import Pump
from stations.api.station import EXAMPLE_ID
from stations.importing.catalog import store_epanet, store_pumps, with_power
from stations.models import Tariff, Upload


class EpanetImportSerializer(StrictSerializer):
    upload = WorkspaceRelatedField(queryset=Upload.objects.all())


class PumpsImportSerializer(EpanetImportSerializer):
    options = json_field(PumpTableOptions, required=False)

    def validate_options(self, data: Any) -> PumpTableOptions:
        with within("options"):
            return PumpTableOptions.parse(data)


class TestsImportSerializer(PumpsImportSerializer):
    pump = WorkspaceRelatedField(queryset=Pump.objects.all())


class UrdbImportSerializer(EpanetImportSerializer):
    options = json_field(UrdbOptions, required=False)
    price_per_kwh = serializers.FloatField(
        required=False, min_value=-1e6, max_value=1e6, help_text="Added to every price."
    )

    def validate_options(self, data: Any) -> UrdbOptions:
        with within("options"):
            return UrdbOptions.parse(data)


class ImportedSerializer(serializers.Serializer):
    pumps = serializers.ListField(child=serializers.UUIDField())
    tariffs = serializers.ListField(child=serializers.UUIDField())
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was left out.")


def _documented(serializer: type, example: dict[str, Any]) -> Any:
    examples = [OpenApiExample("Example", {"upload": EXAMPLE_ID} | example, request_only=True)]
    return extend_schema(request=serializer, responses={201: ImportedSerializer}, examples=examples)


class ImportViewSet(WorkspaceViewSet):
    queryset = Upload.objects.all()

    def _sent(self, serializer: type[StrictSerializer], options: type[Spec] = PumpTableOptions) -> dict[str, Any]:
        sent = serializer(data=self.request.data, context=self.get_serializer_context())
        sent.is_valid(raise_exception=True)
        return {"options": options()} | sent.validated_data

    def _answer(self, pumps: list[Pump], tariffs: Any = (), notes: Any = ()) -> Response:
        ids = {"pumps": [each.pk for each in pumps], "tariffs": [each.pk for each in tariffs]}
        return Response(ids | {"notes": list(map(current_locale().render, notes))}, status.HTTP_201_CREATED)

    @_documented(PumpsImportSerializer, {"options": {"units": {"flow": "l/s"}, "power_is": "shaft"}})
    @action(detail=False, methods=["post"])
    @transaction.atomic
    def pumps(self, request: Request) -> Response:
        """Add every pump in a table of points to the catalog."""
        sent = self._sent(PumpsImportSerializer)
        notes: list[Message] = []
        with within("options"):
            blocks = load_pump_file(sent["options"], sent["upload"].read(), notes)
        pumps = store_pumps(self.workspace, with_power(blocks, notes), sent["upload"].stem)
        return self._answer(pumps, notes=notes)

    @_documented(TestsImportSerializer, {"pump": EXAMPLE_ID})
    @action(detail=False, methods=["post"])
    @transaction.atomic
    def tests(self, request: Request) -> Response:
        """Add a table of readings to a pump's tests."""
        sent = self._sent(TestsImportSerializer)
        notes: list[Message] = []
        with within("options"):
            readings = load_tests_file(sent["options"], sent["upload"].read(), sent["pump"].parsed(), notes)
        sent["pump"].add_tests(readings | {"name": sent["upload"].stem})
        return self._answer([sent["pump"]], notes=notes)

    @_documented(EpanetImportSerializer, {})
    @action(detail=False, methods=["post"])
    @transaction.atomic
    def epanet(self, request: Request) -> Response:
        """Add an EPANET file's pumps to the catalog, and its prices as tariffs."""
        upload = self._sent(EpanetImportSerializer)["upload"]
        imported = read_epanet(upload.read(), current_locale())
        whole = why_not_whole(upload.read()) or message(
            "This station fills one tank. audits/import-epanet/ takes it whole."
        )
        return self._answer(*store_epanet(self.workspace, imported, upload.stem), [whole, *imported.notes])

    @_documented(UrdbImportSerializer, {"options": {"tier": 2}})
    @action(detail=False, methods=["post"])
    @transaction.atomic
    def urdb(self, request: Request) -> Response:
        """Store a record of OpenEI's Utility Rate Database as a tariff."""
        sent = self._sent(UrdbImportSerializer, UrdbOptions)
        spec = read_urdb(sent["upload"].read(), sent["options"], sent.get("price_per_kwh"))
        tariff = Tariff.create_from(self.workspace, sent["upload"].stem, spec.as_data())
        return self._answer([], [tariff], [omission_message(each.kind, each.detail) for each in spec.not_modelled])
