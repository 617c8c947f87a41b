"""The portfolio over REST: stations ranked, and audited again in one call."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_field, extend_schema_serializer
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.schema import ErrorSerializer
from accounts.api.serializers import StrictSerializer, WorkspaceRelatedField
from accounts.api.views import WorkspaceViewSet
from accounts.refusals import problem_entries
from audits.api.run_serializers import RunSerializer
from audits.figures import KeyFigures
from audits.jobs.queue import places
from audits.portfolio import (
    DEFAULT_RANKING,
    MAX_STATIONS_AT_ONCE,
    RANKINGS,
    Reaudit,
    mark_out_of_date,
    ranked_stations,
    reaudit,
)
from stations.api.station import EXAMPLE_ID
from stations.models import Station


@extend_schema_field(KeyFigures)  # type: ignore[arg-type]
class KeyFiguresField(serializers.Field):
    def to_representation(self, figures: KeyFigures) -> dict[str, Any]:
        return figures.model_dump(mode="json")


class PortfolioEntrySerializer(serializers.Serializer):
    rank = serializers.IntegerField(allow_null=True, help_text="Null for a station with no result.")
    station = serializers.UUIDField()
    name = serializers.CharField()
    audit = serializers.UUIDField(allow_null=True)
    run = serializers.UUIDField(allow_null=True, help_text="The station's latest run that is done.")
    computed_at = serializers.DateTimeField(allow_null=True)
    is_out_of_date = serializers.BooleanField(help_text="Whether an input has changed since.")
    figures = KeyFiguresField(allow_null=True)


class RankingSerializer(serializers.Serializer):
    by = serializers.ChoiceField(
        list(RANKINGS), default=DEFAULT_RANKING, help_text="Yearly saving in kWh, or kWh/m³ per 100 m of head."
    )


class IdListField(serializers.ListField):
    def run_child_validation(self, ids: Any) -> Any:
        # The length is otherwise checked only after every id has been looked up.
        self.run_validators(ids)
        return super().run_child_validation(ids)


@extend_schema_serializer(examples=[OpenApiExample("Some stations", {"stations": [EXAMPLE_ID]}, request_only=True)])
class ChosenStationsSerializer(StrictSerializer):
    stations = IdListField(
        child=WorkspaceRelatedField(queryset=Station.objects.all()),
        required=False,
        max_length=MAX_STATIONS_AT_ONCE,
        help_text="If absent, every station that has an audit.",
    )


class ReauditSerializer(serializers.Serializer):
    station = serializers.UUIDField(source="station.pk")
    run = RunSerializer(allow_null=True)
    errors = serializers.SerializerMethodField(help_text="Why the station has no new run.")  # type: ignore[assignment]

    @extend_schema_field(ErrorSerializer(many=True))
    def get_errors(self, outcome: Reaudit) -> list[dict[str, Any]]:
        return problem_entries(outcome.problems)


class ReauditsSerializer(serializers.Serializer):
    results = ReauditSerializer(many=True)


class PortfolioViewSet(WorkspaceViewSet):
    queryset = Station.objects.all()
    serializer_class = PortfolioEntrySerializer
    filter_backends = []

    @extend_schema(parameters=[RankingSerializer])
    def list(self, request: Request) -> Response:
        """Every station by its latest result, the highest first."""
        ranking = RankingSerializer(data=request.query_params)
        ranking.is_valid(raise_exception=True)
        entries: Any = self.paginate_queryset(ranked_stations(self.workspace, ranking.validated_data["by"]))
        mark_out_of_date(self.workspace, entries)
        return self.get_paginated_response(self.get_serializer(entries, many=True).data)

    @extend_schema(request=ChosenStationsSerializer, responses={202: ReauditsSerializer})
    @action(detail=False, methods=["post"])
    def runs(self, request: Request) -> Response:
        """Repeat each station's latest run on its inputs as they are now. One station's fault stops no other."""
        context = self.get_serializer_context()
        chosen = ChosenStationsSerializer(data=request.data, context=context)
        chosen.is_valid(raise_exception=True)
        outcomes = reaudit(self.workspace, chosen.validated_data.get("stations"))
        context = {**context, "places": places(each.run for each in outcomes if each.run)}
        return Response(ReauditsSerializer({"results": outcomes}, context=context).data, status.HTTP_202_ACCEPTED)
