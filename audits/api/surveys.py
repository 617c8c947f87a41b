"""A first assessment over REST: send the readings, and get at once what each unit wastes."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.downloads import attachment
from accounts.api.views import WorkspaceViewSet
from accounts.models import Role
from audits.api.run_serializers import ReaderSerializer, asked_locale
from audits.api.runs import PDF, AuditFileParser
from intake.document.survey import SurveyDocument, parse_survey
from reporting.survey_report import build_survey_report
from stations.models import Upload
from study.result.surveys import SurveyResult
from study.survey.assessment import assess_survey

_EXAMPLE = {
    "pumps": {"main": {"type": "sewage", "rated_speed_rpm": 1450, "nameplate": {"flow_m3h": 300, "head_m": 15}}},
    "station": {
        "units": [
            {
                "name": "P1",
                "pump": "main",
                "motor": {"rated_power_kw": 22, "efficiency_pct": 91.5, "voltage_v": 400, "current_a": 41},
                "tests": {"flow_m3h": [270], "head_m": [14.2], "voltage_v": [398], "current_a": [33]},
                "running_hours": 4000,
            }
        ]
    },
    "tariff": {"currency": "EUR", "price_per_kwh": 0.15},
}
_REQUEST = {"application/json": SurveyDocument}
_EXAMPLES = [OpenApiExample("One reading", _EXAMPLE, request_only=True)]


class SurveyViewSet(WorkspaceViewSet):
    change_role = Role.VIEWER
    parser_classes = [AuditFileParser]

    @extend_schema(request=_REQUEST, responses={200: SurveyResult}, examples=_EXAMPLES)
    def create(self, request: Request) -> Response:
        """Assess the units of an audit document, JSON or YAML, by their `tests` and `running_hours`.

        It needs no demand, system curve or scenario, and nothing is stored.
        """
        return Response(self._assessed(parse_survey(request.data)).model_dump(mode="json"))

    @extend_schema(
        request=_REQUEST, parameters=[ReaderSerializer], responses={(200, PDF): OpenApiTypes.BINARY}, examples=_EXAMPLES
    )
    @action(detail=False, methods=["post"])
    def pdf(self, request: Request) -> HttpResponse:
        """The same as a report."""
        document = parse_survey(request.data)
        return survey_pdf(request, document, self._assessed(document))

    def _assessed(self, document: SurveyDocument) -> SurveyResult:
        return assess_survey(document, lambda name: Upload.named(self.workspace, name).read())


def survey_pdf(request: Request, document: SurveyDocument, result: SurveyResult) -> HttpResponse:
    from reporting.pdf.document import report_pdf  # Loaded on first use, so that the server starts sooner.

    locale = asked_locale(request, document.report)
    report = build_survey_report(document, result, locale)
    pdf = report_pdf(report, locale, document.report.auditor, result.version, result.fingerprint)
    return attachment(pdf, f"{document.name}.pdf", PDF)
