"""An audit as the API shows and takes it."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema_field, extend_schema_serializer
from pydantic import RootModel, TypeAdapter
from rest_framework import serializers

from accounts.api.schema import ErrorSerializer
from accounts.api.serializers import StrictSerializer, WorkspaceRelatedField, WorkspaceSerializer, json_field
from accounts.refusals import problem_entries
from audits.models import Audit, Run
from audits.scenarios import scenarios_following
from intake.document import parse_document
from intake.document.bills import BillsSpec
from intake.document.classic import ClassicOverrides
from intake.document.retrofit import RetrofitSpec
from intake.document.scenarios import EconomicsSpec, ReportSpec, ScenarioSpec
from intake.document.uncertainty import UncertaintySpec
from stations.api.station import EXAMPLE_ID
from stations.models import Upload

_EXAMPLE = {
    "name": "Riverside booster, 2025",
    **dict.fromkeys(["station", "demand", "tariff"], EXAMPLE_ID),
    "scenarios": [
        {"name": "today", "control": "throttle"},
        {"name": "a drive", "control": "speed", "drives": ["P1"], "investment": 18000},
    ],
}


class Scenarios(RootModel[list[ScenarioSpec]]):
    """As in an audit file, with the id of a stored pump as each `pump`. The first is the baseline."""


class LatestRunSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api:run-detail")

    class Meta:
        model = Run
        fields = read_only_fields = ["id", "url", "kind", "status", "created_at"]


@extend_schema_serializer(examples=[OpenApiExample("Throttling against a drive", _EXAMPLE, request_only=True)])
class AuditSerializer(WorkspaceSerializer):
    scenarios = json_field(Scenarios, help_text="If absent, some that fit the station are proposed.", required=False)
    economics = json_field(EconomicsSpec, required=False)
    uncertainty = json_field(UncertaintySpec, required=False)
    classic = json_field(TypeAdapter(ClassicOverrides).json_schema(), required=False)
    bills = json_field(BillsSpec, allow_null=True, required=False)
    retrofit = json_field(RetrofitSpec, allow_null=True, required=False)
    report = json_field(ReportSpec, required=False)
    missing = serializers.SerializerMethodField(help_text="What has yet to be given before the audit can run.")
    latest_run = LatestRunSerializer(read_only=True, allow_null=True)
    is_out_of_date = serializers.SerializerMethodField(help_text="Whether an input has changed since the latest run.")

    class Meta:
        model = Audit
        fields = [
            *["name", "description", "station", "demand", "log", "tariff", "scenarios", "economics", "uncertainty"],
            *["classic", "bills", "retrofit", "report", "missing", "latest_run", "is_out_of_date"],
        ]

    @extend_schema_field(ErrorSerializer(many=True))
    def get_missing(self, audit: Audit) -> list[dict[str, Any]]:
        return problem_entries(audit.missing())

    def get_is_out_of_date(self, audit: Audit) -> bool:
        run = audit.latest_run
        return run is not None and audit.has_changed_since(run)

    def create(self, values: dict[str, Any]) -> Audit:
        return self.update(Audit(), values)

    def update(self, audit: Audit, values: dict[str, Any]) -> Audit:
        with scenarios_following(audit):
            for name, value in values.items():
                setattr(audit, name, value)
        audit.scenarios = values.get("scenarios", audit.scenarios)
        audit.save()
        if "scenarios" in values and not audit.missing():
            parse_document(audit.document())
        return audit


@extend_schema_serializer(examples=[OpenApiExample("The best", {"run": EXAMPLE_ID, "rank": 1}, request_only=True)])
class RetrofitChoiceSerializer(StrictSerializer):
    run = WorkspaceRelatedField(
        queryset=Run.objects.filter(status=Run.Status.DONE), help_text="A finished retrofit search of this audit."
    )
    rank = serializers.IntegerField(min_value=1, help_text="Of the option in its `retrofits`.")


@extend_schema_serializer(examples=[OpenApiExample("A network", {"upload": EXAMPLE_ID}, request_only=True)])
class NetworkImportSerializer(StrictSerializer):
    upload = WorkspaceRelatedField(queryset=Upload.objects.all())
    currency = serializers.CharField(required=False, allow_blank=True, help_text="Of the file's prices.")
