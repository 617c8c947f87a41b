"""The product of some checkout, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.decisions.evidence import STAGING, Data, Evidence

THIS_CHECKOUT = Path(__file__).parents[2]
_NEWER_KEYS = (STAGING, "head_factor")


@contextmanager
def auditor(checkout: Path = THIS_CHECKOUT) -> Iterator[Callable[[Evidence], Data]]:
    """Gives a function whose answer holds a `result`, a `refusal` or a `crash`."""
    command = [sys.executable, "-B", "-P", str(Path(__file__).with_name("worker.py"))]
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    schema = "".join(path.read_text("utf-8") for path in (checkout / "intake" / "document").glob("*.py"))
    unknown = [key for key in _NEWER_KEYS if f"{key}:" not in schema]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as worker,
    ):

        def audit(evidence: Evidence) -> Data:
            path = Evidence(_without(unknown, evidence.document), evidence.rows).write(Path(folder))
            print(path, file=worker.stdin, flush=True)
            line = worker.stdout.readline()
            if not line:
                raise RuntimeError(f"The product in {checkout} has stopped.")
            return json.loads(line)

        yield audit


def _without(keys: list[str], value: Any) -> Any:
    """A version that lacks a key gets the file that its user would have written."""
    if isinstance(value, dict):
        return {key: _without(keys, each) for key, each in value.items() if key not in keys}
    return [_without(keys, each) for each in value] if isinstance(value, list) else value
