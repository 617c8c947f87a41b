"""Small made-up audits of the kinds that users really bring. `expected.json` gives each one's reason and right values.

An entry has `right` values by their path in the result, within a share of `within` (of 1,000 where the value is 0).
`warns` is a pattern that a decisive warning must match. One that matches `or_warns`, or a refusal that matches
`or_asks`, will do in place of the right values.
"""

import json
import re
from functools import reduce

import pytest

from pumpaudit.cli import main
from tests.needs import ROOT

FOLDER = ROOT / "tests" / "field_cases"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def decisive(value):
    if isinstance(value, dict):
        return [value["message"]] if value.get("decisive") else decisive(list(value.values()))
    return [text for each in value for text in decisive(each)] if isinstance(value, list) else []


@pytest.mark.parametrize("name", [name for name in EXPECTED if (FOLDER / f"{name}.json").exists()])
def test_the_answer_is_right_or_says_why_not(name, capsys):
    case, refused = EXPECTED[name], main(["run", str(FOLDER / f"{name}.json"), "--json"])
    output = capsys.readouterr()

    def says(key, text):
        return key in case and re.search(case[key], text.replace(f"{name}.", ""), re.IGNORECASE)

    if refused:
        assert says("or_asks", output.err), output.err
        return
    result = json.loads(output.out)
    warnings = "\n".join(decisive(result))
    assert "warns" not in case or says("warns", warnings), warnings
    for path, right in {} if says("or_warns", warnings) else case.get("right", {}).items():
        found = reduce(lambda part, key: part[int(key) if key.isdigit() else key], path.split("."), result)
        assert found == pytest.approx(right, abs=case.get("within", 0.002) * (abs(right) or 1000)), path
