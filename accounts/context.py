"""Who is acting and how they read, for code that has no request at hand: history, form fields and filters."""

from contextvars import ContextVar

from django.utils import translation

from languages.catalogs import LANGUAGES
from languages.locale import Locale

actor: ContextVar[str] = ContextVar("actor", default="")
units: ContextVar[str] = ContextVar("units", default="si")


def current_locale() -> Locale:
    language = translation.get_language()
    return Locale(language if language in LANGUAGES else "en", units.get())
