"""Keep the Russian catalogs in step with the source.

python scripts/translations.py missing [PATH ...]   print, as .po entries, the strings that lack a translation
python scripts/translations.py tidy                 rewrite the catalogs, one for each folder, without unused strings
"""

import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import polib
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

from intake.catalogs import LOCALE_DIR, catalog_files, catalog_header

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("modeling", "intake", "reporting", "accounts", "pumps", "stations", "audits", "pumpaudit", "templates")
KEYWORDS = DEFAULT_KEYWORDS | {
    "message": None,
    "gettext_noop": None,
    "gettext_lazy": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}


def _python_text(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return text
    return "\n".join(line.strip() for line in templatize(text).splitlines())


def source_entries(paths: Sequence[Path]) -> Iterator[polib.POEntry]:
    """An untranslated entry for each marked string under `paths`."""
    for top in paths:
        for path in [top] if top.is_file() else sorted(top.rglob("*")):
            if path.suffix not in {".py", ".html", ".txt"}:
                continue
            for _, text, _, context in extract("python", io.BytesIO(_python_text(path).encode()), KEYWORDS):
                if isinstance(text, str):
                    yield polib.POEntry(msgid=text, msgctxt=context)
                else:
                    forms = dict.fromkeys(range(3), "")
                    yield polib.POEntry(msgid=text[0], msgid_plural=text[1], msgstr_plural=forms, msgctxt=context)


def translated_entries() -> dict[str, polib.POEntry]:
    entries = (entry for path in catalog_files("ru") for entry in polib.pofile(str(path)))
    return {entry.msgid_with_context: entry for entry in entries if entry.translated()}


def missing_entries(paths: Sequence[Path] = ()) -> list[polib.POEntry]:
    known = translated_entries()
    wanted = {entry.msgid_with_context: entry for entry in source_entries(paths or [ROOT / each for each in FOLDERS])}
    return [entry for key, entry in wanted.items() if key not in known]


def tidy() -> None:
    known, placed = translated_entries(), set()
    catalogs = {folder: polib.POFile(wrapwidth=0) for folder in FOLDERS}
    for folder, catalog in catalogs.items():
        catalog.metadata = catalog_header("ru")
        for entry in source_entries([ROOT / folder]):
            if entry.msgid_with_context not in placed:
                placed.add(entry.msgid_with_context)
                catalog.append(known.get(entry.msgid_with_context, entry))
    for path in catalog_files("ru"):
        path.unlink()
    for folder, catalog in catalogs.items():
        catalog.save(str(LOCALE_DIR / "ru" / f"{folder}.po"))


if __name__ == "__main__":
    if sys.argv[1:] == ["tidy"]:
        tidy()
    elif sys.argv[1:2] == ["missing"]:
        print("\n".join(entry.__unicode__(0) for entry in missing_entries([Path(each) for each in sys.argv[2:]])))
    else:
        sys.exit(__doc__)
