"""Curves that stand one under another, and pump tables with German headers or a unit in each cell."""

import pytest

from intake.pump_file import load_pump_file
from intake.pump_tables.options import PumpTableOptions
from modeling.messages import InputError
from tests.intake.tables.samples import as_text

HEADER = ["Q (m3/h)", "H (m)", "Efficiency (%)"]
FULL = [[0, 62, 0], [200, 61, 45], [400, 57, 70], [600, 50, 80]]
TRIMMED = [[0, 50, 0], [180, 49, 44], [360, 46, 69], [540, 40, 79]]


def pumps(lines):
    return load_pump_file(PumpTableOptions(), as_text(lines).encode())


def points(block):
    return [
        list(point) for point in zip(*(block[key] for key in ("flow_m3h", "head_m", "efficiency_pct")), strict=True)
    ]


@pytest.mark.parametrize(
    "lines",
    [
        [["Impeller 250 mm"], HEADER, *FULL, [], ["Impeller 225 mm"], HEADER, *TRIMMED],
        [HEADER, ["Ø 250"], *FULL, ["Ø 225"], *TRIMMED],
        [
            ["Pump", "Диаметр колеса", *HEADER],
            *(["D", 250, *row] for row in FULL),
            *(["D", 225, *row] for row in TRIMMED),
        ],
    ],
)
def test_each_impeller_is_a_pump(lines):
    found = {name: points(block["curve"]) for name, block in pumps(lines).items()}
    assert list(found.values()) == [FULL, TRIMMED] and "225" in list(found)[1]


def test_points_under_a_lower_speed_are_tests():
    [pump] = pumps([["1450 rpm"], HEADER, *FULL, ["1305 rpm"], *TRIMMED]).values()
    assert (points(pump["curve"]), points(pump["tests"])) == (FULL, TRIMMED)
    assert pump["tests"]["speed_rpm"] == [1305] * 4


def test_efficiencies_under_heads_are_not_heads():
    with pytest.raises(InputError, match="Row 6 starts another table"):
        pumps([HEADER[:2], *(row[:2] for row in FULL), HEADER[::2], *(row[::2] for row in FULL)])


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, *FULL[:2], ["Page 2"], HEADER, *FULL[2:]],
        [["Förderstrom [m³/h]", "Förderhöhe [m]", "Wirkungsgrad [%]"], *FULL],
        [["Flow", "Head", "Efficiency"], *([f"{q} m³/h", f"{h} m", f"{e}%"] for q, h, e in FULL)],
    ],
)
def test_one_pump(lines):
    assert [points(block["curve"]) for block in pumps(lines).values()] == [FULL]
