import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

# The marks that turn the direction of writing would show another extension than the file has.
_UNSAFE_IN_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069/\\:*?"<>|]')


def attachment(content: bytes, file_name: str, content_type: str) -> HttpResponse:
    """A download. The name may be any text of the user's."""
    disposition = content_disposition_header(True, _UNSAFE_IN_FILE_NAMES.sub("_", file_name))
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
