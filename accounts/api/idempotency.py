"""A POST that carries an `Idempotency-Key` is carried out once, however often it is sent."""

import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.errors import Conflict
from accounts.models import IdempotencyRecord
from accounts.unwritable import WritableJSONRenderer

HEADER = "Idempotency-Key"
MAX_KEY_LENGTH = 200
KEPT_FOR = timedelta(hours=24)


def answer_once(handler: Callable[..., Any], request: Any, *args: Any, **kwargs: Any) -> Any:
    key = request.headers[HEADER]
    if len(key) > MAX_KEY_LENGTH or not key.isprintable():
        raise ValidationError({HEADER: _("Use at most %(limit)d printable characters.") % {"limit": MAX_KEY_LENGTH}})
    request_digest = _digest(request)
    IdempotencyRecord.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    # The record and the work commit together: a twin request waits on the unique key, and a failure leaves neither.
    with transaction.atomic():
        record, is_new = IdempotencyRecord.objects.get_or_create(
            membership=request.membership, key=key, defaults={"request_digest": request_digest}
        )
        if not is_new:
            if record.request_digest != request_digest:
                raise Conflict({HEADER: _("This key was already used for a different request.")}, "key_reused")
            return Response(json.loads(record.body or "null"), record.status, headers={"Idempotent-Replay": "true"})
        response = handler(request, *args, **kwargs)
        if isinstance(response, Response) and response.status_code < 400:
            secrets = dict.fromkeys(request.parser_context["view"].shown_once)
            kept = response.data | secrets if secrets else response.data
            record.status, record.body = response.status_code, WritableJSONRenderer().render(kept).decode()
            record.save()
        else:
            record.delete()
        return response


def _digest(request: Request) -> str:
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    text = json.dumps([request.get_full_path(), _as_json(data)], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _as_json(value: Any) -> Any:
    """YAML also has keys that are not text, sets and dates, and a form has files."""
    if isinstance(value, dict):
        return {key if isinstance(key, str) else f"\0{key!r}": _as_json(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(each) for each in value]
    if isinstance(value, set):
        return sorted(map(repr, value))
    if isinstance(value, bytes | UploadedFile):
        return _content_digest(value)
    return value if isinstance(value, str | int | float | None) else repr(value)


def _content_digest(content: bytes | UploadedFile) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    digest = hashlib.sha256()
    for chunk in content.chunks():
        digest.update(chunk)
    content.seek(0)
    return digest.hexdigest()
