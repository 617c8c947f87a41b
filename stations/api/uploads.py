"""Uploaded files over REST."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.serializers import StrictSerializer, WorkspaceSerializer
from accounts.api.views import WorkspaceViewSet
from intake.tables.limits import check_bytes
from intake.tables.table import open_tables
from intake.tables.timed_table import series_names
from stations.models import Upload
from stations.views.uploads import download_response

SAMPLE_ROWS = 10


class UploadSerializer(WorkspaceSerializer):
    sha256 = serializers.CharField(source="digest", read_only=True)

    class Meta:
        model = Upload
        fields = ["name", "size", "sha256"]


@extend_schema_field(OpenApiTypes.BINARY)
class ContentField(serializers.FileField):
    pass


class NewUploadSerializer(StrictSerializer):
    file = ContentField(help_text="A table or an EPANET file. Name it in a block's `file` by the answer's `name`.")


class SheetSerializer(serializers.Serializer):
    sheet = serializers.CharField(allow_blank=True)
    columns = serializers.ListField(child=serializers.CharField())
    rows = serializers.ListField(child=serializers.ListField(child=serializers.CharField(allow_blank=True)))
    series = serializers.ListField(
        child=serializers.CharField(),
        help_text="What a demand, a log or prices can read: the columns of readings, or the tags of a list.",
    )


class SheetsSerializer(serializers.Serializer):
    sheets = SheetSerializer(many=True)


class UploadViewSet(WorkspaceViewSet, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin):
    """Files as they were sent. They never change, and one that is in use cannot be deleted."""

    queryset = Upload.objects.all()
    serializer_class = UploadSerializer
    parser_classes = [MultiPartParser]
    filterset_fields = ["name", "sha256"]
    search_fields = ["name"]
    ordering_fields = ["name", "size", "created_at"]

    @extend_schema(request=NewUploadSerializer, responses={201: UploadSerializer})
    def create(self, request: Request) -> Response:
        """The same file sent again gives the same upload. Another file with a name in use gets a longer name."""
        sent = NewUploadSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        file = sent.validated_data["file"]
        check_bytes(file.size)
        upload = Upload.store(self.workspace, file.name, file.read())
        return Response(self.get_serializer(upload).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def content(self, request: Request, pk: Any) -> HttpResponse:
        """The original file."""
        return download_response(self.get_object())

    @extend_schema(responses=SheetsSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: Any) -> Response:
        """Each sheet's columns, under the names that blocks use, and its first rows."""
        tables = open_tables(self.get_object().read())
        sheets = [
            {"sheet": name, "columns": each.names, "rows": each.head(SAMPLE_ROWS), "series": series_names(each)}
            for name, each in tables.items()
        ]
        return Response({"sheets": sheets})
