"""What a result prints, tabulates, draws and writes."""

import io
import pickle

import openpyxl
import pandas as pd
import pypdf
import pytest

import pumpaudit
from study.result import AuditResult
from tests.documents import station_t
from tests.needs import ROOT

SCENARIOS = [{"name": "Throttling", "control": "throttle"}, {"name": "Drive", "control": "speed", "drives": ["A"]}]
MANUAL = (ROOT / "docs" / "python.md").read_text()


@pytest.fixture(scope="module")
def small():
    return pumpaudit.run(station_t([60, 140], SCENARIOS, hours=[4000, 4000]))


@pytest.fixture(scope="module", params=["booster", "lift_station"])
def example(request):
    return pumpaudit.run(ROOT / "examples" / f"{request.param}.yaml")


def test_the_repr_is_short_and_keeps_the_advice_and_the_decisive_warnings(small):
    text = " ".join(repr(small).split())
    assert len(repr(small).splitlines()) < 16
    assert "enter the price first" in text and "cannot meet the demand" in text
    assert len(str(small.scenario("Drive"))) < 300 and "unmet_demand" in repr(small.scenarios[1])


def test_tables_are_flat_and_add_up(example):
    for name, rows in example.tables.items():
        assert f"`{name}`" in MANUAL
        assert len({tuple(row) for row in rows}) <= 1
        assert all(isinstance(cell, str | int | float | None) for row in rows for cell in row.values())
    energy = pd.DataFrame(example.tables["scenarios"]).set_index("name").energy_kwh.to_dict()
    duties = pd.DataFrame(example.table("duties")).eval("energy_kwh = power_kw * hours")
    for table in (pd.DataFrame(example.table("units")), pd.DataFrame(example.table("months")), duties):
        assert table.groupby("scenario").energy_kwh.sum().to_dict() == pytest.approx(energy, rel=0.01)


def test_figures_have_the_same_documented_names_in_every_language(example):
    for name, figure in example.figures.items():
        assert name and f"`{name.partition('/')[0]}" in MANUAL
        assert figure.data
    metric, other = example.figures["duration"], example.figure("duration", language="ru", units="us")
    assert max(other.data[0].y) == pytest.approx(4.40287 * max(metric.data[0].y), rel=1e-4)
    assert other.layout.title.text != metric.layout.title.text


def test_a_log_gives_no_system_curve_for_a_duty(example):
    if example.document.log:
        with pytest.raises(pumpaudit.InputError, match="no one system curve"):
            example.pump().duty(0.9)
    else:
        duty = example.pump().duty(0.9)
        assert duty.head_m == pytest.approx(32 + 16 * (duty.flow_m3h / 800) ** 2, rel=1e-5)


def test_reports_and_json(small, tmp_path):
    assert "Выберите вариант" in pypdf.PdfReader(io.BytesIO(small.to_pdf(language="ru"))).pages[0].extract_text()
    small.to_xlsx(tmp_path / "report.xlsx", units="us")
    assert "gpm" in str([list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx")])
    small.to_json(tmp_path / "result.json")
    assert AuditResult.model_validate_json((tmp_path / "result.json").read_bytes()).model_dump() == small.model_dump()
    assert pickle.loads(pickle.dumps(small)) == small


def test_a_wrong_name_lists_the_choices(small):
    for ask in (small.table, small.figure, small.scenario, small.pump, lambda name: small.to_pdf(units=name)):
        with pytest.raises(pumpaudit.InputError, match="The choices are"):
            ask("metric")
