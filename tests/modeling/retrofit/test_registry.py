"""The manual's example measure, added to the registry and nowhere else."""

import json
import subprocess
import sys

from pytest import approx

from tests.documents import station_t
from tests.needs import ROOT
from tests.test_docs import blocks

USE = """
import json, os, sys
from modeling.retrofit import measures
measures.MEASURES["coating"] = measures.UNIT_MEASURES["coating"] = Coating

import django
os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
from accounts.models import Workspace
from audits.forms.retrofit import RetrofitForm
from audits.models import Audit
from intake.document import AuditDocument, parse_document
from languages.locale import Locale
from reporting.scope import Scope
from reporting.sections import inputs
from study.audit import compute_audit

document = parse_document(json.load(sys.stdin))
result = compute_audit(document)
form = RetrofitForm(None, instance=Audit(), workspace=Workspace())
print(json.dumps({
    "best": result.retrofits[0].model_dump(),
    "form": {label: [field.name for field in fields] for label, fields in form.measures()},
    "schema": list(AuditDocument.model_json_schema()["$defs"]["CoatingSpec"]["properties"]),
    "report": repr(list(inputs.blocks(Scope(document, result, Locale())))),
}))
"""


def test_a_new_measure_reaches_the_file_the_search_the_form_and_the_report():
    example = next(text for text in blocks("docs/architecture.md", "python") if "UnitMeasure" in text)
    prices = {"coating": {"fixed": 100, "gain_pct": 4}}
    document = station_t([100], [{"control": "throttle"}], hours=[8760], units=2, retrofit=prices)
    command = [sys.executable, "-c", example + USE]
    done = subprocess.run(command, input=json.dumps(document), cwd=ROOT, capture_output=True, text=True)
    assert done.stderr == ""
    found = json.loads(done.stdout)
    # One unit gives 100 m³/h at 40 m and 80 %, and the other never runs.
    assert found["best"]["saving_kwh"] == approx(8760 * 13.6203 * (1 - 1 / 1.04), rel=1e-4)
    assert [each["message"] for each in found["best"]["measures"]] == ["Coat the casing of A."]
    assert found["best"]["investment"] == 100
    assert found["form"]["Coating the casing"] == ["coating_fixed", "coating_per_kw", "coating_gain_pct"]
    assert found["schema"] == ["fixed", "per_kw", "gain_pct"]
    assert "Coating the casing" in found["report"]
