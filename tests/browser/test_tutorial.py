"""docs/tutorial.md, followed word by word: its tables are typed, its buttons pressed, and its figures looked for."""

import re

from tests.browser.driving import Person
from tests.needs import ROOT

INSTRUCTION = re.compile(
    r"[Pp]ress \*\*(?P<button>.+?)\*\*"
    r"|\| field \| type \|\n\|---\|---\|\n(?P<rows>(?:\|.+\|\n)+)"
    r"|under \*\*(?P<box>.+?)\*\*.*\n\n```text\n(?P<lines>[^`]+)```"
    r"|`(?P<figure>[\d,.]+ (?:kWh|years))`"
)


def test_the_tutorial_leads_from_an_empty_workspace_to_the_pdf(page, server):
    reader, figures, pdf = Person(page, server, "tutorial"), [], ""
    for step in INSTRUCTION.finditer((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")):
        if step["button"] == "Download PDF":
            pdf = reader.download_pdf()
        elif step["button"]:
            reader.press(step["button"])
        elif step["rows"]:
            rows = re.findall(r"\| (.+) \| (.+) \|", step["rows"])
            reader.fill({label: ROOT / value if label == "File" else value for label, value in rows})
        elif step["box"]:
            reader.fill({step["box"]: step["lines"]})
        else:
            reader.wait_for_report()
            figures.append(step["figure"])
    assert len(figures) == 2 and all(figure in reader.text() and figure in pdf for figure in figures)
