"""The pages of uploaded files."""

from uuid import UUID

from django.http import HttpResponse
from django.urls import reverse

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.api.downloads import attachment
from accounts.models import Role
from accounts.pages import confirm_delete
from stations.models import Upload


def download_response(upload: Upload) -> HttpResponse:
    return attachment(upload.read(), upload.name, "application/octet-stream")


@requires(Role.VIEWER)
def upload_download(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return download_response(get_or_404(request, Upload, pk))


@requires(Role.ENGINEER)
def upload_delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    files = reverse("stations:data", query={"show": "files"})
    return confirm_delete(request, get_or_404(request, Upload, pk), done_url=files, cancel_url=files)
