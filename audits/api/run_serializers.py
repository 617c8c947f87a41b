"""A run as the API shows it."""

from typing import Any, Literal

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.reverse import reverse

from accounts.api.schema import ErrorSerializer
from accounts.api.serializers import json_field
from accounts.context import current_locale
from accounts.refusals import problem_entries
from audits.jobs.queue import places
from audits.models import Run
from intake.document.scenarios import ReportSpec
from languages.catalogs import LANGUAGES
from languages.locale import UNIT_SYSTEMS, Locale
from study.result import AuditResult

EXAMPLE_DOCUMENT = {
    "format": "pumpaudit/1",
    "name": "Example booster",
    "pumps": {
        "large": {
            "rated_speed_rpm": 1450,
            "curve": {
                "flow_m3h": [0, 400, 800, 1200],
                "head_m": [70, 66.5, 56, 38.5],
                "efficiency_pct": [0, 62, 83, 62],
            },
        }
    },
    "station": {
        "system": {"static_head_m": 32, "point": {"flow_m3h": 900, "head_m": 50}},
        "units": [{"name": "P1", "pump": "large", "motor": {"efficiency_pct": 95}, "drive": {"efficiency_pct": 97}}],
    },
    "demand": {"regimes": {"flow_m3h": [500, 850], "hours": [5000, 3760]}},
    "tariff": {"currency": "EUR", "price_per_kwh": 0.12},
    "scenarios": [
        {"name": "today", "control": "throttle"},
        {"name": "a drive", "control": "speed", "drives": ["P1"], "investment": 18000},
    ],
}


class RunSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api:run-detail")
    audit_file_url = serializers.HyperlinkedIdentityField("api:run-audit-file")
    pdf_url = serializers.SerializerMethodField(help_text="Null until the run is done.")
    xlsx_url = serializers.SerializerMethodField(help_text="Null until the run is done.")
    errors = serializers.SerializerMethodField(help_text="Why it failed.")  # type: ignore[assignment]
    queue = serializers.SerializerMethodField(help_text="Searches and long audits go to the slow one.")
    place = serializers.SerializerMethodField(help_text="In its queue: 1 starts next. Null unless it is queued.")

    class Meta:
        model = Run
        fields = read_only_fields = [
            *["id", "url", "name", "kind", "audit", "status", "progress", "errors", "attempts", "queue", "place"],
            *["created_at", "started_at", "finished_at", "pdf_url", "xlsx_url", "audit_file_url"],
        ]

    def get_queue(self, run: Run) -> Literal["quick", "slow"]:
        return "slow" if run.queue == Run.Queue.SLOW else "quick"

    def get_place(self, run: Run) -> int | None:
        if "places" not in self.context:
            listed: Any = self.parent.instance if isinstance(self.parent, serializers.ListSerializer) else [run]
            self.context["places"] = places(listed)  # type: ignore[index]
        return self.context["places"].get(run.pk)

    def get_pdf_url(self, run: Run) -> str | None:
        return self._report_url(run, "api:run-pdf")

    def get_xlsx_url(self, run: Run) -> str | None:
        return self._report_url(run, "api:run-xlsx")

    @extend_schema_field(ErrorSerializer(many=True))
    def get_errors(self, run: Run) -> list[dict[str, Any]]:
        return problem_entries(run.problems)

    def _report_url(self, run: Run, route: str) -> str | None:
        return reverse(route, [run.pk], request=self.context["request"]) if run.status == Run.Status.DONE else None


class RunDetailSerializer(RunSerializer):
    result = json_field(AuditResult, read_only=True, allow_null=True)

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "result"]


class ReaderSerializer(serializers.Serializer):
    language = serializers.ChoiceField(list(LANGUAGES), required=False, help_text="By default, the user's.")
    units = serializers.ChoiceField(
        list(UNIT_SYSTEMS), required=False, help_text="By default, the document's `report.units`, or else the user's."
    )


def asked_locale(request: Request, report: ReportSpec) -> Locale:
    """The language and units of a report, with the defaults that `ReaderSerializer` names."""
    asked, usual = ReaderSerializer(data=request.query_params), current_locale()
    asked.is_valid(raise_exception=True)
    units = asked.validated_data.get("units") or report.units or usual.units
    return Locale(asked.validated_data.get("language") or usual.language, units)
