import base64
import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader

from languages.locale import Locale
from reporting.pdf import render_pdf
from reporting.pdf.column_widths import PAGE_WIDTH_PT, fit_columns
from reporting.pdf.fonts import text_width
from tests.documents import station_t
from tests.reporting.audits import computed, crowded_data, example, pdf_pages, plain

ENGLISH = Locale()


@pytest.fixture(scope="module")
def crowded():
    audit = computed(crowded_data(units=8, scenarios=2, regimes=60))
    return PdfReader(io.BytesIO(render_pdf(*audit, Locale("ru"))))


def test_page_one_holds_the_decision():
    document, result = example("booster")
    first, second, *_ = pdf_pages(document, result, ENGLISH)
    for label in (
        "Energy saved a year",
        "range",
        "Investment",
        "Payback",
        "CO₂ avoided a year",
        document.report.client,
    ):
        assert label in first
    assert "Contents" in second
    assert result.fingerprint in second.replace(" ", "")
    assert f"PumpAudit {result.version}" in first


def test_page_one_stays_one_page_with_the_longest_names(crowded):
    assert "Прочтите до принятия решения" in plain(crowded.pages[0].extract_text())
    assert "Содержание" in crowded.pages[1].extract_text()


def test_charts_are_vectors_and_the_logo_is_the_only_picture(crowded):
    objects = (crowded.get_object(number) for number in crowded.xref[0])
    pictures = [each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/Image"]
    assert {(each["/Width"], each["/Height"]) for each in pictures} == {(300, 100)}


def test_pages_are_numbered_and_long_tables_repeat_their_headings(crowded):
    texts = [plain(page.extract_text()) for page in crowded.pages]
    assert all(f"{number} / {len(texts)}" in text for number, text in enumerate(texts, 1))
    tables = sum(text.count("Режимы: ") for text in texts)
    assert sum(text.count("Мощность станции") for text in texts) > tables


@pytest.mark.parametrize("name", ["booster", "lift_station"])
def test_a_russian_report_has_none_of_the_english_sentences(name):
    document, result = example(name)
    named = [document, *document.scenarios, *document.station.units]
    own = [each.name for each in named] + [each.description for each in (document, *document.pumps.values())]
    own += [*document.pumps, *document.file_names().values(), document.report.model_dump_json()]
    own += [finding.column for quality in result.data_quality for finding in quality.findings]
    own_words = set(re.findall(r"[A-Za-z]+", " ".join(own)))
    text = " ".join(pdf_pages(document, result, Locale("ru")))
    phrases = re.findall(r"\b[A-Za-z][a-z]+ [a-z]{2,}\b", text)
    assert [phrase for phrase in phrases if not set(phrase.split()) <= own_words] == []


def test_sections_without_data_are_left_out():
    text = " ".join(pdf_pages(*computed(station_t([80], [{"control": "throttle"}], [8760])), ENGLISH))
    assert "Where the energy goes" in text
    for title in ("Cash flow", "Retrofit options", "How sure the saving is", "Data and their quality", "remarks"):
        assert title not in text


def test_a_station_that_never_runs_still_has_a_report():
    audit = computed(station_t([0], [{"control": "throttle"}, {"control": "optimal", "drives": ["A"]}], [8760]))
    assert "The demand is zero" in pdf_pages(*audit, ENGLISH)[0]


def test_an_unreadable_logo_is_said_to_be_left_out():
    data = station_t([80], [{"control": "throttle"}]) | {
        "report": {"logo_base64": base64.b64encode(b"<svg/>").decode()}
    }
    assert "The logo is not a readable PNG or JPEG" in pdf_pages(*computed(data), ENGLISH)[0]


def test_threads_make_the_same_pdfs_as_one_does():
    audit = computed(station_t([50, 80], [{"control": "throttle"}], [4000, 4760]))
    locales = [ENGLISH, Locale("ru", "us")]
    alone = [render_pdf(*audit, locale) for locale in locales]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda locale: render_pdf(*audit, locale), locales * 2)) == alone * 2


def test_a_wide_table_shrinks_its_type_until_every_number_fits():
    number = "1,234,567,890"
    fit = fit_columns(["Energy"] * 12, [[number] * 12], [True] * 12, swatches=False)
    narrowest_pt = PAGE_WIDTH_PT * min(fit.shares) / sum(fit.shares)
    assert narrowest_pt > fit.font_size_pt * (text_width(number) + 1)
