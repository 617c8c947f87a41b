"""Stored site surveys over REST."""

from typing import Any

import django_filters
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_serializer
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.serializers import WorkspaceSerializer, json_field
from accounts.api.views import WorkspaceModelViewSet
from audits.api.audit_serializers import AuditSerializer
from audits.api.run_serializers import ReaderSerializer
from audits.api.runs import PDF
from audits.api.surveys import survey_pdf
from audits.from_survey import audit_from_survey
from intake.document.survey import SurveyDocument
from modeling.messages import within
from stations.models import Survey
from stations.models.station import pump_with_id
from stations.surveys.assessing import assess_units, assess_whole, survey_data
from stations.surveys.sheet import SurveySheet
from study.result.surveys import SurveyResult

EXAMPLE_SHEET = {
    "price_per_kwh": 0.15,
    "currency": "EUR",
    "units": [
        {
            "name": "P1",
            "read_in": {"pressure": "bar"},
            "type": "sewage",
            "rated_flow": 300,
            "rated_head": 15,
            "rated_speed_rpm": 1450,
            "motor_power": 22,
            "motor_efficiency_pct": 91.5,
            "motor_voltage_v": 400,
            "motor_current_a": 41,
            "running_hours": 4000,
            "readings": [{"inlet_pressure": 0.1, "outlet_pressure": 1.5, "flow": 270, "current_a": 33}],
        }
    ],
}
_EXAMPLE = {"name": "Lift station", "date": "2025-03-14", "sheet": EXAMPLE_SHEET}


@extend_schema_serializer(examples=[OpenApiExample("One reading", _EXAMPLE, request_only=True)])
class SiteSurveySerializer(WorkspaceSerializer):
    sheet = json_field(SurveySheet, required=False, help_text="With no units, a new survey takes those of its station.")

    class Meta:
        model = Survey
        fields = ["name", "date", "notes", "station", "sheet"]

    def validate_sheet(self, data: Any) -> dict[str, Any]:
        # A pump that was deleted after it was chosen must not keep the survey from being saved.
        known = {unit.get("pump") for unit in self.instance.units} if isinstance(self.instance, Survey) else set()
        with within("sheet"):
            sheet = SurveySheet.parse(data).as_data()
            for position, unit in enumerate(sheet.get("units", [])):
                if "pump" in unit and unit["pump"] not in known:
                    with within("units", position, "pump"):
                        pump_with_id(self.workspace, unit["pump"])
        return sheet


class SiteSurveyFilter(django_filters.FilterSet):
    station = django_filters.UUIDFilter("station", label="Surveys of this station.")


class SiteSurveyViewSet(WorkspaceModelViewSet):
    """Visits to stations. Any number is stored; one that cannot be true is queried in the assessment."""

    queryset = Survey.objects.all()
    serializer_class = SiteSurveySerializer
    filterset_class = SiteSurveyFilter
    search_fields = ["name"]
    ordering_fields = ["name", "date", "created_at", "updated_at"]

    @extend_schema(responses={200: SurveyResult})
    @action(detail=True)
    def assessment(self, request: Request, pk: Any) -> Response:
        """The first assessment of the units that have a pump and a reading."""
        survey = self.get_object()
        return Response(assess_whole(survey, assess_units(survey))[1].model_dump(mode="json"))

    @extend_schema(parameters=[ReaderSerializer], responses={(200, PDF): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, pk: Any) -> HttpResponse:
        """The same as a report."""
        survey = self.get_object()
        return survey_pdf(request, *assess_whole(survey, assess_units(survey)))

    @extend_schema(responses={200: SurveyDocument})
    @action(detail=True, url_path="audit-file")
    def audit_file(self, request: Request, pk: Any) -> Response:
        """Those units as an audit file, with their readings as `tests`."""
        survey = self.get_object()
        return Response(survey_data(survey, assess_units(survey)))

    @extend_schema(request=None, responses={201: AuditSerializer})
    @action(detail=True, methods=["post"])
    def audit(self, request: Request, pk: Any) -> Response:
        """Start a full audit. The nameplates make or update the station; the demand is left to give."""
        audit = audit_from_survey(self.get_object())
        return Response(AuditSerializer(audit, context=self.get_serializer_context()).data, status.HTTP_201_CREATED)
