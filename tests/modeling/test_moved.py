"""What a release offered still imports, and takes the same arguments."""

import ast
import pickle
import re
import subprocess
import sys
from functools import reduce
from importlib import import_module

import pytest

from modeling.moved import MOVED, new_path
from scripts.released_names import arguments
from tests.needs import ROOT

FOLDERS = [path.parent for path in ROOT.glob("*/__init__.py") if path.parent.name != "tests"]


def released(path):
    for line in path.read_text().splitlines():
        if not line.startswith(" "):
            module = line
            yield module, "", None
        else:
            name, given = re.fullmatch(r" ([\w.]+)(?:\((.*)\))?", line).groups()
            yield module, name, None if given is None else given.split()


def still_takes(old, new):
    """Every call that was valid stays so: the same names in the same places, and nothing more is required."""
    old_names, new_names = ([each.strip(".=") for each in names] for names in (old, new))
    placed = [each.rstrip("=") for each in old if each[0] not in ".*"]
    required = {each.strip(".") for each in new if not each.endswith("=") and each[0] != "*"}
    return (
        [each.rstrip("=") for each in new[: len(placed)]] == placed
        and set(old_names) <= set(new_names)
        and required <= {each.strip(".") for each in old}
    )


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "stored").glob("names-*.txt")), ids=lambda path: path.stem)
def test_every_released_name_imports_and_takes_its_arguments(path):
    broken = []
    for module, name, old in released(path):
        thing = reduce(
            lambda owner, each: getattr(owner, each, ...), name.split(".")[: 2 * bool(name)], import_module(module)
        )
        if thing is ... or (old is not None and not still_takes(old, arguments(thing))):
            broken.append(f"{module} {name}")
    assert broken == []


@pytest.mark.parametrize(
    ("new", "kept"), [("a b= c=", True), ("a= b=", True), ("a b", False), ("b= a", False), ("a", False)]
)
def test_a_changed_argument_list_is_noticed(new, kept):
    assert still_takes(["a", "b="], new.split()) is kept


def test_an_old_path_gives_the_very_same_object():
    def found(path):
        module, _, name = path.partition(":")
        return getattr(import_module(module), name) if name else import_module(module)

    assert [old for old, new in MOVED.items() if found(old) is not found(new)] == []
    assert found("intake.result.audit").__name__ == "study.result.audit"


@pytest.mark.parametrize(
    "script",
    [
        "from intake.audit import compute_audit; from intake.result.scenarios import ScenarioResult",
        "from intake import pump_notices; from intake.result import base; base.Note",
        "import intake.summaries.meter as meter, modeling; meter.marked_by_log, modeling.pump.Pump",
        "from intake.result import inputs; inputs.DataQuality",
        "from modeling.period import *; simulate, Outcome",
        "from reporting.figures import Figures; from modeling.logs.calibration import Calibration",
    ],
)
def test_old_imports_work_in_a_fresh_process(script):
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stderr == ""


@pytest.mark.parametrize("name", ["study.py", "languages.py"])
def test_a_script_may_have_the_name_of_a_newer_package(tmp_path, name):
    (tmp_path / name).write_text("from intake.audit import compute_audit\nprint(compute_audit.__module__)")
    done = subprocess.run([sys.executable, name], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("study.audit\n", "")


def test_an_object_pickled_at_its_old_path_loads():
    assert pickle.loads(b"cmodeling.money\nAppraisal\n(I1000\nI400\ntR.").payback_years == 2.5


def test_a_path_that_never_was_is_refused():
    with pytest.raises(ModuleNotFoundError):
        import_module("intake.result.absent")
    assert not hasattr(import_module("modeling.period"), "absent")


def test_the_project_uses_only_the_new_paths():
    old = []
    for folder in [*FOLDERS, ROOT / "tests", ROOT / "benchmarks", ROOT / "scripts"]:
        for path in folder.rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                    names = [prefix + each.name for each in node.names]
                    old += [
                        f"{path}: {name}"
                        for name in names
                        if new_path(name) != name or ":".join(name.rsplit(".", 1)) in MOVED
                    ]
    assert old == []


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_no_package_keeps_more_than_sixteen_loose_files(folder):
    assert len(list(folder.glob("*.py"))) <= 16
