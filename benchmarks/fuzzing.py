"""Schemathesis at length, against a real server and its workers on PostgreSQL.

    python -m benchmarks.fuzzing [--seconds N] [--seed N] [--phases examples,coverage,fuzzing,stateful]

It starts its own server and database on loopback, and stops them. Unlike in the tests, what a request stores stays, and
accepted runs are computed. It exits 1 on a 5xx, an answer that departs from the schema, or a run that crashed.
"""

import argparse
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from pumpaudit.startup import open_installation
from tests.servers import Installation
from tests.services import postgres_database


def search(site: Installation, seconds: int, seed: int, phases: str) -> bool:
    os.environ.update(site.environment)
    open_installation(None)
    from accounts.onboarding import member_named
    from tests.pumpaudit import fuzzing

    schema, secret = fuzzing.prepare(member_named("fuzzer"))
    site.serve()
    options = ["--max-time", str(seconds), "--seed", str(seed), "--phases", phases, "--continue-on-failure"]
    searched, answers = fuzzing.search(schema, site.url, secret, site.folder, options)
    print(searched.stdout, searched.stderr)
    statuses = Counter(status for each in answers.values() for status, _ in each)
    print(f"{statuses.total()} requests to {len(answers)} operations: {dict(sorted(statuses.items()))}")
    print(f"Never succeeded:\n{fuzzing.only_refused(answers) or 'none'}")
    crashes = {line["exception"] for line in site.log_lines() if "exception" in line}
    print(f"{len(crashes)} different tracebacks in the server's log", *crashes, sep="\n\n")
    return searched.returncode == 0 and not crashes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=480)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--phases", default="examples,coverage,fuzzing,stateful", help="coverage alone takes 7 minutes")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, postgres_database() as database:
        settings = {"DATABASE_URL": database, "REDIS_URL": "", "PUMPAUDIT_REQUESTS_PER_MINUTE": "1000000"}
        with Installation(Path(folder), **settings) as site:
            return 0 if search(site, args.seconds, args.seed, args.phases) else 1


if __name__ == "__main__":
    sys.exit(main())
