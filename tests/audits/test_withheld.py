"""A withheld recommendation, wherever a result is shown."""

import io
import zipfile

import pytest
from django.urls import reverse

from audits.importing import import_audit
from intake.document import parse_document
from languages.locale import Locale
from pumpaudit.scripting.brief import brief_text
from reporting.summary import render_summary
from reporting.xlsx import render_xlsx
from tests.documents import audit
from tests.study.checks.audits import saving_kwh, static_alone

DATA = static_alone(flow=100, payback=4)


def test_the_summary_and_the_workbook_say_what_each_answer_means():
    result = audit(DATA)
    english, russian = render_summary(result, Locale()), render_summary(result, Locale("ru", "us"))
    assert "No recommendation yet" in english and "Friction takes 19 m at 100 m³/h" in english
    assert "Рекомендации пока нет" in russian and "Потери напора составляют 62,3" in russian
    assert "Only a static head is given" in brief_text(result, Locale())
    with zipfile.ZipFile(io.BytesIO(render_xlsx(parse_document(DATA), result, Locale()))) as workbook:
        assert any(b"Friction takes 19" in workbook.read(name) for name in workbook.namelist())


def test_lists_show_a_question_and_no_saving_of_zero(workspace, finish, api, signed_in):
    stored = import_audit(workspace, DATA, {})
    finish(stored)
    (entry,) = api.get("/api/v1/portfolio/").json()["results"]
    figures = entry["figures"]
    assert (entry["rank"], figures["yearly_saving_kwh"], figures["open_questions"][0]["message"]) == (
        1,
        None,
        "Pipe friction",
    )
    assert figures["possible_saving_kwh"] == pytest.approx([saving_kwh(100, 39), saving_kwh(100, 20)], rel=0.01)
    page = signed_in.get(reverse("audits:portfolio")).content.decode()
    assert "Find out first" in page and "Not known yet" in page and "Change nothing" not in page
    report = signed_in.get(reverse("audits:run", args=[stored.latest_run.pk])).content.decode()
    assert "What to find out" in report and "Friction takes 19" in report
