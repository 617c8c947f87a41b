"""Runs `pumpaudit run FILE --json` for each path on standard input, and answers each with a line of JSON.

It is started in the checkout that is measured, and is the only file here that imports the product.
"""

import io
import json
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from pumpaudit.cli import main


def answer(path: str) -> dict[str, Any]:
    output, errors = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    try:
        with redirect_stdout(output), redirect_stderr(errors):
            status = main(["run", path, "--json"])
    except Exception:
        return {"crash": traceback.format_exc(limit=-2)}
    return (
        {"refusal": errors.buffer.getvalue().decode()} if status else {"result": json.loads(output.buffer.getvalue())}
    )


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(line.rstrip("\n"))), flush=True)
