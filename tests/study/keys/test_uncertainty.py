"""A lossless motor for one of 80 % saves a quarter of the shaft power, which has a closed form."""

import pytest

from tests.documents import audit, shaft_t, station_t
from tests.study.keys.covering import THROTTLE, close, covers

EXACT = {"head_pct": 0, "efficiency_pct": 0, "static_head_pct": 0, "flow_pct": 0}


def better_motor(control=THROTTLE, static_head=20, **uncertainty):
    data = station_t(
        [60], [control, control | {"changes": {"A": {"motor": {"efficiency_pct": 100}}}}], static_head=static_head
    )
    data["station"]["units"][0]["motor"] = {"efficiency_pct": 80}
    return audit(data | {"uncertainty": EXACT | uncertainty}).scenarios[1]


def bar(scenario, name):
    (found,) = [each for each in scenario.sensitivity if each.input == name]
    return sorted([4 * found.low_kwh, 4 * found.high_kwh])


@covers("uncertainty.{head_pct,efficiency_pct,flow_pct}")
@pytest.mark.parametrize(
    ("name", "ends"),
    [
        ("head", [shaft_t(60) / 1.1, shaft_t(60) * 1.1]),
        ("efficiency", [shaft_t(60) / 1.1, shaft_t(60) * 1.1]),
        ("flow", [shaft_t(60 / 1.1), shaft_t(60 * 1.1)]),
    ],
)
def test_a_tolerance_gives_the_ends_of_its_bar(name, ends):
    assert bar(better_motor(**{f"{name}_pct": 10}), name) == close(ends, rel=1e-3)


@covers("uncertainty.static_head_pct")
def test_the_static_head_moves_the_duty_of_a_bypassed_pump():
    found = better_motor({"control": "bypass"}, 40, static_head_pct=10)
    ends = [shaft_t(((50 - head) / 0.001) ** 0.5) for head in (40 * 1.1, 40 / 1.1)]
    assert bar(found, "static_head") == close(ends, rel=1e-3)


@covers("uncertainty.seed")
def test_every_seed_draws_its_own_sample_of_the_same_log_normal_range():
    ranges = [better_motor(efficiency_pct=10, head_pct=10, seed=seed).saving_range_kwh for seed in (1, 1, 2)]
    spread = 1.1 ** (2**0.5 * 1.645 / 1.96)
    assert ranges[0] == ranges[1] != ranges[2]
    for found in ranges:
        assert found == close((shaft_t(60) / 4 / spread, shaft_t(60) / 4 * spread), rel=0.015)
