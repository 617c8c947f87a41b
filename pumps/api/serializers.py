"""What the API takes and gives for pumps. Blocks are checked by the audit document's own rules."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema_serializer
from rest_framework import serializers

from accounts.api.serializers import StrictSerializer, WorkspaceSerializer, json_field
from accounts.context import current_locale
from intake.document.base import MAX_NAME_LENGTH
from intake.document.pumps import PumpSpec
from intake.document.readings import MAX_TEST_SERIES, ReadingsSpec
from intake.document.speed_models import AUTO
from modeling.messages import InputError, within
from modeling.speed_models import SPEED_MODELS
from pumps.library import LibraryPump, library
from pumps.models import Pump
from pumps.models.pump import SOURCE_LABELS

BLOCK_EXAMPLE = {
    "rated_speed_rpm": 1450,
    "curve": {"flow_m3h": [0, 400, 800, 1200], "head_m": [70, 66.5, 56, 38.5], "efficiency_pct": [0, 62, 83, 62]},
    "speed_model": {"name": AUTO},
}
SERIES_EXAMPLE = {"speed_rpm": [1180], "flow_m3h": [610], "head_m": [37.2], "shaft_power_kw": [79]}


def example(value: Any) -> list[OpenApiExample]:
    return [OpenApiExample("Example", value, request_only=True)]


@extend_schema_serializer(examples=example({"name": "Large", "block": BLOCK_EXAMPLE}))
class PumpSerializer(WorkspaceSerializer):
    block = json_field(
        PumpSpec, source="spec", help_text="The pump's entry under `pumps` in an audit file, tests included."
    )
    source = serializers.ChoiceField(list(SOURCE_LABELS), read_only=True)  # type: ignore[assignment]
    is_estimate = serializers.BooleanField(read_only=True)

    class Meta:
        model = Pump
        fields = [
            "name",
            "block",
            "source",
            "is_estimate",
            "best_flow_m3h",
            "best_head_m",
            "best_efficiency_pct",
            "test_points",
        ]

    def save(self, **values: Any) -> Pump:
        try:
            return super().save(**values)
        except InputError as error:
            if error.problems[0].code == "unique":
                raise
            with within("block"):
                raise


class VersionedSerializer(StrictSerializer):
    version = serializers.IntegerField(min_value=1, max_value=2**31 - 2, help_text="The pump's version as it was read.")


@extend_schema_serializer(examples=example({"version": 1, "tests": [SERIES_EXAMPLE]}))
class PumpTestsSerializer(VersionedSerializer):
    tests = serializers.ListField(child=json_field(ReadingsSpec), source="test_series", max_length=MAX_TEST_SERIES)


@extend_schema_serializer(examples=example({"version": 1, "speed_model": AUTO}))
class AdoptionSerializer(VersionedSerializer):
    speed_model = serializers.ChoiceField([AUTO, *SPEED_MODELS], help_text="A model takes its fitted parameters.")


@extend_schema_serializer(examples=example({"name": "Large, worn"}))
class PumpCopySerializer(StrictSerializer):
    name = serializers.CharField(max_length=MAX_NAME_LENGTH, required=False, help_text="If taken, it gets a number.")


@extend_schema_serializer(examples=example({"pumps": {"Large": BLOCK_EXAMPLE}}))
class PumpBlocksSerializer(StrictSerializer):
    pumps = serializers.DictField(child=json_field(PumpSpec), help_text="As in an audit file.")


@extend_schema_serializer(examples=example({"key": "hpdm-600-615", "best_efficiency_pct": 85}))
class FromLibrarySerializer(PumpCopySerializer):
    key = serializers.ChoiceField(list(library()))
    best_efficiency_pct = serializers.FloatField(required=False, help_text="Where the entry `needs_figures`.")
    rated_speed_rpm = serializers.FloatField(required=False, min_value=1, max_value=1e5)
    best_flow_m3h = serializers.FloatField(required=False, help_text="If absent, found from the rated speed.")


class LibraryPumpSerializer(serializers.Serializer):
    key = serializers.CharField()
    name = serializers.SerializerMethodField()
    credit = serializers.SerializerMethodField()
    needs_figures = serializers.BooleanField(help_text="Whether the source omits its efficiency.")
    flow_range_m3h = serializers.ListField(child=serializers.FloatField(), source="flow_range")
    head_range_m = serializers.ListField(child=serializers.FloatField(), source="head_range")

    def get_name(self, entry: LibraryPump) -> str:
        return current_locale().gettext(entry.name)

    def get_credit(self, entry: LibraryPump) -> str:
        return current_locale().gettext(entry.credit)


class LiquidQuerySerializer(serializers.Serializer):
    density_kg_m3 = serializers.FloatField(required=False)
    water_temperature_c = serializers.FloatField(required=False)
    viscosity_cst = serializers.FloatField(required=False)


class DutyQuerySerializer(serializers.Serializer):
    flow_m3h = serializers.FloatField(required=False, help_text="A duty's flow; give its head too.")
    head_m = serializers.FloatField(required=False, help_text="A duty's head; give its flow too.")
