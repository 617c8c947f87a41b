import re

from pytest import approx

from intake.document import parse_document
from intake.document.syntax import read_data
from study.audit import compute_audit
from tests.made_up_logs import wear_of
from tests.needs import ROOT


def test_the_manuals_examples_run(log):
    data = log.document()
    for text in re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / "logs.md").read_text(), re.DOTALL):
        data |= read_data(text.encode())
    result = compute_audit(parse_document(data), lambda name: log.csv())
    assert wear_of(result) == approx(log.wear, abs=0.003)
    assert result.scenarios[1].saving_kwh > 0
    assert [bill.month for bill in result.bills] == ["2024-03"]
