"""What some tests need from the machine.

Without a program or a service they skip, except in CI, which installs them. The public data cannot be installed.
"""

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
    if not PUBLIC_DATA.is_dir():
        pytest.skip("needs the public data sets in ../shared/data/public")
    assert path.exists(), f"../shared/data/public lacks {name}"
    return path
