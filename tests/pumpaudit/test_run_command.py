import json
import subprocess
import sys

import pytest
from pypdf import PdfReader

from pumpaudit.cli import main
from tests.documents import CASES, case

CASE = str(CASES / "single_affinity.json")


def written(folder, data):
    path = folder / "audit.json"
    path.write_text(json.dumps(data))
    return str(path)


def test_json_and_a_pdf_come_from_one_run(tmp_path, capsys):
    assert main(["run", CASE, "--json", "--pdf", str(tmp_path / "out.pdf")]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["scenarios"][3]["energy_kwh"] == pytest.approx(841542.7, rel=1e-3)
    assert "One pump, affinity" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()


def test_a_table_is_found_beside_the_audit_file(tmp_path, capsys):
    (tmp_path / "flows.csv").write_text("Time,Flow (l/s)\n2024-01-01 00:00,100\n2024-01-01 01:00,200\n")
    assert main(["run", written(tmp_path, case("single_affinity") | {"demand": {"file": "flows.csv"}}), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["scenarios"][0]["volume_m3"] == pytest.approx(1080)


@pytest.mark.parametrize(("language", "words"), [("en", "Cannot read"), ("ru", "Не удалось прочитать")])
def test_bad_input_exits_with_two_and_names_the_field(tmp_path, capsys, language, words):
    path = written(tmp_path, case("single_affinity") | {"demand": {"file": "absent.csv"}})
    assert main(["run", path, "--language", language]) == 2
    output = capsys.readouterr()
    assert output.out == ""
    assert output.err.startswith(f"demand.file: {words}")


def test_the_summary_needs_no_django():
    script = f"import sys, pumpaudit.cli as cli; cli.main(['run', {CASE!r}]); assert 'django' not in sys.modules"
    summary = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True).stdout.decode()
    assert "One pump, affinity" in summary


def test_an_ambiguous_table_is_answered_with_the_choices(tmp_path, capsys):
    (tmp_path / "flows.csv").write_text("Time,Flow (l/s)\n01/02/2024 00:00,100\n01/02/2024 01:00,200\n")
    assert main(["run", written(tmp_path, case("single_affinity") | {"demand": {"file": "flows.csv"}})]) == 2
    error = capsys.readouterr().err
    assert error.startswith("demand.date_order: ")
    assert "day-first | month-first" in error
