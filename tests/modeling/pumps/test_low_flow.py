import numpy as np
import pytest

from intake.document.low_flow import LowFlowSpec
from modeling.messages import InputError
from modeling.pumps.low_flow import fit_torque_law
from pumps.library.low_flow_rig import rig_readings
from study.pumps.low_flow import study_low_flow

LINE = {
    "series": [9] * 3,
    "voltage_v": [10] * 3,
    "current_a": [1] * 3,
    "pressure_kpa": [40, 30, 20],
    "flow_l_min": [0, 1, 2],
}


def study(block):
    return study_low_flow(LowFlowSpec.parse(block | {"kpa_per_m": 10}))


def test_the_published_torque_law():
    law = fit_torque_law(np.array([3.85, 2.8, 1.65, 1.05]), np.array([0.017, 0.012, 0.00746, 0.00472]))
    assert (round(law.alpha, 4), round(law.beta, 3)) == (0.0045, 0.986)


def test_the_rigs_readings_give_the_published_heads_and_torques():
    result = study(rig_readings())
    assert [each.shutoff_head_m for each in result.series] == pytest.approx([3.85, 2.8, 1.65, 1.05])
    assert [each.torque_nm for each in result.series] == pytest.approx([0.017, 0.012, 0.00746, 0.00472], rel=0.016)
    assert (result.alpha, result.beta) == pytest.approx((0.0045, 0.986), rel=0.015)


def test_a_straight_line_has_its_best_point_halfway():
    result = study(LINE)
    (series,) = result.series
    assert (series.best_flow_l_min, series.best_head_m, series.speed_rpm) == pytest.approx((2, 2, 9150 - 3620 + 760))
    assert result.alpha is None


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"flow_l_min": [1, 1, 1]}, "one flow"),
        ({"pressure_kpa": [1, 2, 3]}, "does not fall"),
        ({"current_a": [0.1] * 3}, "constants"),
    ],
)
def test_readings_that_give_no_line_say_why(change, advice):
    with pytest.raises(InputError, match=advice):
        study(LINE | change)
