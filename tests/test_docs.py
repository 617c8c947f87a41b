"""The manual's examples run, and its links lead somewhere."""

import re

import numpy as np
import pytest

from benchmarks.peers import Parabolic
from intake.document import AuditDocument
from intake.document.syntax import read_data
from modeling.controls import CONTROLS
from modeling.simulation.operation import operate
from modeling.stations.duty import Need
from modeling.stations.station import Station, Unit
from tests.documents import audit
from tests.modeling.random_stations import pump_of
from tests.needs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PUMP = Parabolic(50, 100, 40, 0.8)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


WHOLE, *REPLACEMENTS = blocks("docs/audit-file.md", "yaml")


@pytest.mark.parametrize("text", [WHOLE, *REPLACEMENTS, *blocks("docs/methods.md", "yaml")], ids=lambda text: text[:8])
def test_an_example_block_gives_an_audit_that_saves(text):
    result = audit(read_data(WHOLE.encode()) | read_data(text.encode()))
    assert result.scenarios[1].saving_kwh > 0
    assert result.scenarios[1].unmet_volume_m3 == 0


def test_every_block_and_control_is_in_the_manual():
    text = (ROOT / "docs" / "audit-file.md").read_text()
    assert [name for name in [*AuditDocument.model_fields, *CONTROLS] if f"`{name}`" not in text] == []


def test_the_example_speed_model_and_control_work():
    names = {"__name__": __name__.rpartition(".")[0]}
    for text in blocks("docs/architecture.md", "python"):
        exec(text, names)
    pump = pump_of(PUMP, model=names["LinearLoss"].from_values({"loss": 0.2}))
    assert pump.efficiency(50, 0.5) == pytest.approx(0.72, rel=1e-5)
    operation = operate(
        Station((Unit("A", pump), Unit("B", pump))), names["ALL_ON"], Need(np.array([80.0]), np.array([30.0]))
    )
    assert operation.unit_flow.ravel() == pytest.approx([40, 40])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
