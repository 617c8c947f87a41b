"""A survey's photos over REST."""

import base64
from typing import Any

import django_filters
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.parsers import BoundedJSONParser
from accounts.api.serializers import StrictSerializer, WorkspaceRelatedField, WorkspaceSerializer
from accounts.api.views import WorkspaceViewSet
from intake.document.base import MAX_NAME_LENGTH, require_known
from stations.api.station import EXAMPLE_ID
from stations.models import Survey, SurveyPhoto
from stations.surveys.pictures import check_photo_size
from stations.views.surveys import photo_response

ONE_PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=="
_EXAMPLE = {"survey": EXAMPLE_ID, "name": "plate.png", "file": ONE_PIXEL}


class SurveyPhotoSerializer(WorkspaceSerializer):
    class Meta:
        model = SurveyPhoto
        fields = ["survey", "unit", "name", "size", "sha256"]


@extend_schema_field(OpenApiTypes.BINARY)
class PictureField(serializers.Field):
    def to_internal_value(self, data: Any) -> bytes:
        if isinstance(data, UploadedFile):
            check_photo_size(data.size or 0)
            return data.read()
        try:
            return base64.b64decode(data, validate=True)
        except (TypeError, ValueError):
            raise serializers.ValidationError(_("Send a file, or its content in Base64.")) from None


class NewSurveyPhotoSerializer(StrictSerializer):
    survey = WorkspaceRelatedField(queryset=Survey.objects.all())
    unit = serializers.CharField(default="", allow_blank=True, max_length=16, help_text="The `id` of a sheet's unit.")
    name = serializers.CharField(default="", allow_blank=True, max_length=MAX_NAME_LENGTH)
    file = PictureField(help_text="A JPEG, PNG or WebP picture: a file of a form, or Base64 in JSON.")


class SurveyPhotoFilter(django_filters.FilterSet):
    survey = django_filters.UUIDFilter("survey", label="Photos of this survey.")


class SurveyPhotoViewSet(WorkspaceViewSet, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin):
    """Photos of site surveys. Each is redrawn as a JPEG, and never changes."""

    queryset = SurveyPhoto.objects.all()
    serializer_class = SurveyPhotoSerializer
    parser_classes = [BoundedJSONParser, MultiPartParser]
    filterset_class = SurveyPhotoFilter
    search_fields = ["name"]

    @extend_schema(
        request=NewSurveyPhotoSerializer,
        responses={201: SurveyPhotoSerializer},
        examples=[OpenApiExample("One pixel", _EXAMPLE, request_only=True)],
    )
    def create(self, request: Request) -> Response:
        """The same picture sent again gives the same photo."""
        sent = NewSurveyPhotoSerializer(data=request.data, context=self.get_serializer_context())
        sent.is_valid(raise_exception=True)
        survey, unit, name, content = (sent.validated_data[key] for key in ("survey", "unit", "name", "file"))
        if unit:
            require_known("unit", unit, [each["id"] for each in survey.units])
        photo = survey.add_photo(name or getattr(request.FILES.get("file"), "name", ""), content, unit)
        return Response(self.get_serializer(photo).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    @action(detail=True)
    def content(self, request: Request, pk: Any) -> HttpResponse:
        """The picture."""
        return photo_response(self.get_object())
