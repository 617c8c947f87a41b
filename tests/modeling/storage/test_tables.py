import numpy as np

from modeling.storage.stretches import Stretches
from modeling.storage.tank import Tank


def test_the_reserve_of_a_well_is_the_room_below_its_top():
    well = Tank("suction", (0, 2, 4), (0, 10, 50), 1, 4, 2)
    assert (well.capacity, well.start_reserve, well.level(20), well.lift(3)) == (45, 40, 3, -3)


def test_like_steps_are_joined_into_stretches():
    speeds = np.array([[1, 0, 1, 0.5], [0, 0, 0, 1]])
    stretches = Stretches.of(np.array([0, 1, 2, 2, 3.0]), np.array([0, 2, 3, 1, 0]), speeds)
    assert (stretches.begins.tolist(), stretches.starts().tolist()) == ([0, 2, 3], [2, 0])
