"""Stored audits over REST."""

from typing import Any

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.views import WorkspaceModelViewSet
from audits.api.audit_serializers import AuditSerializer, NetworkImportSerializer, RetrofitChoiceSerializer
from audits.api.run_serializers import EXAMPLE_DOCUMENT, RunSerializer
from audits.api.runs import AuditFileParser
from audits.importing import import_audit, import_network
from audits.models import Audit, Run
from audits.running import run_audit, search_retrofits
from audits.scenarios import adopt_option
from intake.document import AuditDocument


class AuditFilter(django_filters.FilterSet):
    station = django_filters.UUIDFilter()
    demand = django_filters.UUIDFilter()
    log = django_filters.UUIDFilter()
    tariff = django_filters.UUIDFilter()


class AuditViewSet(WorkspaceModelViewSet):
    """A station with a demand profile or a log, a tariff and scenarios. Deleting an audit keeps its runs."""

    queryset = Audit.objects.with_parts()
    serializer_class = AuditSerializer
    filterset_class = AuditFilter
    search_fields = ["name"]
    ordering_fields = ["name", "created_at", "updated_at"]

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def runs(self, request: Request, pk: str) -> Response:
        """Queue a run of the audit's scenarios, on its inputs as they are now."""
        return self._accepted(run_audit(self.get_object()))

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"], url_path="retrofit-searches")
    def retrofit_searches(self, request: Request, pk: str) -> Response:
        """Queue a run that also searches the measures priced under `retrofit`. Its result has the `retrofits`."""
        return self._accepted(search_retrofits(self.get_object()))

    @extend_schema(request=RetrofitChoiceSerializer)
    @action(detail=True, methods=["post"], url_path="adopt-option")
    def adopt_option(self, request: Request, pk: str) -> Response:
        """Add an option of a retrofit search to the audit's scenarios."""
        audit = self.get_object()
        choice = RetrofitChoiceSerializer(data=request.data, context=self.get_serializer_context())
        choice.is_valid(raise_exception=True)
        run = choice.validated_data["run"]
        if run.audit_id != audit.pk:
            raise ValidationError({"run": [_("This is not a run of this audit.")]})
        adopt_option(audit, run.parsed_result, choice.validated_data["rank"])
        return Response(self.get_serializer(audit).data)

    @extend_schema(request=None, responses={201: AuditSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """A new audit with the same inputs."""
        return self._created(self.get_object().copy())

    @extend_schema(responses=AuditDocument)
    @action(detail=True, url_path="audit-file")
    def audit_file(self, request: Request, pk: str) -> Response:
        """The audit as one document. Each `file` in it is the name of an upload."""
        return Response(self.get_object().document())

    @extend_schema(
        request={"application/json": AuditDocument},
        responses={201: AuditSerializer},
        examples=[OpenApiExample("One pump", EXAMPLE_DOCUMENT, request_only=True)],
    )
    @action(detail=False, methods=["post"], url_path="import", url_name="import", parser_classes=[AuditFileParser])
    def import_file(self, request: Request) -> Response:
        """Store an audit document, JSON or YAML, as pumps, a station, a demand or log, a tariff and an audit."""
        return self._created(import_audit(self.workspace, request.data, {}))

    @extend_schema(request=NetworkImportSerializer, responses={201: AuditSerializer})
    @action(detail=False, methods=["post"], url_path="import-epanet", url_name="import-epanet")
    def import_epanet(self, request: Request) -> Response:
        """Store an uploaded EPANET network, in which one station fills one tank, as an audit with all its parts.

        The audit's `description` says what it rests on. Another kind of network gets the code `not_one_station`.
        """
        sent = NetworkImportSerializer(data=request.data, context=self.get_serializer_context())
        sent.is_valid(raise_exception=True)
        upload, currency = sent.validated_data["upload"], sent.validated_data.get("currency", "")
        return self._created(import_network(self.workspace, upload.read(), upload.stem, currency))

    def _created(self, audit: Audit) -> Response:
        return Response(self.get_serializer(audit).data, status.HTTP_201_CREATED)

    def _accepted(self, run: Run) -> Response:
        data: Any = RunSerializer(run, context=self.get_serializer_context()).data
        return Response(data, status.HTTP_202_ACCEPTED, headers={"Location": str(data["url"])})
