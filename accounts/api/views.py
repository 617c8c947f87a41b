"""The base of the API's views."""

from functools import partial
from typing import Any, cast

from django.db import transaction
from rest_framework import mixins, viewsets
from rest_framework.request import Request

from accounts.access import WorkspaceRequest
from accounts.api import idempotency
from accounts.models import Role, Workspace


class WorkspaceViewSet(viewsets.GenericViewSet):
    """Restricts `queryset` to the caller's workspace. It has no routes until mixins or actions add them."""

    read_role = Role.VIEWER
    change_role = Role.ENGINEER
    ordering_fields: Any = ["created_at", "updated_at"]
    lookup_value_regex = "[0-9a-f-]{36}"
    metadata_class = None
    # Keys of an answer that hold secrets, and so are left out of the copy that is kept for repeats.
    shown_once: tuple[str, ...] = ()

    @property
    def workspace(self) -> Workspace:
        return cast(WorkspaceRequest, self.request).workspace

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows.none()
        rows = rows.of(self.workspace)
        return rows if rows.ordered else rows.order_by("-created_at")

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.headers.get(idempotency.HEADER) and (handler := getattr(self, "post", None)):
            self.post = partial(idempotency.answer_once, handler)

    @transaction.atomic
    def perform_create(self, serializer: Any) -> None:
        serializer.save(workspace=self.workspace)

    @transaction.atomic
    def perform_update(self, serializer: Any) -> None:
        serializer.save()


class WorkspaceModelViewSet(
    WorkspaceViewSet,
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
):
    pass
