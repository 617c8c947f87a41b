"""Audits run from Python, and the manual's example."""

import copy
import io
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import pumpaudit
from tests.documents import station_t
from tests.needs import ROOT

SCENARIOS = [{"name": "Throttling", "control": "throttle"}]


def written(folder, flow):
    folder.mkdir()
    rows = [f"2025-01-01 {hour:02}:00,{flow + hour % 2}" for hour in range(24)]
    (folder / "flow.csv").write_text("\n".join(["time,flow m3/h", *rows]))
    (folder / "audit.json").write_text(json.dumps(station_t([1], SCENARIOS) | {"demand": {"file": "flow.csv"}}))
    return folder / "audit.json"


def test_the_manuals_sweep_matches_the_closed_form(capsys):
    text, names = (ROOT / "docs" / "python.md").read_text(), {}
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, names)

    def kwh(head, speed):
        rated = 70 / speed
        return 6000 * 998.2 * 9.80665 * 70 * head / 3.6e6 / (0.016 * rated - 0.00008 * rated**2) / 0.94

    static = np.array([0, 10, 20, 30])
    needed = static + (40 - static) * 0.7**2
    saving = kwh(45.1, 1) - kwh(needed, np.sqrt((needed + 4.9) / 50)) / 0.97
    assert names["sweep"].saving_kwh.to_numpy() == pytest.approx(saving, rel=1e-3)
    assert f"```text\n{capsys.readouterr().out}```" in text


def test_import_is_cheap_and_a_run_needs_no_django(tmp_path):
    script = f"""
import sys, pumpaudit
assert pumpaudit.__version__ and set(pumpaudit.__all__) <= set(dir(pumpaudit)) and "numpy" not in sys.modules
[getattr(pumpaudit, name) for name in pumpaudit.__all__]
pumpaudit.run({str(written(tmp_path / "site", 50))!r}).figures["duration"]
assert not {{"django", "celery", "rest_framework"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_files_are_found_beside_the_audit_file_however_it_is_passed(tmp_path, monkeypatch):
    path = written(tmp_path / "site", 50)
    written(tmp_path / "other", 80)
    monkeypatch.chdir(tmp_path)
    loaded, document = pumpaudit.load("site/audit.json"), pumpaudit.load_document("site/audit.json")
    monkeypatch.chdir(tmp_path / "other")
    sources = [path, str(path), loaded, {**loaded}, copy.deepcopy(loaded), pickle.loads(pickle.dumps(loaded)), document]
    results = [pumpaudit.run(each) for each in sources]
    assert [each.demand.volume_m3 for each in results] == pytest.approx([24 * 50.5] * len(sources))
    assert len({each.fingerprint for each in results}) == 1
    assert document == pumpaudit.load_document(path.read_bytes())
    bare = yaml.safe_load(yaml.safe_dump(loaded))
    assert pumpaudit.run(bare).demand.mean_flow_m3h == pytest.approx(80.5)
    assert pumpaudit.run(bare, folder=path.parent).demand.mean_flow_m3h == pytest.approx(50.5)
    assert pumpaudit.run(bare | {"demand": {"file": Path("../site/flow.csv")}}).demand.mean_flow_m3h == 50.5


def test_numpy_and_pandas_values_give_the_same_audit_and_stay_as_they_were():
    series = {"start": "2025-01-01T00:00", "step_minutes": 60, "flow_m3h": [50, 60]}
    ordinary = station_t([1], SCENARIOS, economics={"lifetime_years": 10}) | {"demand": {"series": series}}
    rich = copy.deepcopy(ordinary)
    start, flows = np.datetime64("2025-01-01", "ns"), pd.Series([50, 60], index=[7, 3])
    rich["demand"]["series"] = {"start": start, "step_minutes": np.float32(60), "flow_m3h": flows}
    rich["pumps"]["T"]["curve"] = pd.DataFrame(rich["pumps"]["T"]["curve"])
    rich |= {"economics": {"lifetime_years": np.int64(10)}, "scenarios": tuple(rich["scenarios"])}
    before = pickle.dumps(rich)
    assert pumpaudit.run(rich).to_json() == pumpaudit.run(ordinary).to_json()
    assert pickle.dumps(rich) == before


def test_errors_name_the_field(tmp_path):
    endless = {}
    endless["station"] = endless
    for source, field in [
        (station_t(np.array([50, np.nan]), SCENARIOS), "demand.regimes.flow_m3h[1]"),
        (station_t([1], SCENARIOS) | {"demand": {"file": tmp_path / "none.csv"}}, "demand.file"),
        (tmp_path / "none.yaml", ""),
        (endless, ""),
        (None, ""),
    ]:
        with pytest.raises(pumpaudit.InputError) as caught:
            pumpaudit.run(source)
        assert caught.value.problems[0].field == field


@pytest.mark.parametrize("wrong", [None, b"format: pumpaudit/1", "format: pumpaudit/1\nname: A", io.StringIO()])
def test_what_is_no_audit_is_told_what_to_give(wrong):
    with pytest.raises(pumpaudit.InputError, match="path of an audit file"):
        pumpaudit.run(wrong)


def test_a_span_of_time_is_not_taken_for_its_nanoseconds():
    data = station_t([80], SCENARIOS)
    data["demand"]["regimes"]["hours"] = np.array([5000], dtype="timedelta64[ns]")
    with pytest.raises(pumpaudit.InputError, match="A number is needed"):
        pumpaudit.run(data)


def test_a_report_is_written_to_an_open_file():
    file = io.BytesIO()
    pumpaudit.run(station_t([80], SCENARIOS)).to_xlsx(file)
    assert file.getvalue().startswith(b"PK")
