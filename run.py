#!/usr/bin/env python3
"""Start PumpAudit from a checkout, with nothing but Python installed.

python3 run.py [--port N] [--data-dir DIR]   the web app, with example audits
python3 run.py test [PYTEST ARGUMENTS]       the tests; with no arguments, all but the end-to-end ones
python3 run.py end-to-end                    the tests with a browser, real servers and upgrades
python3 run.py lint                          ruff, mypy and the import contracts
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
# One more than the cores, since tests of servers mostly wait.
PROCESSES = min((os.cpu_count() or 1) + 1, 4)
IN_PARALLEL = ("--quiet", "--numprocesses", str(PROCESSES), "--dist", "loadfile", "--no-loadscope-reorder")
SUITES = {"test": "not end_to_end", "end-to-end": "end_to_end"}
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])


def make_environment() -> None:
    """Make it anew unless it works: an interrupted first run, or a removed Python, leaves a broken one."""
    if PYTHON.exists() and subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return
    print(f"Making a virtual environment in {ENVIRONMENT}", flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")


def install(extra: str = "") -> None:
    """Install the pinned dependencies, unless this environment has these very ones."""
    sources = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(sources + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'app'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    make_environment()
    print("Installing the dependencies. The first time, this takes a minute or two.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # In the environment, the pins take the place of any that the machine sets for other projects.
    pinned = {**os.environ, "PIP_CONSTRAINT": (ROOT / "constraints.txt").as_uri()}
    if subprocess.run([*pip, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT, env=pinned).returncode:
        sys.exit("The dependencies could not be installed; pip's message is above.")
    stamp.write_text(wanted)


def hand_over(*arguments: str) -> int:
    """Become the environment's Python, so that Ctrl-C and a process manager's signals reach it."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    process = subprocess.Popen(command)
    # The console sends these to the child too, which stops in order. This process must wait for it.
    for name in ("SIGINT", "SIGBREAK"):
        signal.signal(getattr(signal, name), signal.SIG_IGN)
    return process.wait()


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"PumpAudit needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments and arguments[0] in SUITES:
        install("test")
        os.chdir(ROOT)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        return hand_over("-m", "pytest", *(arguments[1:] or (*IN_PARALLEL, "-m", SUITES[arguments[0]])))
    if arguments == ["lint"]:
        install("lint")
        return max(subprocess.run([PROGRAMS / name, *options], cwd=ROOT).returncode for name, *options in LINTERS)
    install()
    return hand_over("-m", "pumpaudit", "serve", "--demo", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
