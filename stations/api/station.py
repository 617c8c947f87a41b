"""Stations over REST."""

from typing import Any

import django_filters
from drf_spectacular.utils import OpenApiExample, extend_schema_field, extend_schema_serializer
from rest_framework import serializers

from accounts.api.serializers import WorkspaceSerializer, json_field
from accounts.api.views import WorkspaceModelViewSet
from intake.document.fluid import FluidSpec
from intake.document.station import StationSpec
from modeling.messages import within
from stations.models import Station
from stations.models.station import pump_with_id

EXAMPLE_ID = "3fa85f64-5717-4562-b3fc-2c963f66afa6"
_EXAMPLE = {
    "name": "Riverside booster",
    "block": {
        "system": {"static_head_m": 32, "point": {"flow_m3h": 900, "head_m": 50}},
        "units": [{"name": "P1", "pump": EXAMPLE_ID, "motor": {"efficiency_pct": 95}}],
    },
}


@extend_schema_field(StationSpec)  # type: ignore[arg-type]
class StationBlockField(serializers.JSONField):
    def get_attribute(self, station: Station) -> dict[str, Any]:
        block = station.stored_block()
        return block | {"units": [unit | {"pump": str(unit["pump"].pk)} for unit in block["units"]]}


@extend_schema_serializer(examples=[OpenApiExample("One unit", _EXAMPLE, request_only=True)])
class StationSerializer(WorkspaceSerializer):
    fluid = json_field(FluidSpec, required=False)
    block = StationBlockField(
        help_text="The audit file's `station` block, with the id of a stored pump as each `pump`."
    )

    class Meta:
        model = Station
        fields = ["name", "description", "fluid", "block"]

    def validate_block(self, data: Any) -> dict[str, Any]:
        with within("block"):
            block = StationSpec.parse(data).as_data()
            for position, unit in enumerate(block["units"]):
                with within("units", position, "pump"):
                    unit["pump"] = pump_with_id(self.workspace, unit["pump"])
        return block

    def create(self, values: dict[str, Any]) -> Station:
        return self.update(Station(), values)

    def update(self, station: Station, values: dict[str, Any]) -> Station:
        block = values.pop("block", None) or station.stored_block()
        for name, value in values.items():
            setattr(station, name, value)
        station.store(block)
        return station


class StationFilter(django_filters.FilterSet):
    pump = django_filters.UUIDFilter("units__pump", distinct=True, label="Stations that use this pump.")


class StationViewSet(WorkspaceModelViewSet):
    """Stations with their units. One that an audit uses cannot be deleted."""

    queryset = Station.objects.prefetch_related("units")
    serializer_class = StationSerializer
    filterset_class = StationFilter
    search_fields = ["name"]
    ordering_fields = ["name", "created_at", "updated_at"]
