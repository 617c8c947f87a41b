"""What Windows needs of start-up and shut-down, as far as another system can show it."""

import subprocess
import sys
from unittest.mock import Mock

from pumpaudit import celery_worker, supervisor


def test_the_worker_imports_scipy_before_a_thread_waits_on_the_pipe(monkeypatch):
    steps = Mock()
    for name in ("_take_standard_input", "load_django", "import_module", "threading", "app", "warnings", "signal"):
        monkeypatch.setattr(celery_worker, name, getattr(steps, name))
    monkeypatch.setattr("audits.jobs.keeper.Keeper", Mock())
    celery_worker.main("audit", "test")
    order = [name for name, *_ in steps.mock_calls]
    assert order[0] == "_take_standard_input"
    assert "import_module" in order and "import_module" not in order[order.index("threading.Thread") :]


def test_the_pipe_is_no_longer_standard_input_when_later_libraries_load():
    script = """
import os
from pumpaudit.celery_worker import _take_standard_input
pipe = _take_standard_input()
print(os.read(0, 9), os.read(pipe, 9), os.read(pipe, 9))
"""
    shown = subprocess.run([sys.executable, "-c", script], input="word", capture_output=True, text=True)
    assert shown.stdout.split() == ["b''", "b'word'", "b''"], shown.stderr


def test_on_windows_workers_are_out_of_reach_of_ctrl_c_and_a_search_gives_way(monkeypatch):
    windows = Mock(CREATE_NEW_PROCESS_GROUP=0x200, BELOW_NORMAL_PRIORITY_CLASS=0x4000)
    monkeypatch.setattr(supervisor, "subprocess", windows)
    monkeypatch.setattr(supervisor, "sys", Mock(platform="win32"))
    for kind in ("audit", "retrofit-search"):
        supervisor.Supervisor("test", [])._start(kind)
    assert [each.kwargs["creationflags"] for each in windows.Popen.call_args_list] == [0x200, 0x4200]
