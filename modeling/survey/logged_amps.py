"""Power from a log's column of amps, and when a unit ran from any of its columns."""

from dataclasses import dataclass

import numpy as np

from modeling.logs.part_rows import edges, running_shares
from modeling.physics import Array, Mask, ratio
from modeling.stations.train import Cable
from modeling.survey.amps import LEAST_TRUSTED_LOAD, MotorPlate, amps_tolerance

_STOPPED = 0.05  # a reading under this share of the usual one is a meter's zero error
_WHOLE = 0.9  # a reading over this share of those beside it lasted the whole row


def shares_run(readings: Array, usual: float) -> Array:
    """The share of each row that a unit ran, from its amps or power; NaN where blank. `usual` is a running reading.

    A logger that averages writes a lower value in the first and last row of a run.
    """
    running = readings > _STOPPED * usual
    part: Mask = edges(running | np.isnan(readings)) & running
    shares = running_shares(readings, running & ~part, part, usual)
    return np.where(np.isnan(readings), np.nan, np.where(shares > _WHOLE, 1.0, shares))


@dataclass(frozen=True, eq=False)
class AmpsPower:
    """Each row's mean electrical power [kW], NaN where the amps do not give it, and the share by which it may be off.

    `unreadable` and `lightly_loaded` are shares of the running time: with amps that the motor cannot draw, and under
    half load.
    """

    power: Array
    tolerance: float
    unreadable: float
    lightly_loaded: float


def power_from_amps(
    plate: MotorPlate, amps: Array, hours: Array, shares: Array | None = None, cable: Cable | None = None
) -> AmpsPower:
    """From each row's mean current [A] at rated voltage. `shares` of each row that the unit ran, if they are logged.

    Power is not in proportion to current, so a row that is run in part is worked out at its running current. The
    loss of any `cable` is added.
    """
    running = amps > _STOPPED * plate.current
    found = shares_run(amps, float(np.percentile(amps[running], 75)) if running.any() else plate.current)
    shares = found if shares is None else np.where((shares > 0) & (shares < 1), shares, found)
    running &= shares > 0
    loads = np.asarray(plate.load_at(ratio(amps[running], shares[running]), plate.voltage))
    power = np.where(np.isnan(amps), np.nan, 0.0)
    in_cable = cable.loss_at(amps[running] / shares[running]) if cable else 0.0
    power[running] = (plate.input_power(loads) + in_cable) * shares[running]
    times, known = (hours * shares)[running], ~np.isnan(loads)
    energies = (hours * power)[running][known]
    return AmpsPower(
        power,
        float(ratio(energies @ np.asarray(amps_tolerance(loads[known])), energies.sum())),
        float(ratio(times[~known].sum(), times.sum())),
        float(ratio(times[loads < LEAST_TRUSTED_LOAD].sum(), times.sum())),
    )
