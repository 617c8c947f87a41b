"""Runs: send an audit document, follow it, and fetch its result and reports."""

import json
from datetime import UTC, datetime
from typing import Any

import django_filters
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.fields import DateTimeField
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.downloads import attachment
from accounts.api.errors import Conflict
from accounts.api.parsers import checked_body
from accounts.api.views import WorkspaceViewSet
from accounts.context import current_locale
from audits.api.run_serializers import (
    EXAMPLE_DOCUMENT,
    ReaderSerializer,
    RunDetailSerializer,
    RunSerializer,
    asked_locale,
)
from audits.jobs.submission import cancel_run, start_run
from audits.models import Run
from intake.document import AuditDocument
from intake.document.syntax import read_data
from languages.locale import Locale
from modeling.messages import InputError, message
from reporting.schedule_csv import render_schedule

PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV = "text/csv"
BYTES = "application/octet-stream"


class AuditFileParser(BaseParser):
    """JSON or YAML, told apart by the content as on the command line, whatever the header says."""

    media_type = "*/*"

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        return checked_body(read_data(stream.read()))


class RunFilter(django_filters.FilterSet):
    audit = django_filters.UUIDFilter()
    created_after = django_filters.IsoDateTimeFilter(method="_created_after")

    class Meta:
        model = Run
        fields = ["status", "kind"]

    def _created_after(self, runs: Any, name: str, moment: datetime) -> Any:
        # In UTC, since PostgreSQL refuses offsets over 16 hours. DRF's field also refuses what UTC cannot hold.
        return runs.filter(created_at__gte=DateTimeField(default_timezone=UTC).enforce_timezone(moment))


@extend_schema_view(
    list=extend_schema(description="The workspace's runs, newest first, without their results."),
    retrieve=extend_schema(description="A run, with its result once it is done."),
    destroy=extend_schema(description="Delete a run and its report. One that is computing stops."),
)
class RunViewSet(WorkspaceViewSet, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin):
    queryset = Run.objects.defer("document", "result")
    parser_classes = [AuditFileParser]
    filterset_class = RunFilter
    search_fields = ["name"]
    ordering_fields = ["created_at", "finished_at", "name"]

    def get_serializer_class(self) -> type[RunSerializer]:
        return RunDetailSerializer if self.action == "retrieve" else RunSerializer

    @extend_schema(
        request={"application/json": AuditDocument},
        responses={202: RunSerializer},
        examples=[OpenApiExample("One pump", EXAMPLE_DOCUMENT, request_only=True)],
    )
    def create(self, request: Request) -> Response:
        """Queue an audit document, JSON or YAML. One with a `retrofit` block is a retrofit search.

        A `file` in it is the name of one of the workspace's uploads.
        """
        data = self.get_serializer(start_run(self.workspace, request.data)).data
        return Response(data, status.HTTP_202_ACCEPTED, headers={"Location": str(data["url"])})

    @action(detail=True, url_path="status", url_name="status")
    def progress(self, request: Request, pk: str) -> Response:
        """The run without its result, for polling."""
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a queued or running run. A finished one stays as it is."""
        run = self.get_object()
        cancel_run(run)
        return Response(self.get_serializer(run).data)

    @extend_schema(parameters=[ReaderSerializer], responses={(200, PDF): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The report."""
        from reporting.pdf import render_pdf  # Loaded on first use, so that the server starts sooner.

        run = self._done_run()
        return attachment(render_pdf(run.parsed_document, run.parsed_result, self._locale(run)), f"{run}.pdf", PDF)

    @extend_schema(parameters=[ReaderSerializer], responses={(200, XLSX): OpenApiTypes.BINARY})
    @action(detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        """All of the report's tables."""
        from reporting.xlsx import render_xlsx

        run = self._done_run()
        return attachment(render_xlsx(run.parsed_document, run.parsed_result, self._locale(run)), f"{run}.xlsx", XLSX)

    @extend_schema(responses={(200, CSV): OpenApiTypes.BINARY})
    @action(detail=True)
    def schedule(self, request: Request, pk: str) -> HttpResponse:
        """When each unit runs, and how fast, in every scenario that controls a tank or a well. In SI units."""
        run = self._done_run()
        try:
            content = render_schedule(run.parsed_result)
        except InputError as error:
            raise Conflict(current_locale().render(error.problems[0].message), "no_schedule") from None
        return attachment(content, f"{run}.csv", f"{CSV}; charset=utf-8")

    @extend_schema(responses=AuditDocument)
    @action(detail=True, url_path="audit-file")
    def audit_file(self, request: Request, pk: str) -> HttpResponse:
        """The document that the run computed. With its files beside it, `pumpaudit run` gives the same result."""
        run = self.get_object()
        text = json.dumps(run.document, ensure_ascii=False, indent=2)
        return attachment(text.encode(), f"{run}.json", "application/json")

    @extend_schema(
        parameters=[OpenApiParameter("name", required=True, description="As the document's `file` gives it.")],
        responses={(200, BYTES): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """A file that the run read, even if the upload has been deleted since."""
        run, name = self.get_object(), request.query_params.get("name", "")
        if name not in (names := list(run.snapshots.values_list("name", flat=True))):
            raise InputError("name", message("The run read no file of this name."), "unknown_file", names)
        return attachment(run.read_file(name), name, BYTES)

    def _done_run(self) -> Run:
        run = self.get_object()
        if run.status != Run.Status.DONE:
            raise Conflict(_("There is no report until the run is done."), "not_done")
        return run

    def _locale(self, run: Run) -> Locale:
        return asked_locale(self.request, run.parsed_document.report)
