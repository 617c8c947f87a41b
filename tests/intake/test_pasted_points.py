import numpy as np
import pytest

from intake.pasted_points import read_pasted
from modeling.messages import InputError

KEYS = ("flow_m3h", "head_m", "efficiency_pct", "npshr_m")


@pytest.mark.parametrize(
    "text",
    [
        "0 70 0\n360 66.5 62\n720 56 83",
        "  0   70   0\r\n\r\n360  66,5  62\r\n720 56 83\r\n",
        "0, 70, 0\n360, 66.5, 62\n720, 56, 83",
        "0,70,0\n360,66.5,62\n720,56,83",
        "0;70;0\n360;66,5;62\n720;56;83",
        "0\t70\t0%\n360\t66.5\t62%\n720 56 83",
        "Q H Eff\n0 70 0\n360 66.5 62\n720 56 83",
        "КПД, %\tПодача, л/с\tНапор, м\n0\t0\t70\n62\t100\t66,5\n83\t200\t56",
    ],
)
def test_points_however_typed_or_pasted(text):
    pasted = read_pasted(text, KEYS, {})
    assert [pasted.listed(key) for key in KEYS[:3]] == [[0, 360, 720], [70, 66.5, 56], [0, 62, 83]]


def test_the_chosen_units_apply_where_a_heading_has_none():
    pasted = read_pasted("10 43.511\n20 -", KEYS, {"flow_m3h": "l/s", "head_m": "psi"}, density=1000)
    assert pasted.listed("flow_m3h") == [36, 72]
    assert pasted.columns["head_m"] == pytest.approx([30.591, np.nan], abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("", "Type or paste"),
        ("0 70 0\n400 6o 62\n800 56 83", "line 2"),
        ("0\t70\n1,200\t60", "two ways"),
        ("1 2 3 4 5\n1 2 3 4 5", "more than 4 columns"),
        ("0 70\n400", "Line 2 has too few"),
    ],
)
def test_faulty_text_names_its_line(text, advice):
    with pytest.raises(InputError, match=advice):
        read_pasted(text, KEYS, {}).require("flow_m3h", "head_m")
