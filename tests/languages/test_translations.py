import re

from scripts.translations import missing_entries, translated_entries

PLACES = re.compile(r"\{[a-z_0-9]*\}|%\([a-z_0-9]+\)[sd]")


def test_every_marked_string_has_its_russian():
    assert [entry.msgid for entry in missing_entries()] == []


def test_a_translation_has_the_places_of_its_original():
    for entry in translated_entries().values():
        for text in entry.msgstr_plural.values() or [entry.msgstr]:
            assert set(PLACES.findall(text)) == set(PLACES.findall(entry.msgid_plural or entry.msgid)), entry.msgid
