"""Half a surrogate pair can come from an escape in a file, but UTF-8 cannot write it. Answers show U+FFFD instead."""

import re
from typing import Any

from django.template.backends import django as backend
from django.utils.safestring import SafeString
from rest_framework.renderers import JSONRenderer

_SURROGATE = re.compile("[\ud800-\udfff]")


class WritableJSONRenderer(JSONRenderer):
    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        try:
            return super().render(data, accepted_media_type, renderer_context)
        except UnicodeEncodeError as error:
            return _SURROGATE.sub("\ufffd", error.object).encode()


class _Template(backend.Template):
    def render(self, context: Any = None, request: Any = None) -> SafeString:
        return SafeString(_SURROGATE.sub("\ufffd", super().render(context, request)))


class WritableTemplates(backend.DjangoTemplates):
    def get_template(self, template_name: str) -> Any:
        return _Template(super().get_template(template_name).template, self)
