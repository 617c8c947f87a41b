import numpy as np
from pytest import approx

from modeling.logs.duties import Habits
from modeling.logs.reading import read_duties
from modeling.logs.records import StationLog, UnitLog
from modeling.pumps.pump import Pump
from modeling.speed_models.affinity import Affinity
from modeling.stations.motor import Drive
from modeling.stations.station import Station, Unit
from modeling.stations.system import System
from tests.made_up_logs import shaft_power
from tests.modeling.random_stations import exact_curve

CURVE = exact_curve(lambda flow: 50 - 0.001 * flow**2, lambda flow: 0.016 * flow - 0.00008 * flow**2, 190)
STATION = Station((Unit("A", Pump("T", CURVE, Affinity()), drive=Drive(1.0), on_drive=True),), System(30), density=1000)


def duties_of(shares, averaged=True):
    """Pump T at 90 % speed and 100 m³/h, for these shares of the rows."""
    shares = np.array(shares)
    time = np.datetime64("2024-01-01T00") + np.arange(len(shares))
    log = StationLog(time, np.ones(len(shares)), {"A": UnitLog(100 * shares, None, 0.9 * shares)})
    return read_duties(STATION, log, Habits(averaged=averaged))


def test_a_row_that_is_filled_in_part_draws_that_part_of_the_power():
    shares = [0, 0.97, 1, 1, 0.5, 1, 1, 0.3, 0.1, 0, 0.2, 0]
    duties = duties_of(shares)
    assert duties.shares[0] == approx(shares)
    assert duties.powers(STATION)[0] == approx(shaft_power(100, 0.9) * np.array(shares), rel=1e-4)
    assert np.flatnonzero(duties.steady[0]).tolist() == [2, 3, 5, 6]


def test_in_a_log_of_spot_readings_a_slower_first_row_is_a_speed():
    duties = duties_of([0, 0.97, 1, 1, 0], averaged=False)
    assert (duties.shares[0, 1], duties.speeds[0, 1]) == approx((1, 0.873))
