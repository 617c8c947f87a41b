"""The translation catalogs: every `.po` file in the language's folder, merged."""

import gettext
import io
from functools import cache
from pathlib import Path

LOCALE_DIR = Path(__file__).parent
LANGUAGES = {"en": "English", "ru": "Русский"}
PLURAL_FORMS = {
    "ru": "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);"
}


def catalog_files(language: str) -> list[Path]:
    return sorted((LOCALE_DIR / language).glob("*.po"))


def catalog_header(language: str) -> dict[str, str]:
    return {"Content-Type": "text/plain; charset=UTF-8", "Language": language, "Plural-Forms": PLURAL_FORMS[language]}


@cache
def compiled_catalog(language: str) -> bytes:
    """The language's catalog in the `.mo` format, so that neither gettext nor a build step is needed."""
    import polib  # English needs no catalog, and the command line starts sooner without it.

    merged = polib.POFile()
    merged.metadata = catalog_header(language)
    entries = {entry.msgid_with_context: entry for path in catalog_files(language) for entry in polib.pofile(str(path))}
    merged.extend(entries.values())
    return bytes(merged.to_binary())


@cache
def translations(language: str) -> gettext.NullTranslations:
    if language not in PLURAL_FORMS:
        return gettext.NullTranslations()
    return gettext.GNUTranslations(io.BytesIO(compiled_catalog(language)))
