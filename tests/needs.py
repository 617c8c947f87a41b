"""What some tests need from the machine. They skip without it, except in CI, where its absence is a failure."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_DATA = ROOT.parent / "shared" / "data" / "public"


def need(present, what):
    if present:
        return
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


def public_file(name):
    path = PUBLIC_DATA / name
    need(path.exists(), f"the public data file ../shared/data/public/{name}")
    return path
