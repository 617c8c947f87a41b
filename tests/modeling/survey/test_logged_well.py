import numpy as np
from pytest import approx

from modeling.survey.logged_well import well_flows


def test_units_that_run_together_share_their_flow_as_they_pump_alone():
    """Alone they give 100 and 60 m³/h, and together 120. The last run lasts too long to be timed."""
    cycle = [(0, 0)] * 9 + [(1, 0)] * 5 + [(0, 0)] * 9 + [(0, 1)] * 6 + [(1, 1)] * 4
    shares = np.transpose(cycle * 6 + [(0, 0)] * 9 + [(1, 1)] * 200).astype(float)
    pumped = np.array([0, 100, 60, 120])[(shares[0] + 2 * shares[1]).astype(int)]
    inflow = np.where(np.arange(len(pumped)) < len(pumped) - 200, 32, 119)
    volumes = np.append(0, np.cumsum(inflow - pumped)[:-1]) / 60
    found = well_flows(np.arange(len(pumped)) / 60, np.full(len(pumped), 1 / 60), volumes, shares)
    assert found.flows.sum(axis=0) == approx(pumped) and found.flows[:, -1] == approx([75, 45])
    assert (found.cycles, found.falling_stops) == (18, 0)
