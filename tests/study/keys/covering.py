"""Every key of the audit document has a test from document to result, against a value worked out by hand.

A test in any `test_*.py` of this folder says which keys it holds, and `test_every_key.py` names those left over:

    @covers("economics.{discount_rate_pct,lifetime_years}")
    def test_npv_is_an_annuity(): ...

A key is its dotted path, without list positions or the names that the user chooses: `scenarios.changes.pump`.
Give each key a value at which the test would fail if the key were ignored.
"""

import re

from pytest import approx

from tests.documents import audit, station_t

THROTTLE = {"control": "throttle"}
SPEED = {"control": "speed", "drives": ["A"]}


def covers(*patterns):
    """Declare the keys that a test holds. Braces list alternatives, as in a shell."""

    def declare(test):
        test.covered_keys = {key for pattern in patterns for key in _expanded(pattern)}
        return test

    return declare


def _expanded(pattern):
    braces = re.search(r"\{([^{}]*)\}", pattern)
    if not braces:
        return [pattern]
    before, after = pattern[: braces.start()], pattern[braces.end() :]
    return [key for each in braces[1].split(",") for key in _expanded(before + each.strip() + after)]


def close(expected, rel=5e-5):
    """The engine holds a curve as a table, which costs about one part in 100,000."""
    return approx(expected, rel=rel, abs=1e-6)


def baseline(data, files=None):
    return audit(data, files).scenarios[0]


def alone(flows, scenario=THROTTLE, **options):
    """The result of one scenario on `station_t`."""
    return baseline(station_t(flows, [scenario], **options))


def duty(scenario):
    """The first running unit in the first regime."""
    return scenario.regimes[0].units[0]


def csv(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()
