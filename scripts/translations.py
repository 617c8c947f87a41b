"""Keep the Russian catalogs in step with the source.

python scripts/translations.py missing [PATH ...]   print, as .po entries, the strings that lack a translation
python scripts/translations.py tidy                 rewrite the catalogs, one for each folder, without unused strings
"""

import ast
import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import polib
from babel.messages.extract import extract
from django.utils.translation.template import templatize

from languages.catalogs import LOCALE_DIR, catalog_files, catalog_header

ROOT = Path(__file__).resolve().parent.parent
_ROOMS = (
    "modeling",
    "languages",
    "intake",
    "study",
    "reporting",
    "accounts",
    "pumps",
    "stations",
    "audits",
    "pumpaudit",
)
FOLDERS = (*_ROOMS, "templates")
Marked = tuple[str | tuple[str, ...], str | None]
"""A string, or its singular and plural, and its context."""


def _python_strings(path: Path) -> Iterator[Marked]:
    """By the syntax tree, which also reaches calls inside f-strings."""
    calls = (node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        texts = [each.value for each in call.args[:2] if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        if texts and name in {"_", "gettext", "gettext_lazy", "gettext_noop", "message"}:
            yield texts[0], None
        elif len(texts) == 2 and name in {"ngettext", "ngettext_lazy"}:
            yield (texts[0], texts[1]), None
        elif len(texts) == 2 and name in {"pgettext", "pgettext_lazy"}:
            yield texts[1], texts[0]


def _template_strings(path: Path) -> Iterator[Marked]:
    code = "\n".join(line.strip() for line in templatize(path.read_text(encoding="utf-8")).splitlines())
    return ((text, context) for _, text, _, context in extract("python", io.BytesIO(code.encode())))


def source_entries(paths: Sequence[Path]) -> Iterator[polib.POEntry]:
    """An untranslated entry for each marked string under `paths`."""
    for top in paths:
        for path in [top] if top.is_file() else sorted(top.rglob("*")):
            if path.suffix not in {".py", ".html", ".txt"}:
                continue
            for text, context in (_python_strings if path.suffix == ".py" else _template_strings)(path):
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
